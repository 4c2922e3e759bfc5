#include "io/syntax/overlap.hpp"

#include "model/circuit_solver.hpp"

namespace pbnobs::detail {

std::optional<bool> OverlapCheck::overlap(Expr a, Expr b) {
  const Expr both = draft_.graph().conjunction(a, b);
  if (both.is_constant()) return both == Expr::constant(true);
  std::vector<std::uint32_t> regulators;
  const Program condition = cutter_.cut({&both, 1}, regulators);
  meter_.spend(1 + condition.gates.size());
  constexpr int conflicts = 10'000;
  const auto holds = can_be_true(condition, conflicts, budget_);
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
