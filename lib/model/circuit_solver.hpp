#pragma once

#include <vector>

#include "model/program.hpp"
#include "support/solver.hpp"

namespace pbnobs::detail {

/// Puts the gates of a graph into a solver as they are asked for (Tseitin's encoding).
/// The graph may grow between calls.
class CircuitSolver : public Solver {
 public:
  CircuitSolver(const ExpressionGraph& graph, const Budget& budget);

  [[nodiscard]] int literal(Expr expr);
  /// After `satisfiable`, for a variable or a constant. A variable that was never used is false.
  [[nodiscard]] bool is_true(Expr variable) const {
    const int found = variable.gate() < literals_.size() ? known(variable) : 0;
    return found == 0 ? variable.negated() : value(found);
  }

 private:
  [[nodiscard]] int known(Expr expr) const;

  const ExpressionGraph* graph_;
  const Budget* budget_;
  std::vector<int> literals_;  // 0 until encoded
};

/// Whether some input makes `program` true; nothing if a solver needs more than `conflicts` to
/// tell. The solver's `budget` is started only if one is needed.
[[nodiscard]] std::optional<bool> can_be_true(const Program& program, int conflicts,
                                              std::optional<Budget>& budget);

}  // namespace pbnobs::detail
