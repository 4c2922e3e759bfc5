#include "noise/checkpoints.hpp"

#include <algorithm>
#include <cassert>
#include <vector>

namespace pbnobs::detail {
namespace {

/// How far to go before the next checkpoint, with `rows` still to visit and `free` checkpoints. Of
/// the choices that keep to the fewest passes, this one repeats the fewest steps.
std::size_t next_stride(std::size_t rows, std::size_t free) {
  // C(free + r, free) for the least r that is enough, and for the two before it.
  std::size_t reach = 1, one_less = 0, two_less = 0;
  for (std::size_t r = 1; reach <= rows; ++r) {
    two_less = one_less;
    one_less = reach;
    reach = reach * (free + r) / r;
  }
  const std::size_t reach_of_rest = reach - one_less;
  return std::max({two_less, rows + 1 - std::min(rows + 1, reach_of_rest), std::size_t{1}});
}

}  // namespace

std::size_t slots_for(std::size_t rows, std::size_t passes) {
  std::size_t checkpoints = 1;
  for (std::size_t reach = passes + 1; reach <= rows;
       reach = reach * (checkpoints + passes) / checkpoints)
    ++checkpoints;
  return checkpoints + 1;
}

void rewind_rows(std::size_t rows, std::size_t slots, const Rewind& rewind) {
  assert(slots >= 2);
  struct Checkpoint {
    std::size_t next_row, slot;
  };
  // Row 0 is made from nothing, so the first checkpoint takes no slot.
  std::vector<Checkpoint> kept{{0, 0}};
  std::vector<std::size_t> free;
  for (std::size_t slot = std::min(slots, rows + 1); slot-- > 0;) free.push_back(slot);
  for (std::size_t end = rows; end > 0; --end) {
    while (kept.back().next_row < end) {
      auto [row, from] = kept.back();
      // One free slot is never a checkpoint: the steps between two of them take turns with it.
      const std::size_t stop = row + next_stride(end - row, free.size() - 1);
      for (; row < stop; ++row) {
        std::swap(free.back(), free[free.size() - 2]);
        if (!rewind.advance(row, from, free.back())) return;
        from = free.back();
      }
      kept.push_back({stop, from});
      free.pop_back();
    }
    rewind.visit(end - 1, kept.back().slot, free.back());
    free.push_back(kept.back().slot);
    kept.pop_back();
  }
}

}  // namespace pbnobs::detail
