#include "io/syntax/overlap.hpp"

#include <algorithm>
#include <array>

#include "model/circuit_solver.hpp"

namespace pbnobs::detail {

std::optional<bool> OverlapCheck::can_hold(const Program& condition) {
  constexpr std::size_t most_tabulated = 12;
  constexpr int conflicts = 10'000;
  const std::size_t inputs = condition.inputs;
  if (inputs <= most_tabulated)
    return std::ranges::any_of(condition.truth_table(), [](auto word) { return word != 0; });
  // One solver for all the nodes would take longer with each.
  ExpressionGraph own;
  std::vector<Expr> slots(1 + inputs);
  for (std::uint32_t i = 0; i < inputs; ++i) slots[1 + i] = own.variable(i);
  const Expr root = condition.run(slots, own);
  CircuitSolver solver(own, budget_ ? *budget_ : budget_.emplace());
  const auto result = solver.solve(std::array{solver.literal(root)}, conflicts);
  if (result == Solver::Result::unknown) return std::nullopt;
  return result == Solver::Result::satisfiable;
}

std::optional<bool> OverlapCheck::overlap(Expr a, Expr b) {
  const Expr both = draft_.graph().conjunction(a, b);
  if (both.is_constant()) return both == Expr::constant(true);
  std::vector<std::uint32_t> regulators;
  const Program condition = cutter_.cut({&both, 1}, regulators);
  meter_.spend(1 + condition.gates.size());
  const auto holds = can_hold(condition);
  if (!holds) meter_.spend(Meter::free_work);
  return holds;
}

void OverlapCheck::run(Expr off, Expr on, const std::string& owner, Position at) {
  const auto clash = overlap(off, on);
  if (clash == false) return;
  const std::string terms = owner + " has terms for level 0 and for level 1 that ";
  if (clash) throw Error(terms + "can hold at once", draft_.place(at));
  draft_.warn(terms + "may overlap; where they do, the default level loses", at);
}

}  // namespace pbnobs::detail
