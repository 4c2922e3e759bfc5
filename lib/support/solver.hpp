#pragma once

#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

#include "support/budget.hpp"

namespace pbnobs::detail {

/// An incremental CaDiCaL solver that obeys a `Budget`. Literals are as in DIMACS.
class Solver {
 public:
  enum class Result { unknown, satisfiable, unsatisfiable };

  /// A literal that is always true. Clauses may hold it, or its negation.
  static constexpr int truth = 1;
  /// From this many clauses on, a solver that meets a limit is cleared away in the background.
  static constexpr std::size_t large_formula = 400'000;
  static constexpr int no_limit = -1;

  explicit Solver(const Budget& budget);
  Solver(Solver&&) noexcept;
  ~Solver();

  [[nodiscard]] int new_variable() { return ++variables_; }
  void add(std::span<const int> clause);
  void add(std::initializer_list<int> clause) { add({clause.begin(), clause.size()}); }
  /// y = a XOR b.
  void add_parity(int y, int a, int b);

  /// `unknown` only after `conflicts` conflicts. Throws `Interrupted` when the budget runs out.
  Result solve(std::span<const int> assumptions = {}, int conflicts = no_limit);
  /// After `satisfiable`, and until the next `add`. A variable in no clause is false.
  [[nodiscard]] bool value(int literal) const;
  /// After `unsatisfiable`: whether the proof used this assumption.
  [[nodiscard]] bool failed(int assumption) const;

  /// From now on, keeps the learnt clauses of at most `size` literals for `take_learnt`.
  void keep_learnt(int size);
  /// Those clauses, and the literals found to be always true, since the last call.
  [[nodiscard]] std::vector<std::vector<int>> take_learnt();

 private:
  struct Backend;
  std::unique_ptr<Backend> backend_;
  int variables_ = truth;
};

}  // namespace pbnobs::detail
