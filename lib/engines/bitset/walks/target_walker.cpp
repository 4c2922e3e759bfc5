#include "engines/bitset/walks/target_walker.hpp"

#include <bit>
#include <numeric>

#include "support/paced.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {

Neighbours::Neighbours(const StateSpace& states, Direction way, const Budget& budget)
    : space(states), direction(way) {
  if (direction == Direction::forward || space.reversible()) return;
  budget.require(static_cast<double>(2 * space.letters().size() * space.size() * sizeof(Point)),
                 "the steps backward", "; use the sat engine");
  lists_.resize(space.letters().size());
  parallel_for(lists_.size(), [&](std::size_t letter) {
    auto& [starts, points] = lists_[letter];
    const auto image = [&](Mask x) {
      budget.check();
      return space.letters()[letter].next[x] & space.all_nodes();
    };
    starts = filled_within<std::uint32_t>(space.size() + 1, budget);
    points = filled_within<Point>(space.size(), budget);
    for (Mask x = 0; x < space.size(); ++x) ++starts[image(x)];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (Mask x = 0; x < space.size(); ++x) points[--starts[image(x)]] = space.point(x);
  });
}

std::optional<std::uint64_t> TargetWalker::height(Point a, Point b, std::uint64_t most_steps) {
  period_.reset();
  if (const auto known = memo_.height(a, b); known != 0) return known;
  stack_.assign(1, {a, b});
  for (std::uint64_t step = 0; step < most_steps; ++step, ++steps_) {
    budget_.check();
    Frame& top = stack_.back();
    if (top.move == space_.moves().size()) {
      Frame done = top;
      stack_.pop_back();
      if (done.work >= PairMemo::work_worth_remembering) {
        memo_.remember(done.a, done.b, done.height, budget_);
        done.work = 0;
      }
      if (stack_.empty()) return done.height;
      stack_.back().work += done.work;
      stack_.back().height = std::max(stack_.back().height, done.height + 1);
      continue;
    }
    const Move move = nth_move(space_, top.a, top.b, top.move);
    const auto xs = neighbours_(move.first, top.a);
    const auto ys = neighbours_(move.second, top.b);
    if (top.next == xs.size() * ys.size()) {
      top.next = 0;
      ++top.move;
      continue;
    }
    const Point x = xs[top.next / ys.size()];
    const Point y = ys[top.next++ % ys.size()];
    top.work = std::min(top.work + 1, PairMemo::work_worth_remembering);
    if (!readings_.alike(x, y)) continue;
    if (const auto known = memo_.height(x, y); known != 0) {
      top.height = std::max(top.height, known + 1);
      continue;
    }
    // As in `PairWalker`, one comparison a step is enough (Brent's method).
    const std::size_t anchor = std::bit_floor(stack_.size()) - 1;
    if (stack_[anchor].a == x && stack_[anchor].b == y) period_ = stack_.size() - anchor;
    if (x == y && neighbours_.direction == Direction::forward) period_ = 0;
    if (stack_.size() == stack_.capacity())
      budget_.require(static_cast<double>(2 * stack_.size() * sizeof(Frame)), "a path of pairs");
    stack_.push_back({x, y});
    if (period_) break;
  }
  return {};
}

std::optional<PairRun> TargetWalker::obstruction() const {
  if (!period_) return {};
  // The stack up to `entry` is the stem or the tail, and the next `period` pairs are the cycle.
  const std::size_t period = *period_;
  std::size_t entry = period == 0 ? stack_.size() - 1 : 0;
  while (stack_[entry].a != stack_[entry + period].a || stack_[entry].b != stack_[entry + period].b)
    ++entry;
  const Mask nodes = space_.all_nodes();
  PairRun run{Witness::Kind::cycle, stack_[entry].a & nodes, stack_[entry].b & nodes};
  for (std::size_t i = 0; i < entry + period; ++i) {
    (i < entry ? run.link : run.moves)
        .push_back(nth_move(space_, stack_[i].a, stack_[i].b, stack_[i].move));
    run.nodes |= (stack_[i].a ^ stack_[i].b) & nodes;
  }
  const std::pair start(stack_[0].a & nodes, stack_[0].b & nodes);
  if (period == 0)
    return PairRun{Witness::Kind::merge, start.first, start.second, run.link, run.nodes};
  if (neighbours_.direction == Direction::backward) {
    std::ranges::reverse(run.moves);
    std::ranges::reverse(run.link);
  } else if (entry > 0) {
    run.stem_start = start;
  }
  if (space_.moves().size() == 1) run.laps = std::exchange(run.moves, {Move{}}).size();
  return run;
}

}  // namespace pbnobs::detail
