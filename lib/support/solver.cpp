#include "support/solver.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdlib>
#include <future>
#include <system_error>
#include <thread>
#include <utility>

#include <cadical.hpp>

namespace pbnobs::detail {

struct Solver::Backend : CaDiCaL::Terminator, CaDiCaL::Learner {
  explicit Backend(const Budget& limits) : budget(limits) {}
  bool terminate() override { return large() ? abandoned.load() : budget.exhausted(); }
  bool learning(int size) override {
    if (size < 2 || size > longest_kept) return false;
    learnt.emplace_back();
    return true;
  }
  void learn(int literal) override {
    if (literal != 0) learnt.back().push_back(literal);
  }

  /// On a large formula CaDiCaL can take seconds to stop, and to free its clauses. So it runs on
  /// another thread, which a caller at a limit leaves behind; that thread never reads `budget`.
  [[nodiscard]] bool large() const { return clauses >= large_formula; }
  int solve() {
    if (!large()) return solver.solve();
    running = std::async(std::launch::async, [this] { return solver.solve(); });
    while (running.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready)
      budget.check();
    return running.get();
  }

  const Budget& budget;
  std::size_t clauses = 0;
  std::atomic<bool> abandoned = false;
  int longest_kept = 0;
  std::vector<std::vector<int>> learnt;
  std::vector<bool> reported_fixed;
  CaDiCaL::Solver solver;
  std::future<int> running;  // last, so that it ends before the solver does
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

Solver::~Solver() {
  if (!backend_ || !backend_->large()) return;
  backend_->abandoned = true;
  // At the memory limit, the memory is wanted at once.
  if (!backend_->budget.exhausted() || !backend_->budget.fits(0)) return;
  try {
    std::thread([backend = std::move(backend_)] {}).detach();
  } catch (const std::system_error&) {
    // With no thread to be had, it has been freed on this one.
  }
}

void Solver::add(std::span<const int> clause) {
  if (std::find(clause.begin(), clause.end(), truth) != clause.end()) return;
  for (const int literal : clause) {
    if (literal != -truth) backend_->solver.add(literal);
  }
  backend_->solver.add(0);
  ++backend_->clauses;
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
  const int answer = backend_->solve();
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

void Solver::keep_learnt(int size) {
  backend_->longest_kept = size;
  backend_->solver.connect_learner(backend_.get());
}

std::vector<std::vector<int>> Solver::take_learnt() {
  auto& reported = backend_->reported_fixed;
  reported.resize(static_cast<std::size_t>(backend_->solver.vars()) + 1);
  for (std::size_t v = truth + 1; v < reported.size(); ++v) {
    const int literal = static_cast<int>(v) * backend_->solver.fixed(static_cast<int>(v));
    if (literal == 0 || reported[v]) continue;
    reported[v] = true;
    backend_->learnt.push_back({literal});
  }
  return std::exchange(backend_->learnt, {});
}

}  // namespace pbnobs::detail
