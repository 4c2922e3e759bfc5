#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include <pbnobs/network.hpp>

namespace pbnobs {

/// An obstruction, with the run of two copies of the network that shows it. The copies give the
/// same outputs and differ on `nodes` alone, so every sufficient set contains one of `nodes`.
/// With K spare sensors, it contains K + 1 of them.
///
/// The first copy starts with `on` true and every other node false; the second starts the same
/// but for `differing`. All lists are sorted.
struct Witness {
  enum class Kind {
    merge,   ///< the steps take both copies to the same state; only targets need more than one
    cycle,   ///< the steps, repeated for ever, keep the copies look-alike
    closed,  ///< no steps: every switching sequence keeps the copies look-alike
    steady,  ///< no steps: both states are steady
    fates,   ///< no steps: each state lies in a fate, and the two fates differ on a target
  };

  struct Step {
    Switching switching{};
    /// The second copy's switching, where it is hidden and not the same.
    std::optional<Switching> other_switching{};
    /// With known inputs: those that are true after this step.
    std::vector<NodeId> inputs_on{};
  };

  /// Two states, given as `on` and `differing` give them, and look-alike steps from there.
  struct Stem {
    std::vector<NodeId> on{};
    std::vector<NodeId> differing{};
    std::vector<Step> steps{};
  };

  /// In a network that has levels, this says all that the witness says of states. The lists `on`,
  /// `off`, `differing`, `unsure`, `free` and `inputs_on` are then empty, those of the stem too.
  struct Levels {
    /// A node's level in the first copy, and in the second.
    using Pair = std::array<Level, 2>;

    /// Where the two copies start; with a stem, where that starts. Other nodes are at level 0.
    std::array<FixedLevels, 2> states{};
    /// For a cycle: the pairs that each node may have when the steps begin, in order. Any other
    /// node has one level in both copies, whichever that is. Every pair of states that fits this
    /// pattern fits it again after the steps. With several `laps`, each node has exactly one pair.
    std::map<NodeId, std::vector<Pair>> pattern{};
    /// For `fates`: the nodes to which each fate gives more than one level. It fixes every other
    /// node at the level that its state has.
    std::array<std::map<NodeId, LevelRange>, 2> ranges{};
    /// With known inputs: their levels after each step of the stem, of `steps` and of the tail, in
    /// that order. An input that is not listed, or a step past the end of the list, has level 0.
    std::vector<FixedLevels> inputs{};
  };

  Kind kind = Kind::merge;
  std::vector<NodeId> nodes{};
  std::vector<NodeId> on{};
  std::vector<NodeId> differing{};
  /// A cycle need not close in the whole network. What returns after the steps is a pattern: the
  /// first copy is true on `on` and false on `off`, and the copies differ on `differing` and agree
  /// outside `differing` and `unsure`. Every pair that fits the pattern fits it again.
  std::vector<NodeId> off{};
  std::vector<NodeId> unsure{};
  std::vector<Step> steps{};
  /// How often the steps are taken before the pattern returns. Above 1, the pattern gives the
  /// value of every node.
  std::size_t laps = 1;
  /// A cycle need not itself differ on a target. For observability, the run may then start with a
  /// stem, from two states that do, to a pair that fits the pattern.
  std::optional<Stem> stem{};
  /// For reconstructibility, these steps lead on from the pattern to a pair that does.
  std::vector<Step> tail{};
  /// For `fates`, two lists: the nodes that the first fate leaves free, and those of the second. A
  /// fate fixes every other node at the value that its state has.
  std::vector<std::vector<NodeId>> free{};
  /// The variants of the two copies, as places in `Question::variants`. They can differ only if the
  /// variant is hidden.
  std::uint32_t variant = 0, other_variant = 0;
  /// Null unless `SolveOptions::share_states` is set. If there is one, `on` and `free` list only
  /// the nodes on which they depart from its lists. It is no obstruction, and may have one of its
  /// own.
  std::shared_ptr<const Witness> background{};
  /// Null unless the network has levels. With a `background`, its `states` and `ranges` list only
  /// some nodes, even at level 0, and the rest are as in the background.
  std::shared_ptr<const Levels> levels{};
};

/// The same witness with its lists in full, and no `background`.
[[nodiscard]] Witness spelled_out(Witness witness);

}  // namespace pbnobs
