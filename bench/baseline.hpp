#pragma once

#include <optional>
#include <vector>

#include <pbnobs/network.hpp>

namespace bench {

/// The plain method, on one thread: try sensor sets by increasing size, skip those that miss a
/// known obstruction, and check each other one by depth-first search over all look-alike pairs.
/// It gives every minimum set, and no horizons; or nothing, if `seconds` pass first.
std::optional<std::vector<pbnobs::NodeSet>> baseline_minimum_sets(const pbnobs::Network& network,
                                                                  double seconds);

}  // namespace bench
