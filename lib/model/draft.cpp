#include "model/draft.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <sstream>

#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

// The slack lets a sum of exactly 0.999 pass, whichever way it was rounded.
constexpr double tolerance = 1e-3 + 1e-12;

std::string in_words(double number) {
  std::ostringstream text;
  text << number;
  return text.str();
}

}  // namespace

std::uint32_t Draft::symbol(std::string_view name, Position at) {
  if (name.empty()) throw Error("a node needs a name", place(at));
  const auto [entry, added] =
      numbers_.try_emplace(std::string(name), static_cast<std::uint32_t>(symbols_.size()));
  if (added) symbols_.push_back({entry->first, at, {}});
  return entry->second;
}

Expr Draft::variable(std::string_view name, Position at) {
  return graph_.variable(symbol(name, at));
}

void Draft::add_subnetwork(double probability, Position at) {
  check_probability(probability, at);
  if (subnetworks_.empty()) first_subnetwork_ = at;
  subnetworks_.push_back(probability);
}

void Draft::add_rule(std::string_view target, Expr expr, std::optional<double> probability,
                     Position at) {
  if (probability) check_probability(*probability, at);
  const std::uint32_t number = symbol(target, at);
  auto& rules = symbols_[number].rules;
  if (rules.empty()) targets_.push_back(number);
  const auto subnetwork =
      subnetworks_.empty() ? common : static_cast<std::uint32_t>(subnetworks_.size() - 1);
  rules.push_back({subnetwork, expr, probability, at});
}

void Draft::add_output(std::string_view name, Expr expr, Position at) {
  if (name.empty()) throw Error("an output needs a name", place(at));
  const auto [entry, added] = output_places_.try_emplace(std::string(name), at);
  if (!added) {
    const auto line = entry->second.line;
    throw Error("the output '" + entry->first + "' is defined twice" +
                    (line == 0 ? "" : ", here and on line " + std::to_string(line)),
                place(at));
  }
  output_names_.emplace_back(name);
  outputs_.push_back(expr);
}

void Draft::warn(const std::string& cause, Position at) {
  warnings_.emplace_back(Error(cause, place(at)).what());
}

void Draft::check_probability(double probability, Position at) const {
  if (probability >= 0 && probability <= 1 + tolerance) return;
  throw Error("the probability " + in_words(probability) + " is not between 0 and 1", place(at));
}

void Draft::check_sum(double sum, const std::string& whose, Position at) const {
  if (std::abs(sum - 1) <= tolerance) return;
  throw Error("the probabilities of " + whose + " sum to " + in_words(sum) + ", not 1", place(at));
}

std::vector<Rule> Draft::rule_group(const Symbol& symbol, std::span<const DraftRule> rules) const {
  double sum = 0;
  for (const DraftRule& rule : rules) {
    if (!rule.probability && rules.size() > 1) {
      const DraftRule& second = &rule == &rules[0] ? rules[1] : rule;
      throw Error("'" + symbol.name + "' has rules on line " + std::to_string(rules[0].at.line) +
                      " and on line " + std::to_string(second.at.line) +
                      "; give each a probability, or join them with '|'",
                  place(second.at));
    }
    sum += rule.probability.value_or(1);
  }
  check_sum(sum, "the rules of '" + symbol.name + "'", rules[0].at);
  std::vector<Rule> group;
  for (const DraftRule& rule : rules) {
    group.push_back({rule.expr, rule.probability.value_or(1) / sum});
  }
  return group;
}

NodeRules Draft::node_rules(std::uint32_t number) {
  const Symbol& symbol = symbols_[number];
  NodeRules node;
  for (auto first = symbol.rules.begin(); first != symbol.rules.end();) {
    const auto last = std::find_if(first, symbol.rules.end(), [&](const DraftRule& rule) {
      return rule.subnetwork != first->subnetwork;
    });
    auto group = rule_group(symbol, {&*first, static_cast<std::size_t>(last - first)});
    if (first->subnetwork == common) {
      node.common = std::move(group);
    } else {
      node.own.push_back({first->subnetwork, std::move(group)});
    }
    first = last;
  }
  if (node.common.empty()) {
    node.common = {{graph_.variable(number), 1}};
    if (!node.own.empty() && node.own.size() < subnetworks_.size()) {
      warn("'" + symbol.name + "' has no rule in some subnetworks, and keeps its value there",
           symbol.rules[0].at);
    }
  }
  return node;
}

Network Draft::finish() && {
  if (symbols_.empty()) throw Error("the model has no nodes", place({}));
  if (subnetworks_.empty()) subnetworks_ = {1};
  const double sum = std::accumulate(subnetworks_.begin(), subnetworks_.end(), 0.0);
  check_sum(sum, "the subnetworks", first_subnetwork_);
  for (double& probability : subnetworks_) probability /= sum;

  std::vector<std::uint32_t> order = targets_;
  for (std::uint32_t number = 0; number < symbols_.size(); ++number) {
    if (symbols_[number].rules.empty()) order.push_back(number);
  }
  auto model = std::make_shared<Model>();
  std::vector<std::uint32_t> node_of(order.size());
  for (const std::uint32_t number : order) {
    node_of[number] = static_cast<std::uint32_t>(model->size());
    model->nodes.push_back(node_rules(number));
    model->ids.emplace(symbols_[number].name, node_id(model->size()));
    model->names.push_back(symbols_[number].name);
  }
  graph_.renumber_variables(node_of);
  model->graph = std::move(graph_);
  model->subnetworks = std::move(subnetworks_);
  model->output_names = std::move(output_names_);
  model->outputs = std::move(outputs_);
  model->warnings = std::move(warnings_);
  return Network(std::move(model));
}

}  // namespace pbnobs::detail
