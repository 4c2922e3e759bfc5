#include "engines/bitset/bulk/halfway.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// The kept pairs are filtered by stepping them in bulk, and paths multiply before they die out. So
/// few go at a time, and if they grow by more than these factors, they are kept unfiltered.
constexpr std::size_t at_a_time = 128;
constexpr std::size_t growth_to_halfway = 8;
constexpr std::size_t growth_in_filter = 256;

}  // namespace

/// Appends where the paths from `pairs` are after `steps` steps; or fails, if they grow to more
/// than `most` on the way.
bool HalfwayPairs::advance(const Pass& pass, const Pairs& pairs, Direction direction,
                           std::uint64_t steps, std::size_t most, Pairs& out) {
  now_.size = 0;
  now_.append(pairs);
  for (; steps > 0 && now_.size > 0; --steps) {
    next_.size = 0;
    pass.step_pairs(now_, 0, direction, {}, next_);
    if (next_.size > most) return false;
    std::swap(now_, next_);
  }
  out.append(now_);
  return true;
}

void HalfwayPairs::take_candidates(const Pass& pass, Pairs& out) {
  const Direction onward = pass.direction;
  const Direction back = onward == Direction::forward ? Direction::backward : Direction::forward;
  // Longer paths were found after most pairs were kept, so halfway is now further on. Few get
  // there.
  Pairs halfway;
  for (const auto& [length, pairs] : std::exchange(kept_, {})) {
    assert(length <= pass.halfway());
    if (!advance(pass, pairs, onward, pass.halfway() - length, growth_to_halfway * pairs.size,
                 halfway))
      halfway.append(pairs);
  }
  std::vector<std::pair<Point, Point>> distinct(halfway.size);
  for (std::size_t i = 0; i < halfway.size; ++i) {
    distinct[i] = std::minmax(halfway.first()[i], halfway.second()[i]);
  }
  sort_unique(distinct);
  // A new longest path through a pair has either `steps` steps ahead of it, or all the rest behind.
  const std::uint64_t steps = pass.longest / 4;
  Pairs some;
  for (std::size_t i = 0; i < distinct.size(); some.size = 0) {
    for (; i < distinct.size() && some.size < at_a_time; ++i)
      some.push(distinct[i].first, distinct[i].second);
    const std::size_t before = out.size;
    const std::size_t most = growth_in_filter * some.size;
    if (!advance(pass, some, onward, steps, most, out) ||
        !advance(pass, some, back, pass.longest + 1 - steps, most, out) ||
        out.size - before > some.size) {
      out.size = before;
      out.append(some);
    }
  }
}

}  // namespace pbnobs::detail
