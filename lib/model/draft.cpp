#include "model/draft.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <sstream>
#include <unordered_set>
#include <utility>

#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

// The slack lets a sum of exactly 0.999 pass, whichever way it was rounded.
constexpr double tolerance = 1e-3 + 1e-12;

std::string in_words(double number) {
  std::ostringstream text;
  text << number;
  return text.str();
}

std::string over_limit(const std::string& what, std::size_t limit) {
  return "the number of " + what + " is over the limit of " + std::to_string(limit);
}

}  // namespace

std::uint32_t Draft::symbol(std::string_view name, Position at) {
  if (const auto known = numbers_.find(name); known != numbers_.end()) return known->second;
  check_name(name, at);
  if (symbols_.size() == max_nodes) throw Error(over_limit("nodes", max_nodes), place(at));
  const auto number = static_cast<std::uint32_t>(symbols_.size());
  numbers_.emplace(name, number);
  symbols_.push_back({std::string(name), at, {}});
  return number;
}

void Draft::forget_names_since(std::size_t mark) {
  for (; symbols_.size() > mark; symbols_.pop_back()) numbers_.erase(symbols_.back().name);
  // Gates of the forgotten variables would outlive them, and no rule reaches them.
  ExpressionGraph kept;
  Substitution move(graph_, kept, [&](std::uint32_t number) { return kept.variable(number); });
  for (Symbol& symbol : symbols_) {
    for (DraftRule& rule : symbol.rules) rule.expr = move(rule.expr);
  }
  for (Expr& output : outputs_) output = move(output);
  graph_ = std::move(kept);
}

void Draft::check_name(std::string_view name, Position at) const {
  constexpr std::size_t max_name_bytes = 10'000;
  if (name.empty()) throw Error("a name cannot be empty", place(at));
  if (name.size() > max_name_bytes) {
    throw Error(over_limit("bytes in a name", max_name_bytes), place(at));
  }
  if (!is_utf8(name) || name.find_first_of(std::string_view("\0\n\r", 3)) != std::string::npos) {
    throw Error("a name must be one line of UTF-8 text", place(at));
  }
}

void Draft::count_work() {
  if (meter_ != nullptr)
    meter_->spend(1 + graph_.size() - std::exchange(gates_counted_, graph_.size()));
}

void Draft::count_rule(Position at) {
  count_work();
  if (++rule_count_ > max_rules) throw Error(over_limit("rules", max_rules), place(at));
}

void Draft::check_size(Position at) {
  count_work();
  if (graph_.size() > max_operators) throw Error(over_limit("operators", max_operators), place(at));
}

Expr Draft::declare(std::string_view name, Position at) {
  const std::uint32_t number = symbol(name, at);
  symbols_[number].declared = true;
  return graph_.variable(number);
}

Expr Draft::variable(std::string_view name, Position at) {
  return graph_.variable(symbol(name, at));
}

void Draft::add_subnetwork(double probability, Position at) {
  check_probability(probability, at);
  count_rule(at);
  if (subnetworks_.empty()) first_subnetwork_ = at;
  subnetworks_.push_back(probability);
}

void Draft::add_rule(std::string_view target, Expr expr, std::optional<double> probability,
                     Position at) {
  if (probability) check_probability(*probability, at);
  count_rule(at);
  const std::uint32_t number = symbol(target, at);
  auto& rules = symbols_[number].rules;
  if (rules.empty()) targets_.push_back(number);
  const auto subnetwork =
      subnetworks_.empty() ? common : static_cast<std::uint32_t>(subnetworks_.size() - 1);
  rules.push_back({subnetwork, expr, probability, at});
}

void Draft::add_output(std::string_view name, Expr expr, Position at) {
  check_name(name, at);
  count_rule(at);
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
  constexpr std::size_t most = 100;
  if (warnings_.size() > most) return;
  warnings_.emplace_back(
      Error(warnings_.size() < most ? cause : "further warnings are left out", place(at)).what());
}

void Draft::note_perturbation(double rate, Position at) {
  check_probability(rate, at);
  if (rate == 0) return;
  warn("the perturbation rate " + in_words(rate) +
           " is ignored: the answer is for the unperturbed network",
       at);
}

/// Any unknown name becomes an input, so a slip of the pen would change the model in silence.
void Draft::check_inputs() {
  if (targets_.size() == symbols_.size()) return;
  std::unordered_map<std::string, std::uint32_t> folded;
  for (const std::uint32_t number : targets_)
    folded.emplace(lower_case(symbols_[number].name), number);
  std::unordered_set<std::uint32_t> output_lines;
  for (std::size_t j = 0; j < outputs_.size(); ++j) {
    output_lines.insert(output_places_.at(output_names_[j]).line);
    const auto node = numbers_.find(output_names_[j]);
    if (node == numbers_.end()) continue;
    const Symbol& input = symbols_[node->second];
    if (input.rules.empty() && !input.declared && outputs_[j] != graph_.variable(node->second)) {
      throw Error(in_quotes(input.name) + " is an output, and an expression can only read nodes",
                  place(input.first_use));
    }
  }
  for (const Symbol& input : symbols_) {
    if (!input.rules.empty()) continue;
    count_work();
    if (const auto twin = folded.find(lower_case(input.name)); twin != folded.end()) {
      warn("the input " + in_quotes(input.name) + " differs from the target " +
               in_quotes(symbols_[twin->second].name) + " only in letter case",
           input.first_use);
    } else if (!input.declared && input.first_use.line != 0) {
      check_spelling(input);
      if (!file_.empty() && output_lines.contains(input.first_use.line)) {
        warn(in_quotes(input.name) + " in this output has no rule, so it is an input",
             input.first_use);
      }
    }
  }
}

/// Names may hold signs, as in Ca2+c, but other tools write "A+B" for or, and "A:2" for a level.
void Draft::check_spelling(const Symbol& input) {
  const std::string_view name = input.name;
  constexpr std::string_view signs = "+-./:";
  if (name.find_first_of(signs) == std::string_view::npos) return;
  std::size_t parts = 0;
  std::size_t known = 0;
  for (std::size_t start = 0; start < name.size();) {
    const std::string_view part = name.substr(start, name.find_first_of(signs, start) - start);
    start += part.size() + 1;
    parts += part.empty() ? 0U : 1U;
    known += numbers_.contains(part) ? 1U : 0U;
  }
  if (known == 0) return;
  if (name.size() > 2 && name[name.size() - 2] == ':' && is_digit(name.back())) {
    throw Error(in_quotes(name) + " asks for a level, and multi-valued nodes are not supported",
                place(input.first_use));
  }
  const bool sum = name.substr(0, name.size() - 1).find('+') != std::string_view::npos;
  const std::string advice = "; the operators are '!', '&' and '|', and `backticks` confirm a name";
  if (known == parts && (sum || name[0] == '-')) {
    throw Error(in_quotes(name) + " could be one name or an expression" + advice,
                place(input.first_use));
  }
  if (known == parts || sum)
    warn(in_quotes(name) + " is read as one input" + advice, input.first_use);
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
  check_inputs();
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
    count_work();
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
  model->asynchronous = std::move(asynchronous_);
  return Network(std::move(model));
}

}  // namespace pbnobs::detail
