#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include <pbnobs/algebra.hpp>
#include <pbnobs/network.hpp>

#include "io/syntax/matrix_parser.hpp"

namespace pbnobs::detail {

/// What a text in δ notation states, before its parts are checked against each other.
struct DeltaText {
  /// Where the control stands in the equation of the state: x(t+1) = L u(t) x(t) has it first.
  enum class Control { none, first, last };

  /// The letter that stands for L.
  std::string letter;
  /// L1, L2 and so on.
  std::map<std::size_t, Given<LogicalMatrix>> L;
  /// The matrices that a plain "L =" writes out, and the numbers in "L = [L1 L2]".
  Given<std::vector<LogicalMatrix>> block;
  std::vector<std::size_t> restated;
  Given<Control> control;
  Given<LogicalMatrix> H;
  Given<std::vector<double>> p;
  /// The same, if its commas are decimal ones.
  std::vector<double> comma_p;
  Given<std::vector<Word>> nodes;
  Given<std::vector<Word>> outputs;
};

inline constexpr const char* no_markov_switching =
    "Markov switching is not supported; each subnetwork has one probability, as in p = [0.3 0.7]";

/// Throws `Error` for a line such as "L = [0.5 0; 0.5 1]", in a text that has no δ.
void refuse_matrix_of_numbers(Scanner line);

/// Throws `Error` if the parts do not fit together, or are a kind of network that we do not take.
[[nodiscard]] Network delta_network(DeltaText text, const std::string& file, Meter& meter);

}  // namespace pbnobs::detail
