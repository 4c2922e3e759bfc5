#include "engines/sat/unroll/miter.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "support/ablation.hpp"
#include "support/paced.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {

Miter::Miter(const Dynamics& dynamics, Region region, Window window, std::size_t period,
             Sought sought, const Budget& budget, std::size_t mode)
    : dynamics_(dynamics),
      budget_(budget),
      region_(std::move(region)),
      window_(std::move(window)),
      period_(period),
      only_mode_(dynamics.modes() == 1 ? 0 : mode),
      stays_apart_(sought != Sought::stem && !(sought == Sought::tail && dynamics.hidden())),
      solver_(budget),
      ever_differs_(region_.size()) {
  while (frames_.size() < std::max<std::size_t>(period, 1)) add_frame(region_);
  for (std::size_t time = 0; time < frames_.size(); ++time) {
    if (period != 0) add_step(time);
    watch(time);
  }
}

Miter::~Miter() {
  if (cells_.size() >= few_items && in_a_hurry(budget_))
    free_in_background(frames_, cells_, lemmas_);
}

Miter Miter::lasso(const Dynamics& dynamics, Region region, Sought sought, std::size_t steps,
                   const Region& cone, const Budget& budget) {
  Miter miter = path(dynamics, std::move(region), budget, {}, sought);
  while (miter.steps() < steps) miter.extend();
  const bool stem = sought == Sought::stem;
  miter.demand_wrong_pair(stem ? 0 : steps);
  Solver& solver = miter.solver_;
  std::vector<int> some_end;
  if (stem) {
    some_end.push_back(solver.new_variable());
    for (const Signal node : miter.frames_.back().open)
      solver.add({-some_end[0], -miter.cell(node, steps).differs});
  }
  for (std::size_t time = 0; time < steps && !cone.empty(); ++time) {
    const Loop loop = miter.loops_.emplace_back(
        Loop{solver.new_variable(), stem ? time : 0, stem ? steps : time + 1});
    some_end.push_back(loop.literal);
    for (const Signal node : cone) {
      if (dynamics.is_output(node)) continue;
      miter.add_root(node, time + 1);
      const auto before = miter.cell(node, loop.start).value;
      const auto after = miter.cell(node, loop.end).value;
      for (std::size_t copy = 0; copy < (before[0] == before[1] && after[0] == after[1] ? 1 : 2);
           ++copy) {
        solver.add({-loop.literal, before[copy], -after[copy]});
        solver.add({-loop.literal, -before[copy], after[copy]});
      }
    }
  }
  solver.add(some_end);
  return miter;
}

void Miter::demand_wrong_pair(std::size_t time) {
  int& wrong = frames_[time].wrong;
  if ((demand_ = wrong) != 0) return;
  clause_.assign(1, -(demand_ = wrong = solver_.new_variable()));
  for (const Signal node : those_in(frames_[time].open, dynamics_.problem.targets))
    clause_.push_back(cell(node, time).differs);
  solver_.add(clause_);
}

void Miter::extend() {
  assert(period_ == 0);
  const std::size_t time = steps();
  Region open = dynamics_.reached_from(frames_[time].open);
  for (const Signal node : dynamics_.hidden() ? region_ : Region()) {
    if (holds(dynamics_.unsynchronised(), node)) open.push_back(node);
  }
  sort_unique(open);
  add_frame(std::move(open));
  add_step(time);
  watch(time + 1);
}

Miter Miter::merge(const Dynamics& dynamics, Region region, std::size_t mode,
                   const Budget& budget) {
  Miter miter(dynamics, std::move(region), {}, 0, Sought::merge, budget, mode);
  miter.add_frame({});
  miter.add_step(0);
  return miter;
}

/// Those of `open` that the region and the window allow get a variable for each copy.
void Miter::add_frame(Region open) {
  const std::size_t time = frames_.size();
  std::erase_if(open, [&](Signal signal) {
    const std::size_t place = place_in(region_, signal);
    return place == region_.size() || (window_ && !window_(place, time));
  });
  Frame& frame = frames_.emplace_back(Frame{std::move(open)});
  for (const Signal node : frame.open) {
    Cell& both = cell(node, time);
    if (both.value[0] == both.value[1]) {
      both.value[1] = solver_.new_variable();
      solver_.add_parity(both.differs = solver_.new_variable(), both.value[0], both.value[1]);
    }
    int& ever = ever_differs_[place_in(region_, node)];
    if (ever == 0) ever = solver_.new_variable();
    solver_.add({-both.differs, ever});
  }
  if (only_mode_ != any_mode) frame.mode.fill(only_mode_);
  // At least one mode is on. Two at once only constrain the step more, so either can be read.
  for (std::size_t copy = 0; only_mode_ == any_mode && copy < switching_copies(); ++copy) {
    clause_.resize(dynamics_.modes());
    for (int& literal : clause_) literal = solver_.new_variable();
    solver_.add(clause_);
    frame.first_mode[copy] = frame.first_mode[1] = clause_.front();
  }
}

