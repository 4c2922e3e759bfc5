#include "bitset/explorer.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// Rows are gathered up to this number before they move on, to fill the vectors.
constexpr std::size_t batch = 1024;
constexpr std::uint64_t deepest_split = 32;
constexpr std::uint64_t deepest_sweep = 48;
/// In bulk, a pair that lies on many paths is stepped many times. A step costs a small part of
/// one of the walker's, which knows its pairs; so each pair may take this many before it moves.
constexpr std::int64_t bulk_steps = 24;
constexpr std::uint64_t cost_of_walker_step = 8;
/// With one letter, a longer path or a larger group to walk is left to `follow_orbits`.
constexpr std::uint64_t longest_lone_walk = 4096;
constexpr std::size_t largest_lone_group = 32;

std::int64_t rows(const Columns& columns) { return static_cast<std::int64_t>(columns.size); }

/// Until `visit` returns false.
template <class Visit>
void for_each_pair(const Labelled& groups, const Visit& visit) {
  for_each_group(groups, [&](std::span<const Point> group) {
    for (std::size_t i = 1; i < group.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (!visit(group[j], group[i])) return false;
      }
    }
    return true;
  });
}

void append(const Pairs& pairs, Pairs& out) {
  out.reserve(out.size + pairs.size);
  std::copy_n(pairs.first(), pairs.size, out.first() + out.size);
  std::copy_n(pairs.second(), pairs.size, out.second() + out.size);
  out.size += pairs.size;
}

}  // namespace

Explorer::Explorer(const StateSpace& space, Mask sensors, Workspace& workspace,
                   const Budget& budget)
    : ahead_(space, sensors, Direction::forward, budget),
      behind_(space, sensors, Direction::backward, budget),
      workspace_(workspace) {}

Explorer::Level& Explorer::level(std::uint64_t length) {
  while (workspace_.levels.size() <= length - first_length_) workspace_.levels.emplace_back();
  return workspace_.levels[length - first_length_];
}

void Explorer::begin(Pass& pass, const Groups& groups, std::uint64_t rank) {
  pass_ = &pass;
  rank_ = rank;
  halfway_ = pass.halfway();
  label(groups, workspace_.start);
}

void Explorer::walk_pairs(Pass& pass, const Groups& groups, std::uint64_t length,
                          std::uint64_t rank) {
  begin(pass, groups, rank);
  walk(workspace_.start, length);
}

void Explorer::explore(Pass& pass, const Groups& groups, std::uint64_t length, Floor floor,
                       std::uint64_t rank) {
  begin(pass, groups, rank);
  floor_ = floor;
  first_length_ = length;
  pair_credit_ = 256;
  // With many letters, words multiply faster than groups shrink, and the walker does better.
  group_credit_ = 0;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const auto size = static_cast<double>(groups[g].size());
    group_credit_ += 4 * size * size * static_cast<double>(pass.space.letters().size());
  }
  for (Level& used : workspace_.levels) used.pairs.size = 0;  // after an interruption
  Labelled& start = workspace_.start;
  const bool descended = descend(start, length);
  for (auto now = length; now - length < workspace_.levels.size(); ++now) sweep(now);
  if (!descended) walk(start, length);
}

bool Explorer::has_room(std::size_t pairs) {
  return pass_->room.load(std::memory_order_relaxed) >= 0 &&
         (pass_->room -= static_cast<std::int64_t>(pairs)) >= 0;
}

/// Reports them now and then, since the count is shared.
void Explorer::spend(std::uint64_t steps) {
  if ((unreported_steps_ += steps) > 1U << 16U) pass_->spend(std::exchange(unreported_steps_, 0));
}

/// `groups` look alike, and may include single points. False if the credit ran out.
bool Explorer::descend(Labelled& groups, std::uint64_t length) {
  if (stopped()) return true;
  pass_->budget.check();
  Labelled& large = level(length).large;
  Pairs& pairs = level(length).pairs;
  pair_credit_ -= bulk_steps * rows(pairs);
  workspace_.kernels->sort_out(groups, large, pairs);
  pair_credit_ += bulk_steps * rows(pairs);
  if (pairs.size >= batch) sweep(length);
  if (large.size == 0) return true;
  pass_->saw(length);
  if (length - first_length_ == deepest_split) {
    for_each_group(large, [&](std::span<const Point> group) {
      const auto size = static_cast<double>(group.size());
      group_credit_ -= size * size * static_cast<double>(pass_->space.letters().size());
      return true;
    });
    if (group_credit_ >= 0) walk(large, length);
    return group_credit_ >= 0;
  }
  if (length == halfway_) {
    for_each_pair(large, [&, &kept = kept_[length]](Point a, Point b) {
      kept.push(a, b);
      return has_room(1);
    });
  }

  const auto& letters = pass_->space.letters();
  const std::size_t together = std::min(letters.size(), 1 + 2 * batch / large.size);
  make_room_for_labels(large, together);
  Labelled& images = level(length).images;
  for (auto letter = floor_.letter; letter < letters.size();) {
    images.size = images.labels = 0;
    bool injective = true;
    for (std::size_t i = 0; i < together && letter < letters.size(); ++i, ++letter) {
      if ((group_credit_ -= static_cast<double>(large.size)) < 0) return false;
      spend(2 * large.size);
      workspace_.kernels->step_groups(large, pass_->step(letter, pass_->direction, floor_),
                                      static_cast<std::uint32_t>(images.labels), images);
      images.labels += large.labels;
      injective &= letters[letter].injective;
    }
    if (!injective) drop_merged(images, workspace_.slots);
    split_by_readings(images, pass_->readings(), *workspace_.kernels, workspace_.scratch);
    if (!descend(images, length + 1)) return false;
  }
  return true;
}

