#pragma once

#include <cstdint>
#include <optional>

#include "bitset/state_space.hpp"

namespace pbnobs::detail {

/// An obstruction, or else the horizon.
struct Outcome {
  std::optional<Run> obstruction{};
  std::uint64_t horizon = 0;
};

/// Follows every path of distinct look-alike pairs, and gives a cycle or the longest path's
/// number of pairs. A path that merges just ends. The result is the same at any thread count.
[[nodiscard]] Outcome follow_all_paths(const StateSpace& space, Mask sensors, const Budget& budget);

/// Looks for a cycle from pairs that differ on one or two nodes, for about `steps` steps.
[[nodiscard]] std::optional<Run> probe_for_cycle(const StateSpace& space, Mask sensors,
                                                 std::uint64_t steps, const Budget& budget);

}  // namespace pbnobs::detail
