#pragma once

#include <iosfwd>

#include <pbnobs/solve.hpp>

namespace pbnobs {

struct Explanation;

/// The wiring of the network in Graphviz's DOT, with a legend. A sensor is drawn as forced, as
/// chosen (in every listed set) or as interchangeable (in some of them).
void write_dot(std::ostream& out, const Network& network, const SolveOptions& options,
               const Solution& solution);

/// The look-alike pairs and their transitions in DOT: Figure 1 of the paper.
/// Throws `TooLarge` if there are more than 5,000, which no layout could show.
void write_dot(std::ostream& out, const Explanation& explanation);

}  // namespace pbnobs
