#pragma once

#include <map>
#include <string>

#include <pbnobs/question.hpp>

#include "model/model.hpp"
#include "problem/statistics.hpp"

namespace pbnobs::detail {

/// The ways in which a problem can depart from the paper's. Each engine lists those that it takes.
enum class Trait { closed_pairs, harmless_merges, free_inputs, independent_copies };

/// A `Question` about a network, in the engines' terms. Two copies of the network run side by side.
/// A sensor set fails exactly if it misses an obstruction of one of the shapes that count.
struct Problem {
  /// Throws an `Error` that names the combination, if the library does not answer it.
  Problem(const Network& source, const Question& question);

  Network network;
  /// These take any value at each step, the same in both copies.
  NodeSet inputs;
  /// These are read with no sensor. The inputs are among them.
  NodeSet given;
  /// Whether each copy switches on its own.
  bool independent = false;

  /// The shapes: the copies become equal; some switching keeps them apart and look-alike for ever;
  /// every switching keeps them look-alike.
  bool merges = false, cycles = false, closed_pairs = false;
  /// Whether there is a step by which a sufficient set has done its work.
  bool has_horizon = true;

  /// Each with the user's words for it.
  std::map<Trait, std::string> traits;
  mutable Statistics statistics;
};

}  // namespace pbnobs::detail
