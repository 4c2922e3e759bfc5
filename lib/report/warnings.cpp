// Doubts that arise only when a certain question is put to a model.
#include <algorithm>

#include <pbnobs/report.hpp>

#include "model/circuit_solver.hpp"
#include "report/signs.hpp"
#include "support/sets.hpp"
#include "support/words.hpp"

namespace pbnobs {
namespace {

using namespace detail;

/// Those of `nodes` that no rule can change, however the rules are worded.
std::vector<std::uint32_t> keeping_their_value(const Model& model, const NodeSet& nodes) {
  // A warning is not worth a hard proof.
  constexpr int conflicts = 1000;
  std::optional<Budget> budget;
  ProgramCutter cutter(model.graph);
  std::vector<std::uint32_t> regulators;
  const auto may_change = [&](std::uint32_t node, Expr rule) {
    Program changes = cutter.cut({&rule, 1}, regulators);
    const auto input =
        static_cast<std::uint32_t>(std::ranges::find(regulators, node) - regulators.begin());
    if (input == changes.inputs) return true;
    changes.gates.push_back({Gate::Kind::parity, changes.result, Expr::of_gate(1 + input)});
    changes.result =
        Expr::of_gate(changes.inputs + static_cast<std::uint32_t>(changes.gates.size()));
    return can_be_true(changes, conflicts, budget).value_or(true);
  };
  auto kept = members(nodes);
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
