#pragma once

#include <cstddef>
#include <functional>

// The smoother needs the beliefs in reverse order, and there may be no room for all of them. So
// only some are kept, and the others are worked out again from the nearest earlier one. This is the
// binomial checkpointing of reverse-mode differentiation: with f checkpoints, and no step taken
// more than r times, it serves C(f + r, f) - 1 rows. Twenty checkpoints and six passes serve
// 230,000.

namespace pbnobs::detail {

struct Rewind {
  /// Makes the belief at `row` in the slot `to`, from that of the row before in `from`. The first
  /// calls go through all rows in order. False ends it all.
  std::function<bool(std::size_t row, std::size_t from, std::size_t to)> advance;
  /// Is called for each row from the last to the first. It may overwrite the `spare` slot.
  std::function<void(std::size_t row, std::size_t slot, std::size_t spare)> visit;
};

/// The fewest slots with which no step is taken more than `passes` times; at least 2.
[[nodiscard]] std::size_t slots_for(std::size_t rows, std::size_t passes);

/// Visits the rows in reverse with the slots below `slots`, of which there are at least 2.
void rewind_rows(std::size_t rows, std::size_t slots, const Rewind& rewind);

}  // namespace pbnobs::detail
