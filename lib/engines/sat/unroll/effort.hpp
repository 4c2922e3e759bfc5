#pragma once

#include <algorithm>

#include "problem/engine.hpp"

namespace pbnobs::detail {

/// Most queries need fewer conflicts than this, in about a millisecond.
constexpr int first_conflict_limit = 200;

/// The conflicts that one call of the solver may take. They double with the effort.
[[nodiscard]] inline int conflict_limit(Effort effort) {
  return first_conflict_limit << std::min(effort, 22U);
}

/// The steps that a path may have at effort 0: enough for most published models.
constexpr std::size_t first_depth = 4;

[[nodiscard]] inline std::size_t depth_limit(Effort effort) {
  return first_depth << std::min(effort, 32U);
}

[[nodiscard]] inline std::size_t deeper(std::size_t depth) { return depth + (depth + 1) / 2; }

/// The time at which to ask for a difference, on a path whose lemmas are repeated. It is late,
/// since a network forgets its start, and so a long past rules out the most. A few steps remain, in
/// which a sensor downstream can see the difference.
[[nodiscard]] inline std::size_t late_time(std::size_t steps) { return steps - steps / 8; }

/// A large part of a region is first searched in small pieces. Most obstructions and long paths lie
/// within one piece, and a piece is solved at once.
constexpr std::size_t piece_size = 32, large_part = 8 * piece_size;

/// Asking for a loop makes everything upstream repeat too. That is cheap, and likely to succeed,
/// only if there are at most this many signals upstream.
constexpr std::size_t small_cone = 4000;

}  // namespace pbnobs::detail
