#pragma once

#include <vector>

#include "engines/sat/unroll/miter.hpp"

namespace pbnobs::detail {

/// What a search of one region gave.
struct RegionResult {
  std::vector<Witness> obstructions{};
  /// Where an obstruction may lie; empty if the region is proved to hold none.
  Region suspects{};
  /// If it is: the proof also rules out every path of this many steps.
  std::size_t refuted_steps = 0;
};

/// A search of one region that can be taken up again.
class RegionSearch {
 public:
  virtual ~RegionSearch() = default;
  /// Goes on from where the last call stopped.
  [[nodiscard]] virtual RegionResult run(Effort effort) = 0;
};

/// For each of `nodes` that has one which comes cheaply, a merge that differs on that node alone.
[[nodiscard]] std::vector<Witness> one_node_merges(const Dynamics& dynamics, const Region& nodes,
                                                   const Budget& budget);

/// Disjoint merges that differ within `region`.
[[nodiscard]] RegionResult find_merges(const Dynamics& dynamics, const Region& region,
                                       Effort effort, const Budget& budget,
                                       std::size_t mode = any_mode);

/// The number of pairs on the longest path of distinct look-alike pairs that differ within
/// `region`, or `at_least` if that is more. The region must hold no cycle.
[[nodiscard]] std::size_t longest_path(const Dynamics& dynamics, const Region& region,
                                       std::size_t at_least, const Budget& budget);

/// The same for the paths from a wrong pair, or to one. The region must hold no such obstruction.
[[nodiscard]] std::size_t longest_wrong_path(const Dynamics& dynamics, Sought sought,
                                             const Region& region, std::size_t at_least,
                                             const Budget& budget);

}  // namespace pbnobs::detail
