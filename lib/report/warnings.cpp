// Doubts that arise only when a certain question is put to a model.
#include <algorithm>
#include <array>

#include <pbnobs/report.hpp>

#include "model/circuit_solver.hpp"
#include "report/signs.hpp"
#include "support/random.hpp"
#include "support/sets.hpp"
#include "support/words.hpp"

namespace pbnobs {
namespace {

using namespace detail;

/// The nodes that change in one of some hundreds of random states. That is nearly every node that
/// can change, so few are left for a solver.
NodeSet seen_to_change(const Model& model) {
  constexpr std::size_t rounds = 4;
  NodeSet changing(model.size());
  std::vector<std::uint64_t> values(model.size());
  std::vector<std::uint64_t> gates;
  for (std::size_t round = 0; round < rounds; ++round) {
    for (std::size_t node = 0; node < values.size(); ++node)
      values[node] = mix(1 + node * rounds + round);
    model.graph.evaluate(values, gates);
    for (const auto node : members(~changing)) {
      for (const Expr rule : model.live_rules(node))
        changing[node] |= word_of(gates, rule) != values[node];
    }
  }
  return changing;
}

/// Those of `nodes` that no rule can change, however the rules are worded.
std::vector<std::uint32_t> keeping_their_value(const Model& model, const NodeSet& nodes) {
  // A warning is not worth a hard proof.
  constexpr int conflicts = 1000;
  const Budget unlimited;
  ProgramCutter cutter(model.graph);
  std::vector<std::uint32_t> regulators;
  const auto may_change = [&](std::uint32_t node, Expr rule) {
    const Program program = cutter.cut({&rule, 1}, regulators);
    ExpressionGraph graph;
    std::vector<Expr> slots(1);
    for (const auto regulator : regulators) slots.push_back(graph.variable(regulator));
    const Expr changes = graph.parity(program.run(slots, graph), graph.variable(node));
    if (changes.is_constant()) return changes.negated();
    CircuitSolver solver(graph, unlimited);
    return solver.solve(std::array{solver.literal(changes)}, conflicts) !=
           Solver::Result::unsatisfiable;
  };
  auto kept = members(nodes - seen_to_change(model));
  std::erase_if(kept, [&](std::uint32_t node) {
    return std::ranges::any_of(model.live_rules(node),
                               [&](Expr rule) { return may_change(node, rule); });
  });
  return kept;
}

}  // namespace

std::vector<std::string> warnings_about(const Network& network, const Question& question) {
  const Model& model = network.model();
  std::vector<std::string> warnings;
  if (model.from_asynchronous_tool && question.goal != Goal::markers) {
    warnings.emplace_back(
        "MaBoSS updates one node at a time, but this answer assumes that all nodes update "
        "together; markers do not depend on the order of updates");
  }
  if (question.inputs != Inputs::known) return warnings;
  constexpr std::size_t most_named = 6;
  const NodeSet others = ~(network.inputs() | fixed_nodes(model, question.fixed));
  const auto kept = keeping_their_value(substituted(network, question.fixed).model(), others);
  for (std::size_t i = 0; i < std::min(kept.size(), most_named); ++i) {
    warnings.push_back(in_quotes(model.names[kept[i]]) +
                       " only keeps its value, but it is not an input and so is not taken as "
                       "known; if you set it, give it no rule but itself");
  }
  if (kept.size() > most_named)
    warnings.push_back("the same holds for " + std::to_string(kept.size() - most_named) + " more");
  return warnings;
}

}  // namespace pbnobs
