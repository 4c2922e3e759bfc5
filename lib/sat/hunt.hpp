#pragma once

#include <algorithm>
#include <vector>

#include "sat/miter.hpp"
#include "search/engine.hpp"

namespace pbnobs::detail {

/// What a search of one region gave.
struct Hunt {
  std::vector<Witness> obstructions{};
  /// Where an obstruction may lie; empty if the region is proved to hold none.
  Region suspects{};
};

[[nodiscard]] inline int conflict_limit(Effort effort) { return 200 << std::min(effort, 22U); }

/// Disjoint merges that differ within `region`.
[[nodiscard]] Hunt hunt_merges(const Dynamics& dynamics, const Region& region, Effort effort,
                               const Budget& budget);

}  // namespace pbnobs::detail
