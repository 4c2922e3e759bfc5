#pragma once

#include <memory>
#include <vector>

#include "engines/sat/unroll/lemma_store.hpp"
#include "engines/sat/unroll/miter.hpp"

namespace pbnobs::detail {

/// What a search of one region gave: `proved` if the region holds no obstruction.
struct RegionResult {
  Decision decision = Decision::undecided;
  /// If refuted: some obstructions, mostly on disjoint nodes.
  std::vector<Witness> obstructions{};
  /// If proved: the proof also shows that no path has this many steps.
  std::size_t horizon_bound = 0;

  void add(Witness obstruction) {
    obstructions.push_back(std::move(obstruction));
    decision = Decision::refuted;
  }
};

/// A search of one region that can be taken up again.
class RegionSearch {
 public:
  virtual ~RegionSearch() = default;
  /// Goes on from where the last call stopped.
  [[nodiscard]] virtual RegionResult run(Effort effort) = 0;
};

/// A pair from each cycle found so far. The next cycles tend to be variations of these.
using CycleHints = std::vector<Trace>;

[[nodiscard]] std::unique_ptr<RegionSearch> closed_pair_search(const Dynamics& dynamics,
                                                               const Region& region,
                                                               const CycleHints& hints,
                                                               LemmaStore& lemmas,
                                                               const Budget& budget);
/// For stems or for tails.
[[nodiscard]] std::unique_ptr<RegionSearch> lasso_search(const Dynamics& dynamics, Sought sought,
                                                         const Region& region, LemmaStore& lemmas,
                                                         const Budget& budget);

/// For each of these targets that has one which comes cheaply, an obstruction on that node alone.
/// Such a run is wrong from its start, so it needs neither stem nor tail.
[[nodiscard]] std::vector<Witness> one_node_obstructions(const Dynamics& dynamics,
                                                         const Region& nodes, const Budget& budget);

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
