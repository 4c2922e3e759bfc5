#pragma once

#include <algorithm>
#include <vector>

#include "engines/sat/miter.hpp"
#include "problem/engine.hpp"

namespace pbnobs::detail {

/// What a search of one region gave.
struct Hunt {
  std::vector<Witness> obstructions{};
  /// Where an obstruction may lie; empty if the region is proved to hold none.
  Region suspects{};
};

/// Most queries need fewer conflicts than this, in about a millisecond.
constexpr int first_conflict_limit = 200;

/// What doubles with the effort, as far as an `int` allows.
[[nodiscard]] inline int conflict_limit(Effort effort) {
  return first_conflict_limit << std::min(effort, 22U);
}

/// Disjoint merges that differ within `region`.
[[nodiscard]] Hunt hunt_merges(const Dynamics& dynamics, const Region& region, Effort effort,
                               const Budget& budget);

/// The number of pairs on the longest path of distinct look-alike pairs that differ within
/// `region`, or `at_least` if that is more. The region must hold no cycle.
[[nodiscard]] std::size_t longest_path(const Dynamics& dynamics, const Region& region,
                                       std::size_t at_least, const Budget& budget);

}  // namespace pbnobs::detail
