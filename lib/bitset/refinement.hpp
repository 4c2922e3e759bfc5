#pragma once

#include "bitset/paths.hpp"

namespace pbnobs::detail {

/// Moore's partition refinement. Finds a pair that no switching sequence tells apart; or else the
/// least T such that some sequence tells each pair apart by step T.
[[nodiscard]] Outcome refine_partition(const StateSpace& space, Mask sensors, const Budget& budget);

}  // namespace pbnobs::detail
