#include "model/circuit_solver.hpp"

#include <algorithm>
#include <array>

namespace pbnobs::detail {

CircuitSolver::CircuitSolver(const ExpressionGraph& graph, const Budget& budget)
    : Solver(budget), graph_(&graph), budget_(&budget), literals_{-truth} {}

int CircuitSolver::known(Expr expr) const {
  return expr.negated() ? -literals_[expr.gate()] : literals_[expr.gate()];
}

int CircuitSolver::literal(Expr expr) {
  literals_.resize(graph_->size());
  std::vector<std::uint32_t> stack{expr.gate()};
  while (!stack.empty()) {
    budget_->check();
    const std::uint32_t top = stack.back();
    const Gate& gate = (*graph_)[top];
    if (literals_[top] != 0) {
      stack.pop_back();
    } else if (!gate.has_operands()) {
      literals_[top] = new_variable();
    } else if (const int a = known(gate.left), b = known(gate.right); a == 0 || b == 0) {
      stack.push_back(a == 0 ? gate.left.gate() : gate.right.gate());
    } else if (const int y = literals_[top] = new_variable(); gate.kind == Gate::Kind::parity) {
      add_parity(y, a, b);
    } else {
      add({-y, a});
      add({-y, b});
      add({y, -a, -b});
    }
  }
  return known(expr);
}

std::optional<bool> can_be_true(const Program& program, int conflicts,
                                std::optional<Budget>& budget) {
  constexpr std::size_t most_tabulated = 12;
  if (program.inputs <= most_tabulated)
    return std::ranges::any_of(program.truth_table(), [](auto word) { return word != 0; });
  // One solver for all the rules of a network would take longer with each.
  ExpressionGraph own;
  const Expr root = program.copy_into(own);
  CircuitSolver solver(own, budget ? *budget : budget.emplace());
  const auto result = solver.solve(std::array{solver.literal(root)}, conflicts);
  if (result == Solver::Result::unknown) return std::nullopt;
  return result == Solver::Result::satisfiable;
}

}  // namespace pbnobs::detail
