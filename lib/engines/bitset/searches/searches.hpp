#pragma once

#include <optional>
#include <vector>

#include "engines/bitset/space/state_space.hpp"
#include "problem/engine.hpp"

// The searches that keep nothing between calls. Each is in the file that its comment names.

namespace pbnobs::detail {

/// What one search has shown of a sensor set.
struct Outcome {
  Decision decision = Decision::undecided;
  /// If proved, the horizon. If undecided, a lower bound on it.
  std::uint64_t horizon = 0;
  /// If refuted.
  std::optional<PairRun> obstruction{};

  static Outcome proved(std::uint64_t horizon = 0) { return {Decision::proved, horizon}; }
  static Outcome refuted(PairRun run) { return {Decision::refuted, 0, std::move(run)}; }
};

/// A sampled walk that goes on and on is most likely on its way to a cycle, so it may take this
/// many times the steps of the whole sample.
constexpr std::uint64_t sampled_walk_patience = 32;

/// merges.cpp: a merge of two states that differ on `node` alone.
[[nodiscard]] std::optional<PairRun> find_flip_merge(const StateSpace& space, unsigned node,
                                                     const Budget& budget);
/// A merge that `sensors` miss, looking at about `most_states` states at the most. Here
/// `proved` says only that they miss no merge.
[[nodiscard]] Outcome find_merge(const StateSpace& space, Mask sensors, std::size_t most_states,
                                 const Budget& budget);

/// short_cycles.cpp: the cycles under about `most_words` short words. One rare short cycle is what
/// a search of all paths takes longest to find. No run's nodes hold another's.
[[nodiscard]] std::vector<PairRun> short_cycles(const StateSpace& space, std::size_t most_words,
                                                const Budget& budget);

/// all_pairs.cpp: a cycle, or else the number of pairs on the longest path.
[[nodiscard]] Outcome walk_all_pairs(const StateSpace& space, Mask sensors, const Budget& budget);

/// orbits.cpp: the same, for a network with one letter.
[[nodiscard]] Outcome follow_orbits(const StateSpace& space, Mask sensors, const Budget& budget);

/// refinement.cpp: a closed pair, or else the least T by which some word tells each pair apart.
[[nodiscard]] Outcome refine_partition(const StateSpace& space, Mask sensors, const Budget& budget);

/// steady.cpp: the states that no letter changes, but for the known inputs.
[[nodiscard]] std::vector<Point> steady_points(const StateSpace& space, Mask inputs,
                                               const Budget& budget);
/// Two of them that look alike and differ on a target.
[[nodiscard]] Outcome find_steady_pair(const StateSpace& space, std::vector<Point> steady,
                                       Mask sensors, Mask targets, const Budget& budget);

}  // namespace pbnobs::detail
