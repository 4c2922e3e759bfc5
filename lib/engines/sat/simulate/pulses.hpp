#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engines/sat/local/regions.hpp"

namespace pbnobs::detail {

/// The pairs on the longest of a few simulated paths that differ within `region`, or 0. The first
/// begin with a difference on one of the `starts`, and for a stem all do. A tail ends in a wrong
/// pair. `life` has the region's `lifetimes`, which steer the search, and no path is followed
/// beyond `most` pairs.
[[nodiscard]] std::size_t longest_pulse(const Dynamics& dynamics, Sought sought,
                                        const Region& region, const Region& starts,
                                        const std::vector<std::uint32_t>& life, std::size_t most,
                                        const Budget& budget);

}  // namespace pbnobs::detail
