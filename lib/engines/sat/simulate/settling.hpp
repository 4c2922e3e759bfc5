#pragma once

#include <cstdint>
#include <vector>

#include <pbnobs/witness.hpp>

#include "engines/sat/local/regions.hpp"
#include "support/lists.hpp"

namespace pbnobs::detail {

/// For each of `signals`, the places of its regulators among them.
[[nodiscard]] Lists<std::uint32_t> regulators_within(const Dynamics& dynamics,
                                                     const Region& signals);

/// An order in which each signal comes after its operands, as far as the loops allow. `operands`
/// has a list of places for each place.
[[nodiscard]] std::vector<std::uint32_t> settling_order(const Lists<std::uint32_t>& operands);

/// Cycles of one step within a region that has few loops, each kept up by one of those loops. For
/// stems and tails, they surely differ on a target. Finding none proves nothing.
[[nodiscard]] std::vector<Witness> settled_cycles(const Dynamics& dynamics, Sought sought,
                                                  const Region& region, const Budget& budget);

}  // namespace pbnobs::detail
