#pragma once

#include <map>
#include <optional>
#include <string>

#include <pbnobs/question.hpp>
#include <pbnobs/witness.hpp>

#include "model/model.hpp"
#include "problem/statistics.hpp"

namespace pbnobs::detail {

/// The ways in which a problem can depart from the paper's. Each engine lists those that it takes.
enum class Trait {
  almost_surely,
  possibly,
  markers,
  fates,
  harmless_merges,
  some_targets,
  free_inputs,
  independent_copies,
  spare_sensors,
  hidden_variants,
};

/// The obstructions that count. In the first four, every pair of distinct states is wrong.
enum class Shape {
  /// The copies look alike until they become equal (a *merge*), or some switching keeps them
  /// distinct and look-alike for ever (a *cycle*).
  merges_and_cycles,
  cycles,
  /// The copies of a *closed pair* look alike under every switching.
  merges_and_closed_pairs,
  closed_pairs,
  /// A look-alike run from a wrong pair into a merge or a cycle.
  stems,
  /// A look-alike run from a cycle to a wrong pair.
  tails,
  /// A wrong pair of steady states.
  steady_pairs,
  /// Two fates that differ on a target, with a state in each.
  fate_pairs,
};

/// A `Question` about a network, in the engines' terms. Two copies of the network run side by side.
/// A sensor set fails exactly if it misses an obstruction of the shape that counts.
struct Problem {
  /// Throws an `Error` that names the combination, if the library does not answer it. Of a question
  /// with variants this is only what they have in common: each gets a problem of its own, and those
  /// add to the `shared` statistics.
  Problem(const Network& source, const Question& question, const NodeSet& forbidden = {},
          Statistics* shared = nullptr);

  /// With the fixed values put in. No rule reads a fixed node any more.
  Network network;
  FixedLevels fixed;
  /// These take any value at each step, the same in both copies.
  NodeSet inputs;
  /// These are read with no sensor. The inputs and the fixed nodes are among them.
  NodeSet given;
  /// These may take a sensor. The fewer of them an obstruction has, the more it tells us.
  NodeSet allowed;
  /// A pair is *wrong* if it differs on one of these.
  NodeSet targets;
  /// Whether each copy switches on its own.
  bool independent = false;
  /// So many sensors may fail, so a sufficient set holds more nodes than this of each obstruction.
  std::size_t spare = 0;
  /// The number of variants, and whether the two copies may be of different ones.
  std::size_t variants = 0;
  bool hidden_variants = false;

  /// Each engine switches on this without a default, so a new shape fails to compile there.
  Shape shape = Shape::merges_and_cycles;
  /// The observer gets a single reading, and follows no run.
  bool one_reading = false;
  /// The network is known to be in a steady state.
  bool steady = false;
  /// The answer holds under any order of updates, so the model need not be synchronous.
  bool any_update_order = false;
  /// Whether there is a step by which a sufficient set has done its work.
  bool has_horizon = true;

  /// How it departs from the paper's question, each with the user's words for it.
  std::map<Trait, std::string> traits;
  Statistics own_statistics;
  Statistics& statistics;

  [[nodiscard]] bool merges_count() const {
    return shape == Shape::merges_and_cycles || shape == Shape::merges_and_closed_pairs;
  }
  [[nodiscard]] bool closed_pairs_count() const {
    return shape == Shape::closed_pairs || shape == Shape::merges_and_closed_pairs;
  }
  /// Nodes whose addition makes `sensors` suffice whatever the rules are, if there are such nodes.
  [[nodiscard]] std::optional<NodeSet> trivial_completion(const NodeSet& sensors) const;
  /// An engine may start a fixed node at any value, since nothing reads it. This corrects that.
  void put_in_fixed_values(Witness& witness) const;

 private:
  void decode(Goal goal);
  void decode(Guarantee guarantee);
  void refuse_mixtures() const;
  void check_phenotypes(const Question& question) const;
  void simplify();
};

}  // namespace pbnobs::detail
