#pragma once

#include "bitset/paths.hpp"

namespace pbnobs::detail {

/// A `PathSearch` for a network with one letter, by partition refinement that doubles its
/// reach in each round. A counter, whose horizon is exponential, takes a linear number of rounds.
[[nodiscard]] Outcome follow_orbits(const StateSpace& space, Mask sensors, const Budget& budget);

}  // namespace pbnobs::detail
