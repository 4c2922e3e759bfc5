#include "support/solver.hpp"

#include <algorithm>
#include <cstdlib>

#include <cadical.hpp>

namespace pbnobs::detail {

struct Solver::Backend : CaDiCaL::Terminator {
  explicit Backend(const Budget& limits) : budget(limits) {}
  bool terminate() override { return budget.exhausted(); }

  const Budget& budget;
  CaDiCaL::Solver solver;
};

Solver::Solver(const Budget& budget) : backend_(std::make_unique<Backend>(budget)) {
  auto& solver = backend_->solver;
  solver.set("quiet", 1);
  // Profiling reads the process clock, a system call, several times in every solve.
  solver.set("profile", 0);
  // "False first" makes differences, and so obstructions, small; lucky phases would undo that.
  solver.set("phase", 0);
  solver.set("lucky", 0);
  solver.connect_terminator(backend_.get());
  solver.add(truth);
  solver.add(0);
}

Solver::Solver(Solver&&) noexcept = default;
Solver::~Solver() = default;

void Solver::add(std::span<const int> clause) {
  if (std::find(clause.begin(), clause.end(), truth) != clause.end()) return;
  for (const int literal : clause) {
    if (literal != -truth) backend_->solver.add(literal);
  }
  backend_->solver.add(0);
}

void Solver::add_parity(int y, int a, int b) {
  add({-y, a, b});
  add({-y, -a, -b});
  add({y, -a, b});
  add({y, a, -b});
}

Solver::Result Solver::solve(std::span<const int> assumptions, int conflicts) {
  backend_->budget.check();
  auto& solver = backend_->solver;
  for (const int literal : assumptions) solver.assume(literal);
  if (conflicts != no_limit) solver.limit("conflicts", conflicts);
  const int answer = solver.solve();
  if (answer == 10) return Result::satisfiable;
  if (answer == 20) return Result::unsatisfiable;
  backend_->budget.check();
  return Result::unknown;
}

bool Solver::value(int literal) const {
  const int variable = std::abs(literal);
  auto& solver = backend_->solver;
  return (variable <= solver.vars() && solver.val(variable) > 0) == (literal > 0);
}

bool Solver::failed(int assumption) const { return backend_->solver.failed(assumption); }

}  // namespace pbnobs::detail