void Miter::add_step(std::size_t time) {
  const std::size_t next = (time + 1) % frames_.size();
  for (const Signal signal :
       joined(frames_[next].open, dynamics_.reached_from(frames_[time].open, only_mode_))) {
    if (!dynamics_.is_output(signal)) add_root(signal, next);
  }
  if (!is_on("equality clauses")) return;
  // Redundant, but it lets the solver follow equality without knowing any value.
  for (const Signal node : without(frames_[next].open, dynamics_.unsynchronised())) {
    clause_.assign(1, -cell(node, next).differs);
    for (const Signal regulator : dynamics_.regulators(node)) {
      if (holds(frames_[time].open, regulator)) clause_.push_back(cell(regulator, time).differs);
    }
    solver_.add(clause_);
  }
}

/// At this time the outputs agree, and the states may have to differ.
void Miter::watch(std::size_t time) {
  for (const Signal signal : dynamics_.reached_from(frames_[time].open)) {
    if (dynamics_.is_output(signal)) add_root(signal, time);
  }
  if (!stays_apart_) return;
  clause_.clear();
  for (const Signal node : frames_[time].open) clause_.push_back(cell(node, time).differs);
  solver_.add(clause_);
}

/// Encodes the rule of a signal that a difference reaches. If the signal may not differ, both
/// copies' rules drive its one variable, and that is what makes them agree.
void Miter::add_root(Signal signal, std::size_t time) {
  Cell& root = cell(signal, time);
  if (only_mode_ != any_mode) define(root, only_mode_);
  for (std::size_t mode = 0; only_mode_ == any_mode && mode < dynamics_.modes(); ++mode)
    define(root, mode);
  roots_.push_back(&root);
}

/// A node that only passes on another's value needs no variables of its own. Above all, an input
/// that keeps its value is then one variable, which the solver soon learns to decide first.
Miter::Cell& Miter::cell(Signal signal, std::size_t time) {
  std::vector<std::pair<Signal, int>> copies;  // with their signs, back in time
  Cell** found = &frames_[time].cells[signal];
  for (; *found == nullptr; found = &frames_[--time].cells[signal]) {
    const Branch* const branch = copying_branch(signal, time);
    if (branch == nullptr) {
      const int value = solver_.new_variable();
      *found = &cells_.emplace_back(Cell{signal, static_cast<std::uint32_t>(time), {value, value}});
      break;
    }
    copies.emplace_back(signal, branch->function->program.result.negated() ? -1 : 1);
    signal = branch->regulators[0];
  }
  Cell* last = *found;
  for (; !copies.empty(); copies.pop_back()) {
    const auto [copy, sign] = copies.back();
    last = &cells_.emplace_back(Cell{copy,
                                     last->time + 1,
                                     {sign * last->value[0], sign * last->value[1]},
                                     last->differs,
                                     {true}});
    frames_[last->time].cells[copy] = last;
  }
  return *last;
}

const Branch* Miter::copying_branch(Signal signal, std::size_t time) const {
  if (time == 0 || dynamics_.is_output(signal) || dynamics_.has_modes(signal)) return nullptr;
  const auto branches = dynamics_.branches(signal, 0);
  const bool copies =
      is_on("copied nodes") && branches.size() == 1 && branches[0].regulators.size() == 1 &&
      branches[0].function->program.gates.empty() &&
      // If only the regulator may differ, the rule must stay, as the constraint that it does not.
      holds(frames_[time].open, signal) == holds(frames_[time - 1].open, branches[0].regulators[0]);
  return copies ? branches.data() : nullptr;
}

std::size_t Miter::source_time(const Cell& cell) const {
  if (dynamics_.is_output(cell.signal)) return cell.time;
  return (cell.time == 0 ? period_ : cell.time) - 1;
}

bool Miter::is_free(const Cell& cell) const {
  return cell.time == 0 && period_ == 0 && !dynamics_.is_output(cell.signal);
}

