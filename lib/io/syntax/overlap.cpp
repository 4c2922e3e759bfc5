#include "io/syntax/overlap.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "model/circuit_solver.hpp"

namespace pbnobs::detail {
namespace {

/// Makes the program false wherever it has a node above one threshold but below a lower one.
/// `variables` has the ascending variables of its inputs.
void keep_to_real_levels(Program& program, const std::vector<std::uint32_t>& variables) {
  const auto node_of = [&](std::uint32_t input) { return Threshold::of(variables[input]).node; };
  const auto both = [&](Expr a, Expr b) {
    program.gates.push_back({Gate::Kind::conjunction, a, b});
    return Expr::of_gate(program.inputs + static_cast<std::uint32_t>(program.gates.size()));
  };
  std::vector<std::uint32_t> inputs(variables.size());
  std::iota(inputs.begin(), inputs.end(), 0U);
  std::ranges::sort(inputs, {},
                    [&](std::uint32_t input) { return std::pair(node_of(input), input); });
  for (std::size_t i = 1; i < inputs.size(); ++i) {
    if (node_of(inputs[i - 1]) != node_of(inputs[i])) continue;
    const Expr unreal = both(Expr::of_gate(1 + inputs[i]), !Expr::of_gate(1 + inputs[i - 1]));
    program.result = both(program.result, !unreal);
  }
}

}  // namespace

std::optional<bool> OverlapCheck::overlap(Expr a, Expr b) {
  const Expr both = draft_.graph().conjunction(a, b);
  if (both.is_constant()) return both == Expr::constant(true);
  std::vector<std::uint32_t> regulators;
  Program condition = cutter_.cut({&both, 1}, regulators);
  if (draft_.has_levels()) keep_to_real_levels(condition, regulators);
  meter_.spend(1 + condition.gates.size());
  constexpr int conflicts = 10'000;
  const auto holds = can_be_true(condition, conflicts, budget_);
  if (!holds) meter_.spend(Meter::free_work);
  return holds;
}

void OverlapCheck::run(Expr off, Expr on, const std::string& owner, Position at) {
  run(std::array{off, on}, owner, at);
}

void OverlapCheck::run(std::span<const Expr> terms, const std::string& owner, Position at) {
  for (std::size_t high = 1; high < terms.size(); ++high) {
    for (std::size_t low = 0; low < high; ++low) {
      const auto clash = overlap(terms[low], terms[high]);
      if (clash == false) continue;
      const std::string both = owner + " has terms for level " + std::to_string(low) +
                               " and for level " + std::to_string(high) + " that ";
      if (clash) throw Error(both + "can hold at once", draft_.place(at));
      draft_.warn(both + "may overlap; where they do, the default level loses" +
                      (terms.size() > 2 ? ", or else the lower one" : ""),
                  at);
    }
  }
}

}  // namespace pbnobs::detail
