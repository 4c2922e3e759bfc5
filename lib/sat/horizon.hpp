#pragma once

#include <cstddef>

#include "sat/dynamics.hpp"

namespace pbnobs::detail {

/// The number of pairs on the longest path of distinct look-alike pairs that differ within
/// `region`, or `at_least` if that is more. The region must hold no cycle.
[[nodiscard]] std::size_t longest_path(const Dynamics& dynamics, const Region& region,
                                       std::size_t at_least, const Budget& budget);

}  // namespace pbnobs::detail
