#pragma once

#include "engines/bitset/searches/searches.hpp"
#include "engines/bitset/walks/target_walker.hpp"

namespace pbnobs::detail {

/// The search for stems, forward from the wrong pairs, or for tails, backward from them. The two
/// are mirror images in time. Several threads may use it at once.
class TargetSearch {
 public:
  TargetSearch(const StateSpace& space, Mask targets, Direction direction, const Budget& budget)
      : space_(space), neighbours_(space, direction, budget), targets_(targets), budget_(budget) {}

  /// An obstruction, or the horizon.
  [[nodiscard]] Outcome run(Mask sensors) const;
  /// Walks from pairs that differ on a target and at most one more node, for about `steps` steps.
  [[nodiscard]] Outcome sample(Mask sensors, std::uint64_t steps) const;
  /// A cycle from a wrong pair of its own, which needs no stem or tail; nothing if it has none.
  [[nodiscard]] std::optional<PairRun> from_wrong_pair(PairRun cycle) const;

 private:
  const StateSpace& space_;
  Neighbours neighbours_;
  Mask targets_;
  const Budget& budget_;
};

}  // namespace pbnobs::detail
