#include <algorithm>

#include <pbnobs/error.hpp>
#include <pbnobs/io.hpp>

#include "model/levels.hpp"

namespace pbnobs {
namespace detail {

FixedLevels all_fixed(const FixedValues& values, const FixedLevels& levels) {
  FixedLevels all = levels;
  for (const auto& [node, value] : values) {
    if (all.emplace_hint(all.end(), node, value)->second != Level{value})
      throw Error("a node is given both a value and a level, and the two differ");
  }
  return all;
}

NodeSet fixed_nodes(const Model& model, const FixedLevels& fixed) {
  NodeSet nodes(model.size());
  for (const auto& [node, level] : fixed) {
    if (index(node) >= model.size()) throw Error("a fixed node is not in the model");
    check_level(model, index(node), level);
    nodes.set(index(node));
  }
  return nodes;
}

Network substituted(const Network& network, const FixedLevels& fixed) {
  if (fixed_nodes(network.model(), fixed).none()) return network;
  auto model = std::make_shared<Model>(network.model());
  model->graph = {};
  Substitution image(network.model().graph, model->graph, [&](std::uint32_t variable) {
    const auto [node, level] = Threshold::of(variable);
    const auto found = fixed.find(node_id(node));
    return found == fixed.end() ? model->graph.variable(variable)
                                : Expr::constant(found->second >= level);
  });
  for (Rule& rule : model->all_rules) rule.expr = image(rule.expr);
  for (Expr& condition : model->upper_conditions) condition = image(condition);
  for (Expr& output : model->outputs) output = image(output);
  for (const auto& [node, level] : fixed) {
    NodeRules& rules = model->nodes[index(node)];
    RuleGroup& common = model->groups[rules.first];
    rules.size = common.size = 1;
    std::vector<Expr> conditions(model->top(index(node)), Expr::constant(false));
    if (level > 0) conditions[level - 1] = Expr::constant(true);
    model->all_rules[common.first] = model->make_rule(conditions);
  }
  return Network(std::move(model));
}

}  // namespace detail

Network with_fixed_levels(const Network& network, const FixedLevels& fixed) {
  auto model = std::make_shared<detail::Model>(detail::substituted(network, fixed).model());
  for (const auto& entry : fixed) {
    const auto node = static_cast<std::uint32_t>(entry.first);
    for (Level level = 1; level <= model->top(node); ++level) {
      std::string name = model->names[node] + "_fixed";
      if (level > 1) name += std::to_string(level);
      while (model->find(name) || std::ranges::count(model->output_names, name) > 0) name += '_';
      model->output_names.push_back(name);
      model->outputs.push_back(model->graph.variable(detail::Threshold{node, level}.variable()));
    }
  }
  return Network(std::move(model));
}

Network with_fixed(const Network& network, const FixedValues& fixed) {
  return with_fixed_levels(network, detail::all_fixed(fixed));
}

}  // namespace pbnobs
