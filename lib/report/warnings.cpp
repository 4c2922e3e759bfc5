// Doubts that arise only when a certain question is put to a model.
#include <algorithm>
#include <map>

#include <pbnobs/report.hpp>

#include "model/circuit_solver.hpp"
#include "report/signs.hpp"
#include "report/words.hpp"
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
  ExpressionGraph graph;
  ThresholdCopy copy(model, graph);
  ProgramCutter cutter(graph);
  std::vector<std::uint32_t> bits;
  const auto may_change = [&](std::uint32_t node, const Rule& rule) {
    const ByLevel next = copy.next(node, rule);
    static_cast<void>(cutter.cut({next.data(), 1}, bits));
    if (std::ranges::count(bits, copy.first[node]) == 0) return true;
    Expr changes = Expr::constant(false);
    for (Level k = 0; k < model.top(node); ++k)
      changes = graph.disjunction(changes, graph.parity(next[k], copy.at_least(node)[k]));
    return can_be_true(cutter.cut({&changes, 1}, bits), conflicts, budget).value_or(true);
  };
  auto kept = members(nodes);
  std::erase_if(kept, [&](std::uint32_t node) {
    bool changes = false;
    model.for_each_live_rule(
        node, [&](const Rule& rule) { changes = changes || may_change(node, rule); });
    return changes;
  });
  return kept;
}

/// The nodes that look like inputs and are not taken as known, each with the reason.
std::map<std::uint32_t, std::string> unknown_inputs(const Network& network,
                                                    const Question& question,
                                                    const std::vector<NamedNetwork>& models) {
  std::map<std::uint32_t, std::string> doubts;
  const NodeSet fixed = fixed_nodes(network.model(), fixed_of(question));
  // A node that every condition fixes is known in each known variant.
  NodeSet always_fixed(network.node_count());
  if (!question.variants.empty() && question.variant == VariantView::known) always_fixed.flip();
  for (const Variant& variant : question.variants)
    always_fixed &= fixed_nodes(network.model(), condition_of(variant));
  NodeSet shared = ~NodeSet(network.node_count());
  for (const NamedNetwork& each : models) shared &= each.network.inputs();
  for (const auto& [name, own] : models) {
    const std::string where = models.size() > 1 ? " in " + in_quotes(name) : "";
    const NodeSet others = ~(own.inputs() | fixed | always_fixed | phenotypes(own));
    for (const auto node :
         keeping_their_value(substituted(own, fixed_of(question)).model(), others)) {
      doubts.emplace(node, " only keeps its value" + where +
                               ", but it is not an input and so is not taken as known; if you "
                               "set it, give it no rule but itself");
    }
    if (question.variant != VariantView::hidden) continue;
    for (const auto node : members(own.inputs() - shared - fixed))
      doubts.emplace(
          node, " is an input" + where + " but not in every model, so it is not taken as known");
  }
  return doubts;
}

}  // namespace

std::vector<std::string> warnings_about(const Network& network, const Question& question) {
  const std::vector<NamedNetwork> models = models_of(network, question);
  std::vector<std::string> warnings;
  const auto asynchronous = [](const NamedNetwork& each) {
    return each.network.model().from_asynchronous_tool;
  };
  if (!takes_one_reading(question) && std::ranges::any_of(models, asynchronous)) {
    warnings.emplace_back(
        "MaBoSS updates one node at a time, but this answer assumes that all nodes update "
        "together; fates and markers do not depend on the order of updates");
  }
  if (question.inputs != Inputs::known) return warnings;
  constexpr std::size_t most_named = 6;
  const auto doubts = unknown_inputs(network, question, models);
  std::size_t named = 0;
  for (const auto& [node, reason] : doubts) {
    if (named++ < most_named) warnings.push_back(in_quotes(network.node_names()[node]) + reason);
  }
  if (named > most_named)
    warnings.push_back("the same holds for " + std::to_string(named - most_named) + " more");
  return warnings;
}

}  // namespace pbnobs
