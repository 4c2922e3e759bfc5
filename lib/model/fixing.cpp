#include <algorithm>

#include <pbnobs/error.hpp>
#include <pbnobs/io.hpp>

#include "model/model.hpp"

namespace pbnobs {
namespace detail {

NodeSet fixed_nodes(const Model& model, const FixedValues& fixed) {
  NodeSet nodes(model.size());
  for (const auto& [node, value] : fixed) {
    if (index(node) >= model.size()) throw Error("a fixed node is not in the model");
    nodes.set(index(node));
  }
  return nodes;
}

Network substituted(const Network& network, const FixedValues& fixed) {
  if (fixed_nodes(network.model(), fixed).none()) return network;
  auto model = std::make_shared<Model>(network.model());
  model->graph = {};
  Substitution image(network.model().graph, model->graph, [&](std::uint32_t node) {
    const auto found = fixed.find(node_id(node));
    return found == fixed.end() ? model->graph.variable(node) : Expr::constant(found->second);
  });
  for (Rule& rule : model->all_rules) rule.expr = image(rule.expr);
  for (Expr& output : model->outputs) output = image(output);
  for (const auto& [node, value] : fixed) {
    NodeRules& rules = model->nodes[index(node)];
    RuleGroup& common = model->groups[rules.first];
    rules.size = common.size = 1;
    model->all_rules[common.first] = {Expr::constant(value)};
  }
  return Network(std::move(model));
}

}  // namespace detail

Network with_fixed(const Network& network, const FixedValues& fixed) {
  auto model = std::make_shared<detail::Model>(detail::substituted(network, fixed).model());
  for (const auto& [node, value] : fixed) {
    std::string name = model->names[index(node)] + "_fixed";
    while (model->find(name) || std::ranges::count(model->output_names, name) > 0) name += '_';
    model->output_names.push_back(name);
    model->outputs.push_back(model->graph.variable(static_cast<std::uint32_t>(node)));
  }
  return Network(std::move(model));
}

}  // namespace pbnobs
