#include "model/model.hpp"

#include <algorithm>
#include <iterator>
#include <memory>

#include <pbnobs/error.hpp>

#include "model/levels.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail {

std::optional<NodeId> Model::find(std::string_view name) const {
  const auto node = name_index.find(name_key(name), [&](auto i) { return names[i] == name; });
  return node == HashIndex::none ? std::nullopt : std::optional(node_id(node));
}

void Model::index_names() {
  name_index.rebuild(names.size(), [&](auto i) { return name_key(names[i]); });
}

std::span<const Rule> Model::rules(std::size_t node, std::uint32_t subnetwork) const {
  const auto list = own(node);
  const auto group = std::partition_point(
      list.begin(), list.end(), [&](const RuleGroup& g) { return g.subnetwork < subnetwork; });
  return group != list.end() && group->subnetwork == subnetwork ? rules(*group) : common(node);
}

std::vector<Expr> Model::live_rules(std::size_t node) const {
  std::vector<Expr> live;
  for_each_live_rule(node, [&](const Rule& rule) { live.push_back(rule.expr); });
  std::ranges::sort(live, {}, &Expr::code);
  live.erase(std::unique(live.begin(), live.end()), live.end());
  return live;
}

const Rule& Model::fired(std::size_t node, const Switching& switching) const {
  if (switching.subnetwork >= subnetworks.size() || subnetworks[switching.subnetwork] == 0) {
    throw Error("the switching names a subnetwork that is missing or has probability 0");
  }
  const auto choices = rules(node, switching.subnetwork);
  const auto chosen = switching.rules.find(node_id(node));
  if (chosen == switching.rules.end()) return choices[default_rule(choices)];
  if (chosen->second >= choices.size() || choices[chosen->second].probability == 0) {
    throw Error("the switching names a rule of '" + names[node] +
                "' that is missing or has probability 0");
  }
  return choices[chosen->second];
}

Rule Model::make_rule(std::span<const Expr> conditions, double probability) {
  const Rule rule{conditions[0], static_cast<std::uint32_t>(upper_conditions.size()), probability};
  upper_conditions.insert(upper_conditions.end(), conditions.begin() + 1, conditions.end());
  return rule;
}

void Model::add_node(std::string name, std::span<const Expr> rules) {
  if (has_levels()) tops.push_back(1);
  names.push_back(std::move(name));
  nodes.emplace_back();
  set_rules(nodes.size() - 1, rules);
}

void Model::set_rules(std::size_t node, std::span<const Expr> rules) {
  nodes[node] = {static_cast<std::uint32_t>(groups.size()), 1};
  groups.push_back(
      {0, static_cast<std::uint32_t>(all_rules.size()), static_cast<std::uint32_t>(rules.size())});
  for (const Expr rule : rules)
    all_rules.push_back({rule, 0, 1 / static_cast<double>(rules.size())});
}

std::uint32_t default_rule(std::span<const Rule> rules) {
  std::uint32_t first = 0;
  while (rules[first].probability == 0) ++first;
  return first;
}

double count_switchings(const Model& model) {
  double total = 0;
  for (std::uint32_t s = 0; s < model.subnetworks.size(); ++s) {
    if (model.subnetworks[s] == 0) continue;
    double product = 1;
    for (std::size_t node = 0; node < model.size(); ++node) {
      if (model.continues_node(node)) continue;
      const auto rules = model.rules(node, s);
      product *= static_cast<double>(std::count_if(
          rules.begin(), rules.end(), [](const Rule& rule) { return rule.probability > 0; }));
    }
    total += product;
  }
  return total;
}

std::vector<WeightedSwitching> all_switchings(const Model& model, const Budget* budget) {
  std::vector<WeightedSwitching> all;
  for (std::uint32_t s = 0; s < model.subnetworks.size(); ++s) {
    if (model.subnetworks[s] == 0) continue;
    std::vector<WeightedSwitching> partial{{{.subnetwork = s}, model.subnetworks[s]}};
    for (std::size_t node = 0; node < model.size(); ++node) {
      const auto rules = model.rules(node, s);
      if (rules.size() == 1 || model.continues_node(node)) continue;
      std::vector<WeightedSwitching> extended;
      for (const WeightedSwitching& base : partial) {
        if (budget != nullptr) budget->check();
        for (std::uint32_t r = 0; r < rules.size(); ++r) {
          if (rules[r].probability == 0) continue;
          auto& added = extended.emplace_back(base);
          added.probability *= rules[r].probability;
          for (auto bit = node;
               r != default_rule(rules) && (bit == node || model.continues_node(bit)); ++bit)
            added.switching.rules[node_id(bit)] = r;
        }
      }
      partial = std::move(extended);
    }
    std::ranges::move(partial, std::back_inserter(all));
  }
  return all;
}

Network with_warning(const Network& network, const std::string& cause, Place place) {
  auto model = std::make_shared<Model>(network.model());
  model->warnings.emplace_back(Error(cause, std::move(place)).what());
  return Network(std::move(model));
}

void require_synchronous(const Model& model) {
  if (!model.asynchronous) return;
  throw Error(
      "the model declares asynchronous update, and this needs all nodes to update together; only "
      "the goals fates and markers do not",
      *model.asynchronous);
}

void require_boolean(const Model& model, const std::string& what) {
  if (!model.has_levels()) return;
  const auto node = static_cast<std::size_t>(
      std::ranges::find_if(model.tops, [](auto top) { return top > 1; }) - model.tops.begin());
  throw Error(what + " is for Boolean networks only, and " + levels_in_words(model, node));
}

void check_table(const TruthTable& table) {
  const std::size_t k = table.regulators.size();
  if (k <= 32 && table.values.size() == std::size_t{1} << k) return;
  throw Error("a truth table of " + std::to_string(k) + " regulators needs 2^" + std::to_string(k) +
              " values, not " + std::to_string(table.values.size()));
}

NodeSet sized(const NodeSet& set, const Model& model, std::string_view what) {
  if (set.empty()) return NodeSet(model.size());
  if (set.size() == model.size()) return set;
  throw Error(std::string(what) + " has " + std::to_string(set.size()) +
              " bits, but the network has " + std::to_string(model.size()) + " nodes");
}

}  // namespace pbnobs::detail
