#include "engines/sat/function.hpp"

#include <algorithm>
#include <cstdlib>
#include <optional>

#include "engines/sat/diagram.hpp"

namespace pbnobs::detail {
namespace {

/// A diagram can explode, so it gets work in proportion to the rule; its recursion is as deep as
/// there are inputs.
constexpr std::uint32_t most_diagram_inputs = 128;
constexpr std::size_t free_diagram_steps = 1000, diagram_steps_per_gate = 20;
/// Clauses from cubes propagate better than those from gates, until they are many more.
constexpr std::size_t free_cubes = 8, cubes_per_gate = 2, most_cubes_ever = 200;

Expr add_to(ExpressionGraph& graph, const Program& program) {
  std::vector<Expr> slots{Expr::constant(false)};
  for (std::uint32_t i = 0; i < program.inputs; ++i) slots.push_back(graph.variable(i));
  return program.run(slots, graph);
}

Expr sum_of(ExpressionGraph& graph, const std::vector<Cube>& cubes) {
  Expr sum = Expr::constant(false);
  for (const Cube& cube : cubes) {
    Expr product = Expr::constant(true);
    for (const int literal : cube) {
      const Expr x = graph.variable(static_cast<std::uint32_t>(std::abs(literal) - 1));
      product = graph.conjunction(product, x.negated_if(literal < 0));
    }
    sum = graph.disjunction(sum, product);
  }
  return sum;
}

/// Tseitin's encoding, with each tree of AND gates as one wide gate.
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

/// One clause for each cube: no extra variables, and better propagation.
void encode_cubes(Function& function, const std::vector<Cube>& cubes, int value) {
  for (const Cube& cube : cubes) {
    for (const int literal : cube) {
      const auto input = std::lower_bound(function.used.begin(), function.used.end(),
                                          static_cast<std::uint32_t>(std::abs(literal) - 1));
      const int variable = 2 + static_cast<int>(input - function.used.begin());
      function.clauses.push_back(literal < 0 ? variable : -variable);
    }
    function.clauses.insert(function.clauses.end(), {value, 0});
  }
}

}  // namespace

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

Function simplify(const Program& written) {
  Function function;
  ExpressionGraph graph;
  const Expr root = add_to(graph, written);
  ProgramCutter cutter(graph);
  function.program = cutter.cut({&root, 1}, function.used);
  const auto consider = [&](Expr form) {
    std::vector<std::uint32_t> used;
    Program program = cutter.cut({&form, 1}, used);
    if (std::pair(used.size(), program.gates.size()) <=
        std::pair(function.used.size(), function.program.gates.size())) {
      function.program = std::move(program);
      function.used = std::move(used);
    }
  };

  std::optional<Diagram> diagram;
  if (written.inputs <= most_diagram_inputs) {
    diagram = Diagram::of(graph, root,
                          free_diagram_steps + diagram_steps_per_gate * written.gates.size());
  }
  if (diagram) {
    consider(diagram->circuit(graph));
    const std::size_t most_cubes =
        std::min(free_cubes + cubes_per_gate * function.program.gates.size(), most_cubes_ever);
    const auto on = diagram->cubes(true, most_cubes);
    const auto off = diagram->cubes(false, most_cubes);
    if (on) consider(sum_of(graph, *on));
    if (off) consider(!sum_of(graph, *off));
    if (on && off) {
      encode_cubes(function, *on, 1);
      encode_cubes(function, *off, -1);
      return function;
    }
  }
  encode_gates(function);
  return function;
}

}  // namespace pbnobs::detail
