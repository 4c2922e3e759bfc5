#pragma once

#include <cstddef>
#include <optional>

#include "engines/sat/searches/region_search.hpp"

namespace pbnobs::detail {

/// Searches for stems from each target of `region` on its own, at a cost that does not depend on
/// the region's size. It finds only those that end in a merge, and leaves the region undecided if
/// some target's difference lasts long or spreads far.
[[nodiscard]] RegionResult stems_by_target(const Dynamics& dynamics, const Region& region,
                                           const Budget& budget);

/// The pairs on the longest path from a wrong pair, in the same way; nothing where that is
/// undecided.
[[nodiscard]] std::optional<std::size_t> longest_stem_by_target(const Dynamics& dynamics,
                                                                const Region& region,
                                                                const Budget& budget);

/// Tries to prove that `region` holds no cycle, by showing for one node after the other that it
/// agrees, from upstream down. That suits a cascade of small loops, each of which forgets its start
/// once those above it have. It never refutes.
[[nodiscard]] RegionResult clear_from_the_top(const Dynamics& dynamics, const Region& region,
                                              const Budget& budget);

}  // namespace pbnobs::detail
