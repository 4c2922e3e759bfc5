#include "support/solver.hpp"

#include <algorithm>
#include <atomic>
#include <cassert>
#include <chrono>
#include <cstdlib>
#include <future>
#include <system_error>
#include <thread>
#include <utility>

#include <cadical.hpp>

#include "support/paced.hpp"

namespace pbnobs::detail {

struct Solver::Backend : CaDiCaL::Terminator, CaDiCaL::Learner {
  explicit Backend(const Budget& limits) : budget(limits) {}
  ~Backend() override {
    if (running.valid()) running.wait();
    // An exception leaves CaDiCaL's tables half grown, and its destructor would free them twice.
    if (broken) static_cast<void>(cadical.release());
  }

  bool terminate() override {
    while (held && !abandoned) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    return apart ? abandoned.load() : budget.exhausted();
  }
  bool learning(int size) override {
    if (size < 2 || size > longest_kept) return false;
    learnt.emplace_back();
    return true;
  }
  void learn(int literal) override {
    if (literal != 0) learnt.back().push_back(literal);
  }

  /// For every call to CaDiCaL that may allocate.
  template <class Call>
  auto use(const Call& call) {
    try {
      return call(*cadical);
    } catch (...) {
      broken = true;
      throw;
    }
  }

  /// On a large formula CaDiCaL can take seconds to stop, and to free its clauses. So it runs on
  /// another thread, which a caller at a limit leaves behind; that thread never reads `budget`.
  [[nodiscard]] bool large() const { return clauses >= large_formula; }
  int solve() {
    const auto search = [this] { return use([](auto& solver) { return solver.solve(); }); };
    try {
      apart = large();
      if (apart) running = std::async(std::launch::async, search);
    } catch (const std::system_error&) {
      apart = false;
    }
    if (!apart) return search();
    while (running.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready) {
      held = true;  // for as long as the budget rests
      budget.check();
      held = false;
    }
    return running.get();
  }

  const Budget& budget;
  std::size_t clauses = 0;
  /// CaDiCaL has about 125 bytes of tables for a variable, and holds the largest twice as it grows.
  Doubling tables{170, "the SAT solver"};
  bool apart = false;
  bool broken = false;
  std::atomic<bool> held = false, abandoned = false;
  /// CaDiCaL's contract allows `val` and `failed` only just after the matching answer.
  Result last = Result::unknown;
  int longest_kept = 0;
  std::vector<std::vector<int>> learnt;
  std::vector<bool> reported_fixed;
  std::unique_ptr<CaDiCaL::Solver> cadical = std::make_unique<CaDiCaL::Solver>();
  std::future<int> running;
};

Solver::Solver(const Budget& budget) : backend_(std::make_unique<Backend>(budget)) {
  // Options can be set only before the first clause. A version that lacks one ignores it.
  backend_->use([&](CaDiCaL::Solver& solver) {
    solver.set("quiet", 1);
    // Profiling reads the process clock, a system call, several times in every solve.
    solver.set("profile", 0);
    // "False first" makes differences, and so obstructions, small; lucky phases would undo that.
    solver.set("phase", 0);
    solver.set("lucky", 0);
    // Simplifying an unrolled network is slow, and the next clause undoes part of it. So the rounds
    // of simplification come several times less often than by default.
    solver.set("elimint", 20'000);
    solver.set("probeint", 25'000);
    solver.set("subsumeint", 30'000);
    // We number the variables, so it may neither add its own nor ask that ours be declared.
    solver.set("factor", 0);
    solver.set("factorcheck", 0);
    // Each solve must start from level 0, as `take_learnt` and the phases assume.
    solver.set("ilb", 0);
    solver.set("ilbassumptions", 0);
    solver.connect_terminator(backend_.get());
    solver.add(truth);
    solver.add(0);
  });
}

Solver::Solver(Solver&&) noexcept = default;

Solver::~Solver() {
  if (!backend_ || !backend_->large()) return;
  backend_->abandoned = true;
  if (in_a_hurry(backend_->budget)) free_in_background(backend_);
}

void Solver::add(std::span<const int> clause) {
  if (std::find(clause.begin(), clause.end(), truth) != clause.end()) return;
  backend_->budget.check();
  backend_->tables.expect(static_cast<std::size_t>(variables_), backend_->budget);
  backend_->last = Result::unknown;
  backend_->use([&](CaDiCaL::Solver& solver) {
    for (const int literal : clause) {
      assert(literal != 0);
      if (literal != -truth) solver.add(literal);
    }
    solver.add(0);
  });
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
  backend_->use([&](CaDiCaL::Solver& solver) {
    for (const int literal : assumptions) solver.assume(literal);
    if (conflicts != no_limit) solver.limit("conflicts", conflicts);
  });
  const int answer = backend_->solve();
  if (answer == 10) return backend_->last = Result::satisfiable;
  if (answer == 20) return backend_->last = Result::unsatisfiable;
  backend_->budget.check();
  // A caller that set no limit takes "not satisfiable" for a proof.
  if (conflicts == no_limit) throw Interrupted("the SAT solver stopped without an answer");
  return backend_->last = Result::unknown;
}

bool Solver::value(int literal) const {
  assert(backend_->last == Result::satisfiable);
  // Versions differ in what `val` gives for a negative literal.
  const int variable = std::abs(literal);
  return backend_->use([&](CaDiCaL::Solver& solver) {
    return (variable <= solver.vars() && solver.val(variable) > 0) == (literal > 0);
  });
}

bool Solver::failed(int assumption) const {
  assert(backend_->last == Result::unsatisfiable);
  return backend_->use([&](CaDiCaL::Solver& solver) { return solver.failed(assumption); });
}

void Solver::keep_learnt(int size) {
  backend_->longest_kept = size;
  backend_->cadical->connect_learner(backend_.get());
}

std::vector<std::vector<int>> Solver::take_learnt() {
  auto& reported = backend_->reported_fixed;
  reported.resize(static_cast<std::size_t>(backend_->cadical->vars()) + 1);
  for (std::size_t v = truth + 1; v < reported.size(); ++v) {
    const int literal = static_cast<int>(v) * backend_->cadical->fixed(static_cast<int>(v));
    if (literal == 0 || reported[v]) continue;
    reported[v] = true;
    backend_->learnt.push_back({literal});
  }
  return std::exchange(backend_->learnt, {});
}

}  // namespace pbnobs::detail
