// The names by which `Lemmas` knows a miter's variables.

#include <cassert>

#include "engines/sat/unroll/miter.hpp"
#include "support/ablation.hpp"

namespace pbnobs::detail {
namespace {

/// Longer clauses slow propagation by more than they prune.
constexpr int longest_lemma = 5;

}  // namespace

void Miter::name_choices(std::size_t time) {
  // Above the names of the cells: a signal, or none for a mode, and then a number of its own.
  const auto name = [&](int variable, std::uint64_t owner, std::size_t number) {
    lemmas_->name(variable, std::uint64_t{1} << 63U | owner << 31U | number, time);
  };
  Frame& frame = frames_[time];
  for (std::size_t mode = 0; only_mode_ == any_mode && mode < dynamics_.modes(); ++mode)
    name(frame.first_mode[0] + static_cast<int>(mode), dynamics_.signals(), mode);
  for (; frame.picks_named < frame.picks.size(); ++frame.picks_named) {
    const Pick& pick = frame.picks[frame.picks_named];
    for (std::size_t b = 0; b < dynamics_.branches(pick.node, pick.mode).size(); ++b)
      name(pick.first + static_cast<int>(b), pick.node, b * dynamics_.modes() + pick.mode);
  }
}

void Miter::repeat_lemmas() {
  assert(period_ == 0 && !window_);  // a window holds for one time, and not for all
  if (!lemmas_) {
    lemmas_.emplace();
    solver_.keep_learnt(longest_lemma);
  }
  if (only_mode_ != any_mode) define_past();
  for (; cells_named_ < cells_.size(); ++cells_named_) {
    const Cell& cell = cells_[cells_named_];
    const std::uint64_t name = std::uint64_t{4} * cell.signal;
    if (cell.value[0] == cell.value[1]) {
      lemmas_->name(cell.value[0], name + 2, cell.time);
    } else {
      lemmas_->name(cell.value[0], name, cell.time, true);
      lemmas_->name(cell.value[1], name + 1, cell.time, true);
      lemmas_->name(cell.differs, name + 3, cell.time);
    }
  }
  for (std::size_t time = 0; time < steps() && !dynamics_.hidden(); ++time) name_choices(time);
  lemmas_->repeat(solver_, frames_.size());
}

Miter::Result Miter::solve_with_lemmas(Effort effort, const std::atomic<bool>& give_up) {
  const int slice = conflict_limit(0);
  for (int left = conflict_limit(effort); left > 0 && !give_up; left -= slice) {
    if (steps() >= 2 * first_depth && is_on("lemmas"))
      repeat_lemmas();  // before that, they have no room to repeat
    const Result result = solve(region_, slice);
    if (result != Result::unknown) return result;
  }
  return Result::unknown;
}

}  // namespace pbnobs::detail
