#include "verify/fates/images.hpp"

#include <algorithm>
#include <stdexcept>

#include "support/sets.hpp"
#include "verify/question/diagram.hpp"

namespace pbnobs::detail::audit {
namespace {

Rails negated_if(Rails rails, bool flip) { return flip ? Rails{rails[1], rails[0]} : rails; }

Rails rails_of_node(ExpressionGraph& into, std::uint32_t node) {
  return {into.variable(2 * node), into.variable(2 * node + 1)};
}

/// The exact rails of a rule. No path of its decision diagram reads a node twice, so the rule can
/// be b if the subspace allows a path to b. Nothing if the diagram is too large.
std::optional<Rails> rails_by_diagram(Expr rule, ProgramCutter& cutter, ExpressionGraph& into,
                                      const Budget& budget) {
  std::vector<std::uint32_t> nodes;
  const auto diagram = diagram_of(cutter.cut({&rule, 1}, nodes), budget);
  if (!diagram) return std::nullopt;
  const Rails zero{Expr::constant(true), Expr::constant(false)};
  return diagram->fold(zero, negated_if(zero, true),
                       [&](const auto& branch, Rails low, Rails high) {
                         const Rails may = rails_of_node(into, nodes[branch.input]);
                         const auto can_be = [&](bool value) {
                           const Expr by_low = into.conjunction(may[0], low[value]);
                           return into.disjunction(by_low, into.conjunction(may[1], high[value]));
                         };
                         return Rails{can_be(false), can_be(true)};
                       });
}

/// Three-valued evaluation of every gate.
std::vector<Rails> three_valued(const ExpressionGraph& graph, ExpressionGraph& into,
                                const Budget& budget) {
  std::vector<Rails> rails{{Expr::constant(true), Expr::constant(false)}};
  for (std::size_t g = 1; g < graph.size(); ++g) {
    budget.check();
    const Gate& gate = graph[g];
    if (!gate.has_operands()) {
      rails.push_back(rails_of_node(into, gate.variable()));
      continue;
    }
    const Rails a = negated_if(rails[gate.left.gate()], gate.left.negated());
    const Rails b = negated_if(rails[gate.right.gate()], gate.right.negated());
    const auto sum_can_be = [&](bool value) {
      const Expr from_zero = into.conjunction(a[0], b[value]);
      return into.disjunction(from_zero, into.conjunction(a[1], b[!value]));
    };
    rails.push_back(gate.kind == Gate::Kind::parity
                        ? Rails{sum_can_be(false), sum_can_be(true)}
                        : Rails{into.disjunction(a[0], b[0]), into.conjunction(a[1], b[1])});
  }
  return rails;
}

/// The paths from the top of a rule down to a gate.
struct Paths {
  /// Counted up to 2.
  int count = 0;
  /// Whether one passes an even number of negations, and whether one passes an odd number. A path
  /// through an XOR counts as both.
  std::array<bool, 2> signs{};
};

/// Whether some node stands more than once and with both signs. If none does, the free nodes of one
/// sign can all be pushed towards the wanted value, and the rest are chosen independently.
bool has_mixed_node(const ExpressionGraph& graph, std::span<const std::uint32_t> cone,
                    std::uint32_t top, std::vector<Paths>& paths) {
  for (const auto g : cone) paths[g] = {};
  paths[top] = {1, {true, false}};
  for (std::size_t i = cone.size(); i-- > 0;) {
    const Gate& gate = graph[cone[i]];
    const Paths above = paths[cone[i]];
    if (!gate.has_operands()) {
      if (above.count > 1 && above.signs[0] && above.signs[1]) return true;
      continue;
    }
    for (const Expr operand : {gate.left, gate.right}) {
      Paths& below = paths[operand.gate()];
      below.count = std::min(2, below.count + above.count);
      for (const bool odd : {false, true})
        below.signs[odd] |=
            gate.kind == Gate::Kind::parity || above.signs[odd != operand.negated()];
    }
  }
  return false;
}

}  // namespace

Images::Images(const Rulebook& book, const Budget& budget)
    : book_(book), budget_(budget), scratch_(book.nodes) {
  for (std::uint32_t node = 0; node < book.nodes; ++node) {
    for (const auto& version : book.versions(node)) {
      for (const Expr rule : version) images_.try_emplace(rule.gate());
    }
  }
  const std::vector<Rails> rough = three_valued(book.graph, graph_, budget);
  ConeFinder finder(book.graph);
  ProgramCutter rules(book.graph);
  std::vector<Paths> paths(book.graph.size());
  for (auto& [top, image] : images_) {
    budget.check();
    const Expr rule = Expr::of_gate(top);
    const auto cone = finder.cone(rule);
    for (const auto g : cone) {
      if (!book.graph[g].has_operands()) image.regulators.push_back(book.graph[g].variable());
    }
    image.rails = rough[top];
    const bool mixed = has_mixed_node(book.graph, cone, top, paths);
    // Some tools write a threshold as thousands of terms. Its diagram is far smaller than that.
    constexpr std::size_t wordy = 32;
    if (!mixed && cone.size() <= wordy * image.regulators.size()) continue;
    const auto rails = rails_by_diagram(rule, rules, graph_, budget);
    image.exact = !mixed || rails.has_value();
    image.rails = rails.value_or(image.rails);
  }
  ProgramCutter cutter(graph_);
  for (auto& [top, image] : images_) {
    budget.check();
    for (const bool value : {false, true})
      image.programs[value] = cutter.cut({&image.rails[value], 1}, image.inputs[value]);
  }
}

Rails Images::rails(Expr rule) const { return negated_if(of(rule).rails, rule.negated()); }

bool Images::can_be(Expr rule, bool value, const Subspace& space) {
  budget_.check();
  const Image& image = of(rule);
  const bool of_gate = value != rule.negated();
  slots_.assign(1, 0);
  for (const auto variable : image.inputs[of_gate])
    slots_.push_back(space.may_be(variable / 2, variable % 2 == 1) ? 1 : 0);
  if ((image.programs[of_gate].run(slots_) & 1U) == 0) return false;
  return image.exact || solve(rule, value, space);
}

bool Images::solve(Expr rule, bool value, const Subspace& space) {
  CircuitSolver& solver = solver_ ? *solver_ : solver_.emplace(book_.graph, budget_);
  std::vector<int> assumptions{solver.literal(rule.negated_if(!value))};
  for (const auto node : of(rule).regulators) {
    if (!space.is_free(node))
      assumptions.push_back(
          solver.literal(book_.variables[node].negated_if(space.may_be(node, false))));
  }
  return solver.solve(assumptions) == Solver::Result::satisfiable;
}

void Images::keep_needed(std::span<const Expr> rules, bool value, std::span<const NodeValue> values,
                         std::vector<NodeValue>& kept) {
  for (const NodeValue each : values) scratch_.release(each.node);
  if (values.empty() ||
      std::ranges::none_of(rules, [&](Expr rule) { return can_be(rule, !value, scratch_); }))
    return;
  for (const NodeValue each : values) scratch_.fix(each);
  if (values.size() == 1) return kept.push_back(values[0]);
  // Halving takes few tries where a wide rule needs few of its regulators.
  keep_needed(rules, value, values.first(values.size() / 2), kept);
  keep_needed(rules, value, values.subspan(values.size() / 2), kept);
}

std::vector<NodeValue> Images::needed(std::span<const Expr> rules, bool value,
                                      const std::vector<NodeValue>& values) {
  for (const NodeValue each : values) scratch_.fix(each);
  std::vector<NodeValue> kept;
  keep_needed(rules, value, values, kept);
  for (const NodeValue each : kept) scratch_.release(each.node);
  return kept;
}

std::vector<NodeValue> Images::reasons(std::span<const Expr> rules, bool value,
                                       const Subspace& space, const Subspace& outer) {
  std::vector<std::uint32_t> regulators;
  for (const Expr rule : rules)
    regulators.insert(regulators.end(), of(rule).regulators.begin(), of(rule).regulators.end());
  sort_unique(regulators);
  std::vector<NodeValue> values;
  for (const bool free_outside : {true, false}) {
    for (const auto node : regulators) {
      if (!space.is_free(node) && outer.is_free(node) == free_outside)
        values.push_back(space.fixed(node));
    }
  }
  return needed(rules, value, values);
}

std::vector<NodeValue> Images::cause(Expr rule, bool value, const Subspace& space) {
  if (!solve(rule, value, space))
    throw std::logic_error("a rule lacks the value whose cause is asked for");
  std::vector<NodeValue> state;
  for (const auto node : of(rule).regulators)
    state.push_back({node, solver_.value().is_true(book_.variables[node])});
  return needed({&rule, 1}, value, state);
}

}  // namespace pbnobs::detail::audit
