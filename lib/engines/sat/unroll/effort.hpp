#pragma once

#include <algorithm>

#include "problem/engine.hpp"

namespace pbnobs::detail {

/// Most queries need fewer conflicts than this, in about a millisecond.
constexpr int first_conflict_limit = 200;

/// What doubles with the effort, as far as an `int` allows.
[[nodiscard]] inline int conflict_limit(Effort effort) {
  return first_conflict_limit << std::min(effort, 22U);
}

/// The steps that a path may have at effort 0: enough for most published models.
constexpr std::size_t first_depth = 4;

[[nodiscard]] inline std::size_t depth_limit(Effort effort) {
  return first_depth << std::min(effort, 32U);
}

/// The time to ask about on a path whose lemmas are repeated. The past does most of the proving, as
/// a network forgets; the future lets a sensor downstream see the difference.
[[nodiscard]] inline std::size_t late_time(std::size_t steps) { return steps - steps / 8; }

/// A piece holds most obstructions and long paths, and is solved at once. A large part is searched
/// piece by piece first.
constexpr std::size_t piece_size = 32, large_part = 8 * piece_size;

/// A loop makes the whole upstream cone periodic, which only a small cone makes cheap and likely.
constexpr std::size_t small_cone = 4000;

}  // namespace pbnobs::detail
