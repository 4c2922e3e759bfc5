#pragma once

#include <iosfwd>
#include <vector>

#include <pbnobs/solve.hpp>

namespace pbnobs {

struct Explanation;

/// What turning `regulator` on, or raising its level, can do to a rule of `target`. That is a
/// matter of the function, however it is written: in (a & !b) | (a & b), b does neither. Where a
/// rule is too hard to tell, it does both.
struct Regulation {
  NodeId regulator{};
  NodeId target{};
  bool activates = false;
  bool inhibits = false;
};

/// One for each node that a rule of positive probability names, by target and then by regulator.
[[nodiscard]] std::vector<Regulation> regulations(const Network& network);

/// The wiring of the network in Graphviz's DOT, with a legend. A sensor is drawn as forced, as
/// chosen (in every listed set) or as interchangeable (in some of them).
void write_dot(std::ostream& out, const Network& network, const SolveOptions& options,
               const Solution& solution);

/// The same for sensors that were checked. If they fail, it marks the nodes on which the witness's
/// two runs differ.
void write_dot(std::ostream& out, const Network& network, const NodeSet& sensors,
               const Question& question, const Verdict& verdict);

/// The look-alike pairs and their transitions in DOT: Figure 1 of the paper.
/// Throws `TooLarge` if there are more than 5,000, which no layout could show.
void write_dot(std::ostream& out, const Explanation& explanation);

}  // namespace pbnobs