bool Miter::reads_any(Signal signal, const Region& nodes) const {
  return std::ranges::any_of(dynamics_.regulators(signal),
                             [&](Signal r) { return holds(nodes, r); });
}

/// Adds the clauses of a cell's rules in one mode. False if it had them already.
bool Miter::define(Cell& target, std::size_t mode) {
  budget_.check();
  const bool has_modes = dynamics_.has_modes(target.signal);
  if (!has_modes) mode = 0;
  target.defined.resize(dynamics_.modes(target.signal));
  if (target.defined[mode]) return false;
  target.defined[mode] = true;

  Frame& frame = frames_[source_time(target)];
  const auto branches = dynamics_.branches(target.signal, mode);
  const bool apart = holds(dynamics_.unsynchronised(), target.signal) &&
                     (dynamics_.modes_apart() || target.value[0] != target.value[1] ||
                      reads_any(target.signal, frame.open));
  int first_pick = 0;
  for (const std::size_t copy : {0U, 1U}) {
    const int mode_guard = has_modes && only_mode_ == any_mode
                               ? frame.first_mode[copy] + static_cast<int>(mode)
                               : Solver::truth;
    if (branches.size() > 1 && (copy == 0 || apart)) {
      clause_.assign(1, -mode_guard);
      while (clause_.size() <= branches.size()) clause_.push_back(solver_.new_variable());
      solver_.add(clause_);
      first_pick = clause_[1];
      frame.picks.push_back({target.signal, mode, copy, first_pick});
    }
    for (std::size_t b = 0; b < branches.size(); ++b) {
      const auto& regulators = branches[b].regulators;
      const bool same_as_first = copy == 1 && !apart && target.value[0] == target.value[1] &&
                                 std::none_of(regulators.begin(), regulators.end(),
                                              [&](Signal r) { return holds(frame.open, r); });
      if (same_as_first) continue;
      add_branch(target, branches[b], copy, mode_guard,
                 first_pick == 0 ? Solver::truth : first_pick + static_cast<int>(b));
    }
  }
  return true;
}

void Miter::add_branch(const Cell& target, const Branch& branch, std::size_t copy, int mode_guard,
                       int pick_guard) {
  literals_.assign({0, target.value[copy]});
  for (const Signal regulator : branch.regulators) {
    literals_.push_back(cell(regulator, source_time(target)).value[copy]);
  }
  clause_.assign({-mode_guard, -pick_guard});
  branch.function->add_to(solver_, literals_, clause_);
}

/// Encodes everything upstream of the roots, in the modes that the last solution chose. True if
/// some of it was missing, for then that solution may not be a real run.
bool Miter::define_past() {
  bool added = false;
  std::vector<Cell*> stack(roots_.data() + roots_defined_, roots_.data() + roots_.size());
  roots_defined_ = roots_.size();
  while (!stack.empty()) {
    Cell& next = *stack.back();
    budget_.check();
    stack.pop_back();
    if (is_free(next) || std::exchange(next.visit, visit_) == visit_) continue;
    const std::size_t time = source_time(next);
    for (std::size_t copy = 0; copy < switching_copies(); ++copy) {
      const std::size_t mode = frames_[time].mode[copy];
      added |= define(next, mode);
      for (const Branch& branch : dynamics_.branches(next.signal, mode)) {
        for (const Signal regulator : branch.regulators) stack.push_back(&cell(regulator, time));
      }
    }
  }
  return added;
}

void Miter::read_modes() {
  for (std::size_t time = 0; only_mode_ == any_mode && time < steps(); ++time) {
    for (const std::size_t copy : {0U, 1U}) {
      std::size_t& mode = frames_[time].mode[copy];
      const auto is_on = [&] {
        return solver_.value(frames_[time].first_mode[copy] + static_cast<int>(mode));
      };
      if (is_on()) continue;
      for (mode = 0; !is_on();) ++mode;
      roots_defined_ = 0;
      ++visit_;
    }
  }
}

Miter::Result Miter::solve(const Region& allowed, int conflicts) {
  std::vector<int> assumptions = assumed_;
  for (const Signal node : without(region_, allowed)) {
    if (const int ever = ever_differs_[place_in(region_, node)]) assumptions.push_back(-ever);
  }
  if (demand_ != Solver::truth) assumptions.push_back(demand_);
  if (only_mode_ != any_mode) define_past();
  for (;;) {
    const Result result = solver_.solve(assumptions, conflicts);
    if (result != Result::satisfiable) return result;
    read_modes();
    if (!define_past()) return result;
  }
}

}  // namespace pbnobs::detail
