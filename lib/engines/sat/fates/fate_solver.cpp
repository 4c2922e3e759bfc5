#include "engines/sat/fates/fate_solver.hpp"

#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

using enum Solver::Result;

/// Adds the literals that say that the solver's subspace is `space`, or only that it lies inside.
void assume(std::vector<int>& assumptions, const SpaceVariables& may, const Subspace& space,
            bool exactly) {
  for (std::size_t node = 0; node < may.size(); ++node) {
    for (const bool value : {false, true}) {
      if (!space.may[value][node]) assumptions.push_back(-may[node][value]);
      if (exactly && space.is_free(node)) assumptions.push_back(may[node][value]);
    }
  }
}

}  // namespace

FateSolver::FateSolver(const Fragment& fragment, std::size_t cells, const Budget& budget)
    : budget_(budget), fragment_(fragment), solver_(budget) {
  if (fragment.may_be_free.any()) traps_.emplace(fragment, budget);
  for (std::size_t cell = 0; cell < cells; ++cell) {
    spaces_.push_back(traps_ ? traps_->add_to(solver_) : fragment.add_space(solver_));
    states_.emplace_back(fragment.signals());
    for (auto output = static_cast<Signal>(fragment.nodes); output < fragment.signals(); ++output)
      add_output(cell, output);
  }
  // Exits are learnt before any space is narrowed, and the inner solver must not miss them.
  if (traps_ && !traps_->exact()) start_inner();
}

int FateSolver::state(std::size_t cell, Signal signal) {
  int& literal = states_[cell][signal];
  if (literal != 0) return literal;
  const auto [off, on] = spaces_[cell][signal];
  if (off == -on) return literal = on;
  literal = solver_.new_variable();
  solver_.add({literal, off});
  solver_.add({-literal, on});
  // The bits of a level are ones and then zeros.
  if (signal > 0 && fragment_.same_sensor(signal - 1, signal))
    solver_.add({-literal, state(cell, signal - 1)});
  return literal;
}

void FateSolver::add_output(std::size_t cell, Signal output) {
  const Branch& rule = fragment_.rules[output][0];
  states_[cell][output] = solver_.new_variable();
  std::vector<int> literals{0, states_[cell][output]};
  for (const Signal regulator : rule.regulators) literals.push_back(state(cell, regulator));
  std::vector<int> clause;
  rule.function->add_to(solver_, literals, clause);
}

void FateSolver::start_inner() {
  if (!inner_) inner_space_ = traps_.value().add_to(inner_.emplace(budget_));
}

Fate FateSolver::fate(std::size_t cell) const {
  const SpaceVariables& may = spaces_[cell];
  Fate found{NodeSet(may.size()), traps_ ? subspace_in(solver_, may).free() : NodeSet(may.size())};
  for (std::size_t node = 0; node < may.size(); ++node) {
    const int state = states_[cell][node];
    found.on[node] = solver_.value(state != 0 ? state : -may[node][0]);
  }
  return found;
}

Solver::Result FateSolver::solve(std::vector<int> assumptions, int conflicts) {
  const std::size_t given = assumptions.size();
  for (int proposals = 0; proposals != conflicts;
       proposals += conflicts == Solver::no_limit ? 0 : 1) {
    assumptions.resize(given);
    const Solver::Result result = solver_.solve(assumptions, conflicts);
    if (result != satisfiable || !traps_) return result;
    std::vector<Subspace> proposed;
    for (const SpaceVariables& may : spaces_) proposed.push_back(subspace_in(solver_, may));
    if (std::ranges::any_of(proposed, [&](const Subspace& space) { return learn_exits(space); }))
      continue;
    std::vector<Subspace> minimal = proposed;
    const std::size_t lessons = lessons_;
    for (Subspace& space : minimal) {
      if (!narrow(space, conflicts)) return unknown;
    }
    // A lesson ends the solver's solution, so then even the same spaces must be asked for again.
    if (lessons == lessons_) return satisfiable;
    // The fates inside the proposed spaces often serve as well as those would have.
    for (std::size_t cell = 0; cell < minimal.size(); ++cell)
      assume(assumptions, spaces_[cell], minimal[cell], true);
    if (solver_.solve(assumptions, conflicts) == satisfiable) return satisfiable;
  }
  return unknown;
}

bool FateSolver::narrow(Subspace& space, int conflicts) {
  while (space.may[0].intersects(space.may[1]) && !known_minimal_.contains(space.may)) {
    auto timer = fragment_.problem.statistics.time("sat/minimal trap spaces");
    start_inner();
    Solver& inner = inner_.value();
    const int wanted = inner.new_variable();
    std::vector<int> fixes_more{-wanted};
    for (const Signal node : members(space.free()))
      fixes_more.insert(fixes_more.end(), {-inner_space_[node][0], -inner_space_[node][1]});
    inner.add(fixes_more);
    std::vector<int> inside{wanted};
    assume(inside, inner_space_, space, false);
    const Solver::Result result = inner.solve(inside, conflicts);
    const Subspace smaller = result == satisfiable ? subspace_in(inner, inner_space_) : Subspace();
    inner.add({-wanted});
    if (result == unknown) return false;
    if (result == unsatisfiable) {
      // Only recent fates come up again, and there can be very many in all.
      constexpr std::size_t most_remembered = 1000;
      if (known_minimal_.size() == most_remembered) known_minimal_.clear();
      known_minimal_.insert(space.may);
    } else if (!learn_exits(smaller)) {
      for (const Motif& motif : traps_.value().motifs(space, smaller)) learn(motif);
      space = smaller;
    }
  }
  return true;
}

template <class Teach>
void FateSolver::for_each_space(const Teach& teach) {
  ++lessons_;
  for (const SpaceVariables& may : spaces_) teach(solver_, may);
  teach(inner_.value(), inner_space_);
}

bool FateSolver::learn_exits(const Subspace& space) {
  const auto exits = traps_.value().exits(space);
  for (const std::vector<Literal>& exit : exits) {
    for_each_space([&](Solver& solver, const SpaceVariables& may) {
      std::vector<int> clause;
      clause.reserve(exit.size());
      for (const auto& [node, value] : exit) clause.push_back(-may[node][value]);
      clause.back() = -clause.back();
      solver.add(clause);
    });
  }
  return !exits.empty();
}

/// If a trap space fixes the context and does not rule out the motif, then fixing the motif too
/// gives a trap space inside it. So a minimal one has fixed the motif already.
void FateSolver::learn(const Motif& motif) {
  for_each_space([&](Solver& solver, const SpaceVariables& may) {
    std::vector<int> clause;
    for (const auto& [node, value] : motif.context) clause.push_back(may[node][!value]);
    for (const auto& [node, value] : motif.values) clause.push_back(-may[node][value]);
    const auto [first, its_value] = motif.values[0];
    clause.push_back(motif.values.size() == 1 ? -may[first][!its_value] : solver.new_variable());
    solver.add(clause);
    if (motif.values.size() == 1) return;
    for (const auto& [node, value] : motif.values) solver.add({-clause.back(), -may[node][!value]});
  });
}

}  // namespace pbnobs::detail