void Explorer::step(const Pairs& pairs, std::size_t first_row, Direction direction, Floor floor,
                    Pairs& out) const {
  pass_->budget.check();
  const std::size_t first = out.size;
  for (auto letter = floor.letter; letter < pass_->space.letters().size(); ++letter) {
    workspace_.kernels->step_pairs(pairs, first_row, pass_->step(letter, direction, floor), out);
  }
  const Visible readings = pass_->readings();
  if (readings.wide() == nullptr) return;
  for (std::size_t i = first, last = std::exchange(out.size, first); i < last; ++i) {
    if (readings.alike(out.first()[i], out.second()[i])) out.push(out.first()[i], out.second()[i]);
  }
}

/// Empties the pairs of this length.
void Explorer::sweep(std::uint64_t length) {
  Pairs& pairs = level(length).pairs;
  if (pairs.size == 0) return;
  pass_->saw(length);
  if (length == halfway_ && has_room(pairs.size)) append(pairs, kept_[length]);
  // A batch at a time and depth first, so that paths that multiply soon reach the walker.
  for (std::size_t first = 0; pairs.size > 0; pairs.size = first) {
    first = pairs.size < 2 * batch ? 0 : pairs.size - batch;
    if (pair_credit_ < 0 || length - first_length_ == deepest_sweep || stopped()) {
      for (auto i = first; i < pairs.size; ++i) walk(pairs.first()[i], pairs.second()[i], length);
      continue;
    }
    pair_credit_ -= static_cast<std::int64_t>(pairs.size - first);
    spend((pairs.size - first) * (pass_->space.letters().size() - floor_.letter));
    Pairs& next = level(length + 1).pairs;
    step(pairs, first, pass_->direction, floor_, next);
    if (next.size >= batch) sweep(length + 1);
  }
}

void Explorer::walk(const Labelled& groups, std::uint64_t length) {
  if (lone()) {
    for_each_group(groups, [&](std::span<const Point> group) {
      if (group.size() > largest_lone_group) pass_->cycle.offer(rank_, PairRun{});
      return !stopped();
    });
  }
  for_each_pair(groups, [&](Point a, Point b) {
    walk(a, b, length);
    return !stopped();
  });
}

/// The walker ignores the floor, and so only sees more.
void Explorer::walk(Point a, Point b, std::uint64_t length) {
  if (stopped()) return;
  PairWalker& walker = pass_->direction == Direction::forward ? ahead_ : behind_;
  const std::uint64_t before = walker.steps();
  const auto height = walker.height(a, b, lone() ? longest_lone_walk : ~0ULL);
  spend(cost_of_walker_step * (1 + walker.steps() - before));
  if (!height) return pass_->cycle.offer(rank_, walker.cycle().value_or(PairRun{}));
  const std::uint64_t reached = length - 1 + *height;
  pass_->saw(reached);
  if (length <= halfway_ && reached >= halfway_ && has_room(1)) kept_[length].push(a, b);
}

/// Appends where the paths from `pairs` are after `steps` steps; or fails, if they grow to more
/// than `most` on the way.
bool Explorer::advance(const Pairs& pairs, Direction direction, std::uint64_t steps,
                       std::size_t most, Pairs& out) {
  now_.size = 0;
  append(pairs, now_);
  for (; steps > 0 && now_.size > 0; --steps) {
    next_.size = 0;
    step(now_, 0, direction, {}, next_);
    if (next_.size > most) return false;
    std::swap(now_, next_);
  }
  append(now_, out);
  return true;
}

void Explorer::take_candidates(Pairs& out) {
  const auto kept = std::exchange(kept_, {});
  if (kept.empty()) return;
  const Direction onward = pass_->direction;
  const Direction back = onward == Direction::forward ? Direction::backward : Direction::forward;
  const std::uint64_t longest = pass_->longest;
  assert(kept.rbegin()->first <= pass_->halfway());
  // Halfway has moved on since most were kept, and few of them get that far.
  Pairs halfway;
  for (const auto& [length, pairs] : kept) {
    if (!advance(pairs, onward, pass_->halfway() - length, 8 * pairs.size, halfway))
      append(pairs, halfway);
  }
  std::vector<std::pair<Point, Point>> distinct(halfway.size);
  for (std::size_t i = 0; i < halfway.size; ++i) {
    distinct[i] = std::minmax(halfway.first()[i], halfway.second()[i]);
  }
  sort_unique(distinct);
  // A longer path through one of them has `steps` more steps ahead, or all the others behind.
  // Paths multiply before they die out, so a few pairs go at a time.
  const std::uint64_t steps = longest / 4;
  constexpr std::size_t at_a_time = 128;
  Pairs some;
  for (std::size_t i = 0; i < distinct.size(); some.size = 0) {
    for (; i < distinct.size() && some.size < at_a_time; ++i)
      some.push(distinct[i].first, distinct[i].second);
    const std::size_t before = out.size;
    const std::size_t most = 256 * some.size;
    if (!advance(some, onward, steps, most, out) ||
        !advance(some, back, longest + 1 - steps, most, out) || out.size - before > some.size) {
      out.size = before;
      append(some, out);
    }
  }
}

std::uint64_t Explorer::longest_through(Point a, Point b) {
  return ahead_.height(a, b).value() + behind_.height(a, b).value() - 1;
}

}  // namespace pbnobs::detail
