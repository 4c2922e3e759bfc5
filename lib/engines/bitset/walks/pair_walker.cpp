#include "engines/bitset/walks/pair_walker.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <utility>

namespace pbnobs::detail {

PairWalker::PairWalker(const StateSpace& space, Mask sensors, Direction direction,
                       const Budget& budget, PairTable* table)
    : space_(space),
      readings_(space, sensors),
      direction_(direction),
      budget_(budget),
      table_(table) {}

std::uint64_t PairWalker::known_height(Point a, Point b) {
  return table_ != nullptr ? table_->at(a, b).load(std::memory_order_relaxed) : memo_.height(a, b);
}

std::optional<std::uint64_t> PairWalker::height(Point a, Point b, std::uint64_t most_steps) {
  cycle_start_.reset();
  assert(a != b && readings_.alike(a, b));
  assert(direction_ == Direction::forward || space_.reversible());
  if (const auto known = known_height(a, b); known != 0) return known;
  const auto& moves = space_.moves();
  stack_.assign(1, {a, b, 0, 0, 1});
  for (std::uint64_t step = 0; step < most_steps; ++step, ++steps_) {
    Frame& top = stack_.back();
    if (top.next_move == moves.size()) {
      budget_.check();
      Frame done = top;
      stack_.pop_back();
      if (table_ != nullptr) {
        table_->at(done.a, done.b)
            .store(static_cast<std::uint32_t>(done.height), std::memory_order_relaxed);
      } else if (done.work >= PairMemo::work_worth_remembering) {
        memo_.remember(done.a, done.b, done.height, budget_);
        done.work = 0;
      }
      if (stack_.empty()) return done.height;
      stack_.back().work += done.work;
      stack_.back().height = std::max(stack_.back().height, done.height + 1);
      continue;
    }
    const Move move = nth_move(space_, top.a, top.b, top.next_move++);
    ++top.work;
    const Point x = space_.table(move.first, direction_)[top.a & space_.all_nodes()];
    const Point y = space_.table(move.second, direction_)[top.b & space_.all_nodes()];
    if (x == y || !readings_.alike(x, y)) continue;
    if (const auto known = known_height(x, y); known != 0) {
      top.height = std::max(top.height, known + 1);
      continue;
    }
    // The search repeats itself once it re-enters a pair on the stack, so it is enough to compare
    // with one pair, moved up at each power of two (Brent's method).
    const std::size_t anchor = std::bit_floor(stack_.size()) - 1;
    if (stack_[anchor].a == x && stack_[anchor].b == y) {
      cycle_start_ = anchor;
      return {};
    }
    if (stack_.size() == stack_.capacity()) {
      budget_.check();
      budget_.require(static_cast<double>(2 * stack_.size() * sizeof(Frame)), "a path of pairs");
    }
    stack_.push_back({x, y, 0, 0, 1});
  }
  return {};
}

std::optional<PairRun> PairWalker::cycle() const {
  if (!cycle_start_) return {};
  const Mask nodes = space_.all_nodes();
  PairRun run{Witness::Kind::cycle, stack_[*cycle_start_].a & nodes,
              stack_[*cycle_start_].b & nodes};
  for (std::size_t i = *cycle_start_; i < stack_.size(); ++i) {
    run.moves.push_back(nth_move(space_, stack_[i].a, stack_[i].b, stack_[i].next_move - 1));
    run.nodes |= (stack_[i].a ^ stack_[i].b) & nodes;
  }
  if (space_.moves().size() == 1) run.laps = std::exchange(run.moves, {Move{}}).size();
  return run;
}

}  // namespace pbnobs::detail
