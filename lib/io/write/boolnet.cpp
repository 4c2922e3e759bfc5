// BoolNet's format, in which each node picks its rule on its own. So subnetworks can be written
// only if their probabilities are the product of such independent choices.

#include <algorithm>
#include <cmath>
#include <map>
#include <ostream>
#include <unordered_map>
#include <unordered_set>

#include <pbnobs/io.hpp>

#include "io/write/printer.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

bool is_plain(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_digit(c) || c == '_';
}

/// Whether BoolNet and our reader both take `name` for a node.
bool is_plain_name(const std::string& name) {
  return std::all_of(name.begin(), name.end(), is_plain) && !is_digit(name[0]) &&
         !is_one_of(lower_case(name), {"all", "any", "maj", "sumgt", "sumlt", "sumis", "timeis",
                                       "timelt", "timegt", "true", "false", "not", "targets"});
}

[[noreturn]] void coupled() {
  throw Error(
      "BoolNet switches each node independently, but the subnetworks of this model switch "
      "several together; write the format pbn or delta");
}

/// The different rule groups that one node has over the subnetworks, and how likely each is.
struct Marginal {
  std::vector<std::span<const Rule>> groups;
  std::vector<double> weights;
  std::map<std::vector<std::pair<std::uint32_t, double>>, std::size_t> numbers;

  std::size_t add(std::span<const Rule> rules, double weight) {
    std::vector<std::pair<std::uint32_t, double>> key;
    key.reserve(rules.size());
    for (const Rule& rule : rules) key.emplace_back(rule.expr.code, rule.probability);
    const auto [entry, added] = numbers.emplace(std::move(key), groups.size());
    if (added) groups.push_back(rules);
    weights.resize(groups.size());
    weights[entry->second] += weight;
    return entry->second;
  }
};

/// One list of rules for each node, where the subnetworks are a product of independent choices.
std::vector<std::vector<Rule>> independent_rules(const Model& model) {
  const std::vector<double>& p = model.subnetworks;
  const auto live =
      static_cast<std::size_t>(std::count_if(p.begin(), p.end(), [](double x) { return x > 0; }));
  // Each subnetwork's choices as one number, and their probability if they were independent.
  std::vector<std::size_t> code(p.size());
  std::vector<double> product(p.size(), 1);
  std::size_t combinations = 1;
  std::vector<std::vector<Rule>> result;
  for (std::size_t node = 0; node < model.size(); ++node) {
    Marginal marginal;
    std::unordered_map<std::size_t, std::size_t> own;
    for (const RuleGroup& group : model.own(node)) {
      if (p[group.subnetwork] > 0)
        own[group.subnetwork] = marginal.add(model.rules(group), p[group.subnetwork]);
    }
    const std::size_t common = own.size() < live ? marginal.add(model.common(node), 0) : 0;
    if (marginal.groups.size() == 1) {
      result.emplace_back(marginal.groups[0].begin(), marginal.groups[0].end());
      continue;
    }
    if ((combinations *= marginal.groups.size()) > live) coupled();
    for (std::size_t s = 0; s < p.size(); ++s) {
      if (own.emplace(s, common).second) marginal.weights[common] += p[s];
    }
    for (std::size_t s = 0; s < p.size(); ++s) {
      code[s] = code[s] * marginal.groups.size() + own[s];
      product[s] *= marginal.weights[own[s]];
    }
    auto& rules = result.emplace_back();
    for (std::size_t g = 0; g < marginal.groups.size(); ++g) {
      for (const Rule& rule : marginal.groups[g])
        rules.push_back({rule.expr, rule.upper, rule.probability * marginal.weights[g]});
    }
  }
  std::vector<double> joint(combinations);
  for (std::size_t s = 0; s < p.size(); ++s) joint[code[s]] += p[s];
  if (std::count(joint.begin(), joint.end(), 0.0) > 0) coupled();
  for (std::size_t s = 0; s < p.size(); ++s) {
    if (p[s] > 0 && std::abs(joint[code[s]] - product[s]) > 1e-9 * product[s]) coupled();
  }
  return result;
}

}  // namespace

void write_boolnet(std::ostream& out, const Network& network) {
  const Model& model = network.model();
  require_synchronous(model);
  if (!model.outputs.empty()) {
    throw Error("BoolNet has no outputs, and this model has " + in_quotes(model.output_names[0]) +
                "; --drop-outputs leaves them out");
  }
  for (const std::string& name : model.names) {
    if (is_plain_name(name)) continue;
    throw Error("BoolNet does not allow the name " + in_quotes(name) +
                "; --plain-names replaces such names");
  }
  const auto nodes = independent_rules(model);
  const bool weighted =
      std::any_of(nodes.begin(), nodes.end(), [](const auto& rules) { return rules.size() > 1; });
  Printer printer(model, true);
  printer.line(weighted ? "targets, factors, probabilities" : "targets, factors");
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    for (const Rule& rule : nodes[node]) {
      printer.rule(model.names[node], rule.expr,
                   weighted ? probability_text(rule.probability) : "");
    }
  }
  out << printer.text();
}

}  // namespace pbnobs::detail

namespace pbnobs {

Network without_outputs(const Network& network) {
  auto model = std::make_shared<detail::Model>(network.model());
  model->outputs.clear();
  model->output_names.clear();
  return Network(std::move(model));
}

Network with_plain_names(const Network& network) {
  auto model = std::make_shared<detail::Model>(network.model());
  std::unordered_set<std::string> taken(model->names.begin(), model->names.end());
  for (std::size_t node = 0; node < model->size(); ++node) {
    std::string& name = model->names[node];
    if (detail::is_plain_name(name)) continue;

    std::erase_if(name, detail::continues);
    std::replace_if(
        name.begin(), name.end(), [](char c) { return !detail::is_plain(c); }, '_');
    if (!detail::is_plain_name(name)) name.insert(0, "n_");
    while (!taken.insert(name).second) name += '_' + std::to_string(node + 1);
  }
  model->index_names();
  return Network(std::move(model));
}

}  // namespace pbnobs
