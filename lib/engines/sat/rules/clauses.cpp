#include "engines/sat/rules/clauses.hpp"

#include <algorithm>
#include <cstdlib>

namespace pbnobs::detail {
namespace {

/// The variable that stands for this input of the rule as written.
int variable_of(const Function& function, std::uint32_t input) {
  return 2 +
         static_cast<int>(std::ranges::lower_bound(function.used, input) - function.used.begin());
}

}  // namespace

void encode_gates(Function& function) {
  const Program& program = function.program;
  auto& out = function.clauses;
  if (program.result.is_constant()) {
    out = {program.result.negated() ? 1 : -1, 0};
    return;
  }
  const std::uint32_t first = 1 + program.inputs;
  const auto gate_at = [&](Expr e) -> const Gate& { return program.gates[e.gate() - first]; };
  std::vector<std::uint32_t> uses(first + program.gates.size());
  for (const Gate& gate : program.gates) {
    for (const Expr e : {gate.left, gate.right}) {
      uses[e.gate()] += gate.kind == Gate::Kind::conjunction && !e.negated() ? 1U : 2U;
    }
  }
  const auto absorbed = [&](Expr e) {
    return e.gate() >= first && uses[e.gate()] == 1 && gate_at(e).kind == Gate::Kind::conjunction;
  };
  std::vector<int> variables(uses.size());
  for (std::uint32_t slot = 1; slot < first; ++slot) variables[slot] = static_cast<int>(slot + 1);
  const auto literal = [&](Expr e) { return variables[e.gate()] * (e.negated() ? -1 : 1); };

  for (std::uint32_t slot = first; slot < uses.size(); ++slot) {
    const Expr self = Expr::of_gate(slot);
    if (absorbed(self)) continue;
    const int y = variables[slot] = static_cast<int>(first) + ++function.extras;
    const Gate& gate = gate_at(self);
    if (gate.kind == Gate::Kind::parity) {
      const int a = literal(gate.left);
      const int b = literal(gate.right);
      out.insert(out.end(), {-y, a, b, 0, -y, -a, -b, 0, y, -a, b, 0, y, a, -b, 0});
      continue;
    }
    std::vector<int> wide{y};
    for (std::vector<Expr> stack{gate.left, gate.right}; !stack.empty();) {
      const Expr e = stack.back();
      stack.pop_back();
      if (absorbed(e)) {
        stack.insert(stack.end(), {gate_at(e).left, gate_at(e).right});
      } else {
        out.insert(out.end(), {-y, literal(e), 0});
        wide.push_back(-literal(e));
      }
    }
    out.insert(out.end(), wide.begin(), wide.end());
    out.push_back(0);
  }
  const int result = literal(program.result);
  out.insert(out.end(), {-1, result, 0, 1, -result, 0});
}

void encode_cubes(Function& function, const std::vector<Cube>& cubes, int value) {
  for (const Cube& cube : cubes) {
    for (const int literal : cube) {
      const int variable = variable_of(function, static_cast<std::uint32_t>(std::abs(literal) - 1));
      function.clauses.push_back(literal < 0 ? variable : -variable);
    }
    function.clauses.insert(function.clauses.end(), {value, 0});
  }
}

void Function::add_to(Solver& solver, std::vector<int>& literals, std::vector<int>& guards) const {
  for (int i = 0; i < extras; ++i) literals.push_back(solver.new_variable());
  const std::size_t size = guards.size();
  for (const int local : clauses) {
    if (local == 0) {
      solver.add(guards);
      guards.resize(size);
    } else {
      const int literal = literals[static_cast<std::size_t>(std::abs(local))];
      guards.push_back(local < 0 ? -literal : literal);
    }
  }
}

}  // namespace pbnobs::detail
