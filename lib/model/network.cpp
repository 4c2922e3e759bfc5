#include <utility>

#include <pbnobs/error.hpp>
#include <pbnobs/network.hpp>

#include "model/levels.hpp"
#include "model/names.hpp"
#include "support/sets.hpp"

namespace pbnobs {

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

bool Network::has_levels() const { return model_->has_levels(); }

Level Network::top_level(NodeId node) const {
  if (index(node) >= node_count()) throw Error("the network has no such node");
  return model_->top(index(node));
}

NodeSet Network::inputs() const {
  NodeSet set(node_count());
  for (std::uint32_t node = 0; node < set.size(); ++node) {
    bool keeps_level = true;
    model_->for_each_live_rule(node, [&](const detail::Rule& rule) {
      for (Level level = 1; level <= model_->top(node); ++level) {
        const detail::Expr condition = model_->condition(rule, level);
        const detail::Gate& gate = model_->graph[condition.gate()];
        keeps_level &= gate.kind == detail::Gate::Kind::variable && !condition.negated() &&
                       gate.variable() == detail::Threshold{node, level}.variable();
      }
    });
    set[node] = keeps_level;
  }
  return set;
}

FixedValues Network::constants() const {
  detail::require_boolean(*model_, "Network::constants");
  FixedValues values;
  for (std::size_t node = 0; node < node_count(); ++node) {
    if (const auto level = detail::constant_level(*model_, node))
      values.emplace_hint(values.end(), detail::node_id(node), *level == 1);
  }
  return values;
}

State Network::next(const State& state, const Switching& switching) const {
  std::vector<Level> levels = detail::levels_of(*model_, state);
  detail::Evaluation now(*model_);
  now.set_state(levels);
  for (std::size_t node = 0; node < node_count(); ++node) {
    levels[node] =
        detail::one_step_towards(levels[node], now.target(node, model_->fired(node, switching)));
  }
  return detail::state_of(*model_, std::move(levels));
}

std::vector<bool> Network::outputs(const State& state) const {
  detail::Evaluation now(*model_);
  now.set_state(detail::levels_of(*model_, state));
  std::vector<bool> result;
  for (const auto output : model_->outputs) result.push_back(now.holds(output));
  return result;
}

}  // namespace pbnobs
