#pragma once

#include "bitset/paths.hpp"

namespace pbnobs::detail {

/// What `PathSearch` finds, by a walk from every look-alike pair. Where a table of the pairs is
/// affordable, it takes one step for each pair and move, however the paths multiply.
[[nodiscard]] Outcome walk_all_pairs(const StateSpace& space, Mask sensors, const Budget& budget);

}  // namespace pbnobs::detail
