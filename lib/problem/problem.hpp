#pragma once

#include <map>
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
  at_rest,
  harmless_merges,
  some_targets,
  free_inputs,
  independent_copies,
};

/// A `Question` about a network, in the engines' terms. Two copies of the network run side by side.
/// A sensor set fails exactly if it misses an obstruction of one of the shapes that count.
struct Problem {
  /// Throws an `Error` that names the combination, if the library does not answer it.
  Problem(const Network& source, const Question& question, const NodeSet& forbidden = {});

  /// With the fixed values put in. No rule reads a fixed node any more.
  Network network;
  FixedValues fixed;
  /// These take any value at each step, the same in both copies.
  NodeSet inputs;
  /// These are read with no sensor. The inputs and the fixed nodes are among them.
  NodeSet given;
  /// These may take a sensor. An obstruction is as good as it has few of them.
  NodeSet allowed;
  /// A pair is *wrong* if it differs on one of these.
  NodeSet targets;
  /// Whether each copy switches on its own.
  bool independent = false;

  /// The shapes where every distinct pair is wrong: the copies become equal; some switching keeps
  /// them apart and look-alike for ever; every switching keeps them look-alike.
  bool merges = false, cycles = false, closed_pairs = false;
  /// The others, each of which counts alone: a look-alike run from a wrong pair into a merge or a
  /// cycle; one from a cycle to a wrong pair; a wrong pair of steady states.
  bool stems = false, tails = false, steady_pairs = false;
  /// Whether there is a step by which a sufficient set has done its work.
  bool has_horizon = true;

  /// Each with the user's words for it.
  std::map<Trait, std::string> traits;
  mutable Statistics statistics;

  /// An engine may start a fixed node at any value, since nothing reads it.
  void put_in_fixed_values(Witness& witness) const;

 private:
  void decode(const Network& source, const Question& question);
  void refuse_mixtures() const;
  void simplify();
};

}  // namespace pbnobs::detail
