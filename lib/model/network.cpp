#include <utility>

#include <pbnobs/error.hpp>
#include <pbnobs/network.hpp>

#include "model/model.hpp"
#include "model/names.hpp"
#include "support/sets.hpp"

namespace pbnobs {
namespace {

std::vector<std::uint64_t> gate_values(const detail::Model& model, const State& state) {
  const auto values = detail::sized(state.values, model, "the state");
  std::vector<std::uint64_t> variables(model.size());
  for (std::size_t i = 0; i < model.size(); ++i) variables[i] = values[i] ? 1 : 0;
  std::vector<std::uint64_t> gates;
  model.graph.evaluate(variables, gates);
  return gates;
}

}  // namespace

Network::Network(std::shared_ptr<const detail::Model> model) : model_(std::move(model)) {}

std::size_t Network::node_count() const { return model_->size(); }
std::size_t Network::subnetwork_count() const { return model_->subnetworks.size(); }
const std::vector<std::string>& Network::node_names() const { return model_->names; }
const std::vector<std::string>& Network::output_names() const { return model_->output_names; }
const std::vector<std::string>& Network::warnings() const { return model_->warnings; }

NodeId Network::node(std::string_view name) const {
  if (const auto found = model_->find(name)) return *found;
  throw Error("'" + std::string(name) + "' is not a node" +
              detail::suggest_names(name, model_->names));
}

NodeSet Network::nodes(const std::vector<std::string>& names) const {
  NodeSet set(node_count());
  for (const std::string& name : names) set.set(index(node(name)));
  return set;
}

std::vector<std::string> Network::names(const NodeSet& nodes) const {
  std::vector<std::string> result;
  for (const auto node : detail::members(detail::sized(nodes, *model_, "the node set"))) {
    result.push_back(model_->names[node]);
  }
  return result;
}

NodeSet Network::inputs() const {
  NodeSet set(node_count());
  for (std::size_t node = 0; node < set.size(); ++node) {
    const auto rules = model_->live_rules(node);
    const detail::Expr rule = rules.size() == 1 ? rules[0] : detail::Expr{};
    const detail::Gate& gate = model_->graph[rule.gate()];
    set[node] =
        gate.kind == detail::Gate::Kind::variable && gate.variable() == node && !rule.negated();
  }
  return set;
}

FixedValues Network::constants() const {
  FixedValues values;
  for (std::size_t node = 0; node < node_count(); ++node) {
    if (const auto rules = model_->live_rules(node); rules.size() == 1 && rules[0].is_constant())
      values.emplace_hint(values.end(), detail::node_id(node), rules[0].negated());
  }
  return values;
}

State Network::next(const State& state, const Switching& switching) const {
  const auto gates = gate_values(*model_, state);
  State result{boost::dynamic_bitset<>(node_count())};
  for (std::size_t node = 0; node < node_count(); ++node) {
    result.values[node] = (detail::word_of(gates, model_->rule(node, switching)) & 1U) != 0;
  }
  return result;
}

std::vector<bool> Network::outputs(const State& state) const {
  const auto gates = gate_values(*model_, state);
  std::vector<bool> result;
  for (const auto output : model_->outputs) {
    result.push_back((detail::word_of(gates, output) & 1U) != 0);
  }
  return result;
}

}  // namespace pbnobs
