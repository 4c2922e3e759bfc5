// Finds a short form of a rule, since it will be copied into the solver at every step. The rule's
// decision diagram drops idle regulators, and gives a circuit and two sums of products. The
// smallest of those is kept.

#include "engines/sat/rules/function.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <functional>
#include <numeric>
#include <optional>

#include "engines/sat/rules/clauses.hpp"
#include "engines/sat/rules/diagram.hpp"
#include "support/ablation.hpp"

namespace pbnobs::detail {
namespace {

/// A diagram can grow exponentially, so its work is capped in proportion to the rule. The inputs
/// are capped too, as the recursion goes one level deeper for each.
constexpr std::uint32_t most_diagram_inputs = 128;
constexpr std::size_t free_diagram_steps = 1000, diagram_steps_per_gate = 20;
constexpr std::size_t thorough_steps_per_gate = 200, sifting_work_per_gate = 1000;
/// The order of the inputs makes little difference to a rule or a diagram as small as this.
constexpr std::size_t few_gates = 40, few_decisions = 20;
/// Clauses from cubes propagate best, until they are many more than the gates.
constexpr std::size_t free_cubes = 8, cubes_per_gate = 2, most_cubes_ever = 200;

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

Expr circuit_of(ExpressionGraph& graph, const Decisions& decisions) {
  std::vector<Expr> images{Expr::constant(false)};
  const auto image = [&](Expr e) { return images[e.gate()].negated_if(e.negated()); };
  for (const DiagramNode& node : decisions.nodes) {
    const Expr x = graph.variable(node.variable).negated_if(node.negated);
    images.push_back(
        node.monotone ? graph.disjunction(image(node.low), graph.conjunction(x, image(node.high)))
                      : graph.choice(x, image(node.high), image(node.low)));
  }
  return image(decisions.result);
}

/// Tools write a sum of products in the order of their own diagram, as a & (b & (c & d)). So the
/// inputs are ranked by the mean depth of the gates that read them.
std::vector<std::uint32_t> written_order(const Program& program,
                                         std::vector<std::uint32_t> inputs) {
  const std::size_t first = 1 + program.inputs;
  std::vector<double> depths(first + program.gates.size());
  std::vector<double> sums(first);
  std::vector<double> reads(first);
  for (std::size_t g = 0; g < program.gates.size(); ++g) {
    const std::array operands{program.gates[g].left.gate(), program.gates[g].right.gate()};
    depths[first + g] = 1 + std::max(depths[operands[0]], depths[operands[1]]);
    for (const std::size_t slot : operands) {
      if (slot >= first) continue;
      sums[slot] += depths[first + g];
      ++reads[slot];
    }
  }
  std::ranges::stable_sort(inputs, std::greater(), [&](std::uint32_t input) {
    return sums[1 + input] / std::max(1.0, reads[1 + input]);
  });
  return inputs;
}

std::optional<Diagram> diagram_of(const Program& written, const ExpressionGraph& graph, Expr root,
                                  Care care, const Budget& budget) {
  if (written.inputs > most_diagram_inputs || !is_on("diagrams")) return {};
  const auto steps = [&](std::size_t per_gate) {
    return free_diagram_steps + per_gate * written.gates.size();
  };
  std::vector<std::uint32_t> inputs(written.inputs);
  std::iota(inputs.begin(), inputs.end(), 0U);
  if (written.gates.size() > few_gates && is_on("written order")) {
    const auto per_gate = care == Care::thorough ? thorough_steps_per_gate : diagram_steps_per_gate;
    if (auto diagram =
            Diagram::of(graph, root, written_order(written, inputs), steps(per_gate), budget))
      return diagram;
  }
  return Diagram::of(graph, root, std::move(inputs), steps(diagram_steps_per_gate), budget);
}

/// Reorders the diagram first, unless it is small already.
Decisions few_decisions_of(Diagram& diagram, const Program& written) {
  Decisions decisions = diagram.decisions();
  if (decisions.nodes.size() <= few_decisions || !is_on("sifting")) return decisions;
  diagram = diagram.reordered(sifting_work_per_gate * written.gates.size());
  return diagram.decisions();
}

}  // namespace

std::optional<Decisions> decisions_of(const Program& program, const Budget& budget) {
  ExpressionGraph graph;
  const Expr root = program.copy_into(graph);
  auto diagram = diagram_of(program, graph, root, Care::thorough, budget);
  return diagram ? std::optional(few_decisions_of(*diagram, program)) : std::nullopt;
}

Function simplify(const Program& written, Care care, const Budget& budget) {
  Function function;
  ExpressionGraph graph;
  const Expr root = written.copy_into(graph);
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

  auto diagram = diagram_of(written, graph, root, care, budget);
  if (!diagram) {
    encode_gates(function);
    return function;
  }
  const Decisions decisions = few_decisions_of(*diagram, written);
  consider(circuit_of(graph, decisions));
  const std::size_t most_cubes =
      std::min(free_cubes + cubes_per_gate * function.program.gates.size(), most_cubes_ever);
  const auto on = diagram->cubes(true, most_cubes);
  const auto off = diagram->cubes(false, most_cubes);
  if (on) consider(sum_of(graph, *on));
  if (off) consider(!sum_of(graph, *off));
  if (on && off && (decisions.nodes.empty() || is_on("cube clauses"))) {
    encode_cubes(function, *on, 1);
    encode_cubes(function, *off, -1);
  } else {
    encode_gates(function);
  }
  return function;
}

}  // namespace pbnobs::detail
