#include "engines/sat/fates/ranges.hpp"

#include <algorithm>

#include "engines/sat/rules/clauses.hpp"

namespace pbnobs::detail {
namespace {

/// Whether something can be 0, and whether it can be 1.
using Range = std::array<Expr, 2>;

/// Evaluates a circuit on ranges. Variable 2i + b of the graph says that input i may be b.
struct RangeLogic {
  ExpressionGraph& graph;

  [[nodiscard]] Range input(std::uint32_t i) const {
    return {graph.variable(2 * i), graph.variable(2 * i + 1)};
  }
  static Range negated_if(const Range& a, bool flip) { return flip ? Range{a[1], a[0]} : a; }
  [[nodiscard]] Range conjunction(const Range& a, const Range& b) const {
    return {graph.disjunction(a[0], b[0]), graph.conjunction(a[1], b[1])};
  }
  [[nodiscard]] Range parity(const Range& a, const Range& b) const {
    return choice(a, negated_if(b, true), b);
  }
  [[nodiscard]] Range choice(const Range& x, const Range& high, const Range& low) const {
    const auto can = [&](std::size_t b) {
      return graph.disjunction(graph.conjunction(x[1], high[b]), graph.conjunction(x[0], low[b]));
    };
    return {can(0), can(1)};
  }
};

constexpr Range always_false{Expr::constant(true), Expr::constant(false)};

Range range_of(const Program& program, RangeLogic logic) {
  std::vector<Range> slots{always_false};
  for (std::uint32_t i = 0; i < program.inputs; ++i) slots.push_back(logic.input(i));
  return program.run(slots, logic);
}

Range range_of(const Decisions& diagram, RangeLogic logic) {
  std::vector<Range> ranges{always_false};
  const auto range = [&](Expr e) { return RangeLogic::negated_if(ranges[e.gate()], e.negated()); };
  for (const DiagramNode& node : diagram.nodes) {
    const Range x = RangeLogic::negated_if(logic.input(node.variable), node.negated);
    const Range low = range(node.low);
    const Range high = range(node.high);
    // If low implies high, the node is low | (x & high), and x is read with one sign only.
    ranges.push_back(
        node.monotone
            ? Range{logic.graph.disjunction(high[0], logic.graph.conjunction(x[0], low[0])),
                    logic.graph.disjunction(low[1], logic.graph.conjunction(x[1], high[1]))}
            : logic.choice(x, high, low));
  }
  return range(diagram.result);
}

/// How a circuit reads each of its slots: by an even and by an odd number of negations, and how
/// often.
struct Use {
  std::array<bool, 2> signs{};
  std::uint32_t count = 0;
};

std::vector<Use> uses_in(const Program& program) {
  const std::size_t first = 1 + program.inputs;
  std::vector<Use> uses(first + program.gates.size());
  uses[program.result.gate()].signs[program.result.negated() ? 1 : 0] = true;
  for (std::size_t g = program.gates.size(); g-- > 0;) {
    const Gate& gate = program.gates[g];
    for (const Expr operand : {gate.left, gate.right}) {
      Use& use = uses[operand.gate()];
      ++use.count;
      for (const std::size_t sign : {0U, 1U}) {
        use.signs[sign] |= gate.kind == Gate::Kind::parity ||
                           uses[first + g].signs[sign ^ (operand.negated() ? 1U : 0U)];
      }
    }
  }
  return uses;
}

}  // namespace

std::vector<std::array<bool, 2>> signs_of_inputs(const Program& program) {
  const std::vector<Use> uses = uses_in(program);
  std::vector<std::array<bool, 2>> signs(program.inputs);
  for (std::size_t i = 0; i < signs.size(); ++i) signs[i] = uses[1 + i].signs;
  return signs;
}

RuleRange::RuleRange(const Function& rule, const Budget& budget) : budget_(budget) {
  const Program& program = rule.program;
  const std::vector<Use> uses = uses_in(program);
  const auto inputs = std::span(uses).subspan(1, program.inputs);
  if (std::ranges::none_of(inputs, [](const Use& use) { return use.signs[0] && use.signs[1]; })) {
    // The rule can be 1 if it is 1 where every activator that may be on is on, and every inhibitor
    // that may be off is off. So its own clauses serve.
    for (const bool value : {false, true}) {
      Test& test = tests_[value] = {&rule, {}, !value};
      for (std::uint32_t i = 0; i < program.inputs; ++i) {
        const bool helpful = inputs[i].signs[0] == value;
        test.operands.push_back({i, helpful, !helpful});
      }
    }
    return;
  }
  ExpressionGraph graph;
  exact_ = std::ranges::all_of(uses, [](const Use& use) { return use.count <= 1; });
  const auto diagram = exact_ ? std::nullopt : decisions_of(program, budget);
  exact_ |= diagram.has_value();
  keep_tests(graph, diagram ? range_of(*diagram, {graph}) : range_of(program, {graph}));
  if (exact_) return;
  Solver& solver = solver_.emplace(budget);
  variables_.resize(2 + program.inputs);
  for (int& variable : variables_) variable = solver.new_variable();
  std::vector<int> literals = variables_;
  std::vector<int> clause;
  rule.add_to(solver, literals, clause);
}

void RuleRange::keep_tests(const ExpressionGraph& graph, std::array<Expr, 2> can) {
  // A small test gets clauses with no variables of their own, which propagate best.
  constexpr std::size_t small_test = 40;
  ProgramCutter cutter(graph);
  std::vector<std::uint32_t> variables;
  for (const bool value : {false, true}) {
    Function& own = own_[value];
    own.program = cutter.cut({&can[value], 1}, variables);
    if (own.program.gates.size() <= small_test) {
      own = simplify(Program(own.program), Care::quick, budget_);
    } else {
      for (std::uint32_t i = 0; i < own.program.inputs; ++i) own.used.push_back(i);
      encode_gates(own);
    }
    tests_[value].function = &own;
    for (const auto i : own.used)
      tests_[value].operands.push_back({variables[i] / 2, variables[i] % 2 == 1, false});
  }
}

void RuleRange::add_to(Solver& solver, int can, bool value, std::span<const Signal> regulators,
                       const std::vector<std::array<int, 2>>& may) const {
  const Test& test = tests_[value];
  std::vector<int> literals{0, test.negated ? -can : can};
  for (const auto& [input, of, negated] : test.operands)
    literals.push_back(may[regulators[input]][of] * (negated ? -1 : 1));
  std::vector<int> clause;
  test.function->add_to(solver, literals, clause);
}

bool RuleRange::passes(const Test& test, std::span<const Signal> regulators,
                       const Subspace& space) {
  slots_.assign(1, 0);
  for (const auto& [input, of, negated] : test.operands)
    slots_.push_back(space.may[of][regulators[input]] != negated ? 1 : 0);
  return ((test.function->program.run(slots_) & 1U) != 0) != test.negated;
}

bool RuleRange::can_be(bool value, std::span<const Signal> regulators, const Subspace& space) {
  if (!passes(tests_[value], regulators, space)) return false;
  if (!solver_) return true;
  std::vector<int> assumptions{value ? variables_[1] : -variables_[1]};
  for (std::size_t i = 0; i < regulators.size(); ++i) {
    if (!space.is_free(regulators[i]))
      assumptions.push_back(variables_[2 + i] * (space.may[1][regulators[i]] ? 1 : -1));
  }
  return solver_->solve(assumptions) == Solver::Result::satisfiable;
}

std::vector<Literal> RuleRange::cause(bool value, std::span<const Signal> regulators,
                                      Subspace space) {
  for (std::size_t i = 0; i < regulators.size(); ++i) {
    const bool on = solver_.value().value(variables_[2 + i]);
    space.may[0][regulators[i]] = !on;
    space.may[1][regulators[i]] = on;
  }
  std::vector<Literal> needed;
  for (const Signal node : regulators) {
    budget_.check();
    const bool on = space.may[1][node];
    space.may[!on].set(node);
    if (!passes(tests_[!value], regulators, space)) continue;
    space.may[!on].reset(node);
    needed.push_back({node, on});
  }
  return needed;
}

}  // namespace pbnobs::detail
