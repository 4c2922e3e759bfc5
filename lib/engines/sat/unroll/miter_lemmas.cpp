// The names by which `Lemmas` knows a miter's variables.

#include <algorithm>
#include <cassert>

#include "engines/sat/unroll/miter.hpp"
#include "support/ablation.hpp"

namespace pbnobs::detail {
namespace {

/// Longer clauses slow propagation by more than they prune.
constexpr int longest_lemma = 5;
constexpr int longest_path_lemma = 8;
/// A lemma that takes more conflicts than this to prove again is mostly false.
constexpr int conflicts_to_prove_again = 8;

/// A cell has four names: its value in each copy, the value that they share, and its difference.
enum CellName : std::uint64_t { first_value, second_value, shared_value, difference, cell_names };
/// The names from here on are not those of cells.
constexpr std::uint64_t other_names = std::uint64_t{1} << 63U;
constexpr std::uint64_t wrong_pair_name = ~std::uint64_t{0};

}  // namespace

bool Miter::names_cell(std::uint64_t name) { return name < other_names; }

void Miter::name_choices(std::size_t time) {
  // Above the names of the cells: a signal, or none for a mode, and then a number of its own.
  const auto name = [&](int variable, std::uint64_t owner, std::size_t number) {
    lemmas_->name(variable, other_names | owner << 31U | number, time);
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

void Miter::repeat_lemmas(Lemmas::Hold hold) {
  // A window holds for one time, and not for all.
  assert(period_ == 0 && (!window_ || hold == Lemmas::Hold::on_paths));
  if (!lemmas_) {
    lemmas_.emplace(hold);
    solver_.keep_learnt(hold == Lemmas::Hold::on_paths ? longest_path_lemma : longest_lemma);
  }
  if (only_mode_ != any_mode) define_past();
  for (; cells_named_ < cells_.size(); ++cells_named_) {
    const Cell& cell = cells_[cells_named_];
    const std::uint64_t name = cell_names * cell.signal;
    if (cell.value[0] == cell.value[1]) {
      lemmas_->name(cell.value[0], name + shared_value, cell.time);
    } else {
      lemmas_->name(cell.value[0], name + first_value, cell.time, true);
      lemmas_->name(cell.value[1], name + second_value, cell.time, true);
      lemmas_->name(cell.differs, name + difference, cell.time);
    }
  }
  for (std::size_t time = 0; time < frames_.size(); ++time) {
    if (frames_[time].wrong != 0) lemmas_->name(frames_[time].wrong, wrong_pair_name, time);
    if (time < steps() && !dynamics_.hidden()) name_choices(time);
  }
  lemmas_->repeat(solver_, frames_.size());
}

void Miter::adopt(const Lemmas::Round& round) {
  assert(round.times <= frames_.size());
  std::vector<std::vector<int>> clauses;
  for (const Lemmas::Lemma& lemma : round.lemmas) {
    std::vector<int> clause;
    for (const auto& [name, time, negated] : lemma)
      clause.push_back(lemmas_->literal(name, time) * (negated ? -1 : 1));
    if (std::ranges::count(clause, 0) == 0) clauses.push_back(std::move(clause));
  }
  lemmas_->repeat(solver_, frames_.size(), std::move(clauses));
}

void Miter::assume_false(const Lemmas::Lemma& clause) {
  assumed_.clear();
  // A term that has no variable here is left out, and then more runs are sought than were asked.
  for (const auto& [name, time, negated] : clause) {
    if (const int literal = lemmas_->literal(name, time))
      assumed_.push_back(negated ? literal : -literal);
  }
}

/// A node that could differ in the term's own region may agree in this one, or the other way round.
/// Any literal will do, since the clause is still to be proved. 0 if none comes near.
int Miter::nearest_literal(const Lemmas::Term& term, std::size_t later) const {
  const std::size_t time = term.time + later;
  int literal = lemmas_->literal(term.name, time);
  if (literal == 0 && names_cell(term.name)) {
    const std::uint64_t kind = term.name % cell_names;
    const std::uint64_t other = kind == shared_value ? first_value : shared_value;
    literal =
        kind == difference ? -Solver::truth : lemmas_->literal(term.name - kind + other, time);
  }
  return term.negated ? -literal : literal;
}

void Miter::prove_again(const Lemmas::Round& round) {
  assert(round.times <= frames_.size());
  repeat_lemmas();
  solver_.keep_learnt(0);  // what these short proofs learn on the way is of no further use
  std::vector<std::vector<int>> proved;
  for (const Lemmas::Lemma& lemma : round.lemmas) {
    std::vector<int> clause;
    for (const auto& term : lemma) {
      const int literal = nearest_literal(term, frames_.size() - round.times);
      if (literal != -Solver::truth && std::ranges::count(clause, literal) == 0)
        clause.push_back(literal);
    }
    literals_.clear();
    for (const int literal : clause) literals_.push_back(-literal);
    if (std::ranges::count(clause, 0) + std::ranges::count(clause, Solver::truth) > 0 ||
        solver_.solve(literals_, conflicts_to_prove_again) != Result::unsatisfiable)
      continue;
    std::erase_if(clause, [&](int literal) { return !solver_.failed(-literal); });
    solver_.add(clause);
    proved.push_back(std::move(clause));
  }
  solver_.keep_learnt(longest_lemma);
  lemmas_->repeat(solver_, frames_.size(), std::move(proved));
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
