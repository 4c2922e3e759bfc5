#include "model/draft.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <sstream>
#include <utility>

#include "support/lists.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

// The slack lets a sum of exactly 0.999 pass, whichever way it was rounded.
constexpr double tolerance = 1e-3 + 1e-12;

constexpr std::size_t most_warnings = 100;
/// Fewer are not worth a second thread.
constexpr std::size_t many_rules = 20'000;

std::string in_words(double number) {
  std::ostringstream text;
  text << number;
  return text.str();
}

}  // namespace

std::uint32_t Draft::find(std::string_view name, std::uint32_t key) const {
  return index_.find(key,
                     [&](auto i) { return symbols_[i].key == key && symbols_[i].name == name; });
}

std::uint32_t Draft::symbol(std::string_view name, Position at) {
  const std::uint32_t key = name_key(name);
  if (const auto known = find(name, key); known != HashIndex::none) return known;
  check_name(name, at);
  if (symbols_.size() == max_nodes) throw OverLimit("nodes", max_nodes, place(at));
  return add_symbol(name, key, at);
}

std::uint32_t Draft::add_symbol(std::string_view name, std::uint32_t key, Position at) {
  if (symbols_.size() >= index_.room()) index_symbols();
  const auto number = static_cast<std::uint32_t>(symbols_.size());
  symbols_.push_back({std::string(name), at, key});
  return index_.slot(key, [](auto) { return false; }) = number;
}

void Draft::index_symbols() {
  index_.rebuild(symbols_.size(), [&](auto i) { return symbols_[i].key; });
}

Expr Draft::variable_of(std::uint32_t number) {
  Expr& variable = symbols_[number].variable;
  if (variable.is_constant()) variable = graph_.new_variable(number);
  return variable;
}

std::uint32_t Draft::node_of(std::uint32_t number) {
  std::uint32_t& node = symbols_[number].node;
  if (node == no_node) {
    targets_.push_back(number);
    node = static_cast<std::uint32_t>(targets_.size() - 1);
  }
  return node;
}

void Draft::forget_names_since(std::size_t mark) {
  symbols_.resize(mark);
  index_symbols();
  // Gates of the forgotten variables would outlive them, and no rule reaches them.
  ExpressionGraph kept;
  Substitution move(graph_, kept, [&](std::uint32_t number) { return kept.variable(number); });
  for (DraftRule& rule : rules_) rule.expr = move(rule.expr);
  for (Expr& condition : upper_conditions_) condition = move(condition);
  for (Expr& output : outputs_) output = move(output);
  for (Symbol& symbol : symbols_) symbol.variable = move(symbol.variable);
  graph_ = std::move(kept);
}

void Draft::expect_growth(double factor) {
  const auto grown = [&](std::size_t size, std::size_t most) {
    return std::min(static_cast<std::size_t>(static_cast<double>(size) * factor), most);
  };
  rules_.reserve(grown(rules_.size(), max_rules));
  symbols_.reserve(grown(symbols_.size(), max_nodes));
  graph_.reserve(grown(graph_.size(), max_operators));
}

/// A large model's names do not fit in the caches, so each is prefetched some turns ahead: first
/// its slot in the index, and then the symbol that the slot names.
std::vector<std::uint32_t> Draft::adopt_symbols(const Draft& part, std::vector<Expr>& variables) {
  const std::vector<Symbol>& theirs = part.symbols_;
  std::vector<std::uint32_t> numbers(theirs.size());
  for (std::size_t i = 0; i < theirs.size(); ++i) {
    if (const std::size_t later = i + std::size_t{2} * prefetch_distance; later < theirs.size())
      prefetch(&index_.home(theirs[later].key));
    if (const std::size_t soon = i + prefetch_distance; soon < theirs.size()) {
      // Every symbol on the way to an empty slot may have to be compared.
      static_cast<void>(index_.find(theirs[soon].key, [&](auto other) {
        prefetch(&symbols_[other]);
        return false;
      }));
    }
    const Symbol& symbol = theirs[i];
    numbers[i] = find(symbol.name, symbol.key);
    if (numbers[i] == HashIndex::none)
      numbers[i] = add_symbol(symbol.name, symbol.key, symbol.first_use);
    if (symbol.declared) symbols_[numbers[i]].declared = true;
    variables.push_back(symbols_[numbers[i]].variable);
  }
  return numbers;
}

bool Draft::adopt(const Draft& part) {
  if (symbols_.size() + part.symbols_.size() > max_nodes ||
      rule_count_ + part.rule_count_ > max_rules ||
      graph_.size() + part.graph_.size() > max_operators || part.asynchronous_ ||
      declares_levels_ || part.declares_levels_ ||
      (!part.warnings_.empty() && warnings_.size() <= most_warnings)) {
    return false;
  }
  std::vector<Expr> variables;
  const auto numbers = adopt_symbols(part, variables);
  const auto copies = graph_.append(part.graph_, variables,
                                    [&](std::uint32_t v) { return variable_of(numbers[v]); });
  const auto copy = [&](Expr expr) { return copies[expr.gate()].negated_if(expr.negated()); };
  for (DraftRule rule : part.rules_) {
    rule.node = node_of(numbers[part.targets_[rule.node]]);
    rule.expr = copy(rule.expr);
    rule.subnetwork = rule.subnetwork == common
                          ? subnetwork()
                          : static_cast<std::uint32_t>(subnetworks_.size()) + rule.subnetwork;
    rules_.push_back(rule);
  }
  rule_count_ += part.rules_.size();
  for (const double probability : part.subnetworks_)
    add_subnetwork(probability, part.first_subnetwork_);
  for (std::size_t j = 0; j < part.outputs_.size(); ++j) {
    const std::string& name = part.output_names_[j];
    add_output(name, copy(part.outputs_[j]), part.output_places_.at(name));
  }
  count_work(part.rules_.size());
  return true;
}

void Draft::check_name(std::string_view name, Position at) const {
  constexpr std::size_t max_name_bytes = 10'000;
  if (name.empty()) throw Error("a name cannot be empty", place(at));
  if (name.size() > max_name_bytes) {
    throw OverLimit("bytes in a name", max_name_bytes, place(at));
  }
  if (!is_utf8(name) || name.find_first_of(std::string_view("\0\n\r", 3)) != std::string::npos) {
    throw Error("a name must be one line of UTF-8 text", place(at));
  }
}

void Draft::count_work(std::size_t work) {
  if (meter_ != nullptr)
    meter_->spend(work + graph_.size() - std::exchange(gates_counted_, graph_.size()));
}

void Draft::count_rule(Position at) {
  count_work();
  if (++rule_count_ > max_rules) throw OverLimit("rules", max_rules, place(at));
}

void Draft::check_size(Position at) {
  count_work();
  if (graph_.size() > max_operators) throw OverLimit("operators", max_operators, place(at));
}

Expr Draft::declare(std::string_view name, Position at) {
  const std::uint32_t number = symbol(name, at);
  symbols_[number].declared = true;
  return variable_of(number);
}

Expr Draft::variable(std::string_view name, Position at) { return variable_of(symbol(name, at)); }

bool Draft::uses(std::string_view name) const {
  const auto number = find(name);
  return number != HashIndex::none &&
         (symbols_[number].node != no_node || !symbols_[number].variable.is_constant());
}

void Draft::check_top(std::string_view name, std::uint64_t top, Position at) const {
  if (top == 0)
    throw Error("the top level of " + in_quotes(name) + " must be at least 1", place(at));
  if (top > max_level) {
    throw OverLimit("the top level of " + in_quotes(name) + " is over the limit of " +
                        std::to_string(max_level),
                    place(at));
  }
}

void Draft::declare_levels(std::string_view name, std::uint64_t top, Position at) {
  check_top(name, top, at);
  Symbol& node = symbols_[symbol(name, at)];
  if (node.top > 1 && node.top != top) {
    throw Error(in_quotes(name) + " has the top level " + std::to_string(node.top) + " already",
                place(at));
  }
  node.top = static_cast<std::uint8_t>(top);
  node.declared = true;
  has_levels_ |= top > 1;
  declares_levels_ = true;
}

Level Draft::top_level(std::string_view name) const {
  const auto number = find(name);
  return number == HashIndex::none ? 1 : symbols_[number].top;
}

Expr Draft::at_least(std::string_view name, std::uint64_t level, Position at) {
  const std::uint32_t number = symbol(name, at);
  // Whatever the level, this marks the node as one that is read.
  const Expr first = variable_of(number);
  if (level == 0 || level > symbols_[number].top) return Expr::constant(level == 0);
  if (level == 1) return first;
  return graph_.variable(Threshold{number, static_cast<Level>(level)}.variable());
}

std::vector<Expr> Draft::thresholds(std::string_view name, Position at) {
  const std::uint32_t number = symbol(name, at);
  std::vector<Expr> all{variable_of(number)};
  for (Level level = 2; level <= symbols_[number].top; ++level)
    all.push_back(graph_.variable(Threshold{number, level}.variable()));
  return all;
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
  rules_.push_back(
      {probability.value_or(not_given), at, node_of(symbol(target, at)), subnetwork(), expr});
}

void Draft::add_level_rule(std::string_view target, std::span<const Expr> conditions,
                           std::optional<double> probability, Position at) {
  const Level top = top_level(target);
  if (conditions.size() > top) {
    throw Error("the top level of " + in_quotes(target) + " is " + std::to_string(top) +
                    ", but its rule gives level " + std::to_string(conditions.size()),
                place(at));
  }
  add_rule(target, conditions.empty() ? Expr() : conditions[0], probability, at);
  if (conditions.size() < 2) return;
  rules_.back().upper = static_cast<std::uint32_t>(upper_conditions_.size());
  upper_conditions_.insert(upper_conditions_.end(), conditions.begin() + 1, conditions.end());
  upper_conditions_.resize(rules_.back().upper + top - 1);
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
  if (warnings_.size() > most_warnings) return;
  warnings_.emplace_back(
      Error(warnings_.size() < most_warnings ? cause : "further warnings are left out", place(at))
          .what());
}

void Draft::note_perturbation(double rate, Position at) {
  check_probability(rate, at);
  perturbation_ = std::min(rate, 1.0);
  if (rate == 0) return;
  warn("the perturbation rate " + in_words(rate) +
           " counts only with --noise: any other answer is for the unperturbed network",
       at);
}

void Draft::check_probability(double probability, Position at) const {
  if (probability >= 0 && probability <= 1 + tolerance) return;
  throw Error("the probability " + in_words(probability) + " is not between 0 and 1", place(at));
}

void Draft::check_sum(double sum, const std::string& whose, Position at) const {
  if (std::abs(sum - 1) <= tolerance) return;
  throw Error(
      "the probabilities of " + whose + " sum to " + in_words(sum) + ", not 1" +
          (std::abs(sum - 1) < 0.05 ? "; if they were rounded, write fractions such as 1/3" : ""),
      place(at));
}

void Draft::put_group(Model& model, std::span<const std::uint32_t> rules) const {
  const DraftRule& first = rules_[rules[0]];
  const auto weight = [](const DraftRule& rule) {
    return rule.probability == not_given ? 1 : rule.probability;
  };
  double sum = 0;
  for (const std::uint32_t r : rules) {
    if (rules_[r].probability == not_given && rules.size() > 1) {
      const DraftRule& second = rules_[r == rules[0] ? rules[1] : r];
      throw Error("'" + name_of(first) + "' has rules on line " + std::to_string(first.at.line) +
                      " and on line " + std::to_string(second.at.line) +
                      "; give each a probability, or join them with " +
                      (model.top(first.node) > 1 ? "'else'" : "'|'"),
                  place(second.at));
    }
    sum += weight(rules_[r]);
  }
  if (sum != 1) check_sum(sum, "the rules of '" + name_of(first) + "'", first.at);
  model.groups.push_back({first.subnetwork, static_cast<std::uint32_t>(model.all_rules.size()),
                          static_cast<std::uint32_t>(rules.size())});
  for (const std::uint32_t r : rules)
    model.all_rules.push_back({rules_[r].expr, rules_[r].upper, weight(rules_[r]) / sum});
}

/// Tools write an input in many ways, such as "level 1 where A is 1, and level 2 where A is 2".
/// Each such rule is replaced by the one in `keeping`, which is how `Network::inputs` knows an
/// input.
void Draft::find_inputs_with_levels(std::span<const Rule> keeping, const Model& model) {
  // For each gate, the one symbol that it reads, and a bit for each level at which it then holds.
  constexpr std::uint32_t several = ~0U;
  std::vector<std::uint32_t> reads(graph_.size(), several);
  std::vector<std::uint64_t> holds;
  graph_.evaluate_with(
      [](std::uint32_t variable) { return ~std::uint64_t{0} << Threshold::of(variable).level; },
      holds);
  for (std::size_t g = 1; g < graph_.size(); ++g) {
    const Gate& gate = graph_[g];
    if (!gate.has_operands()) {
      reads[g] = Threshold::of(gate.variable()).node;
    } else if (reads[gate.left.gate()] == reads[gate.right.gate()]) {
      reads[g] = reads[gate.left.gate()];
    }
  }
  for (DraftRule& rule : rules_) {
    const Level top = model.tops[rule.node];
    const std::uint64_t levels = (std::uint64_t{2} << top) - 1;
    std::uint64_t higher = 0;
    bool keeps = top > 1;
    for (Level level = top; keeps && level > 0; --level) {
      const Expr condition = model.condition({rule.expr, rule.upper}, level);
      const std::uint64_t gives = word_of(holds, condition) & levels & ~higher;
      keeps = reads[condition.gate()] == targets_[rule.node] && gives == std::uint64_t{1} << level;
      higher |= gives;
    }
    if (!keeps) continue;
    rule.expr = keeping[rule.node].expr;
    rule.upper = keeping[rule.node].upper;
  }
}

/// `keeping` receives, for each node, the rule by which it keeps its level.
void Draft::put_levels(Model& model, std::vector<Rule>& keeping) {
  model.upper_conditions = std::move(upper_conditions_);
  for (const std::uint32_t number : targets_) {
    count_work();
    model.tops.push_back(symbols_[number].top);
    keeping.push_back(model.make_rule(thresholds(symbols_[number].name)));
  }
  find_inputs_with_levels(keeping, model);
}

/// `variables` has one for each node, and so has `keeping` if there are levels.
void Draft::put_rules(Model& model, std::span<const Expr> variables,
                      std::span<const Rule> keeping) {
  const auto rules_of = sorted_into_lists<std::uint32_t>(variables.size(), [&](const auto& put) {
    for (std::uint32_t r = 0; r < rules_.size(); ++r) put(rules_[r].node, r);
  });
  model.nodes.reserve(variables.size());
  model.groups.reserve(variables.size() + rules_.size());
  model.all_rules.reserve(variables.size() + rules_.size());
  for (std::size_t node = 0; node < variables.size(); ++node) {
    count_work();
    const auto rules = rules_of[node];
    const auto first_group = static_cast<std::uint32_t>(model.groups.size());
    const bool keeps_value = rules.empty() || rules_[rules[0]].subnetwork != common;
    if (keeps_value) {
      model.groups.push_back({common, static_cast<std::uint32_t>(model.all_rules.size()), 1});
      model.all_rules.push_back(keeping.empty() ? Rule{variables[node]} : keeping[node]);
    }
    for (auto first = rules.begin(); first != rules.end();) {
      const auto last = std::find_if(first, rules.end(), [&](std::uint32_t r) {
        return rules_[r].subnetwork != rules_[*first].subnetwork;
      });
      put_group(model, {first, last});
      first = last;
    }
    model.nodes.push_back(
        {first_group, static_cast<std::uint32_t>(model.groups.size()) - first_group});
    if (keeps_value && !rules.empty() && model.own(node).size() < subnetworks_.size()) {
      warn("'" + name_of(rules_[rules[0]]) +
               "' has no rule in some subnetworks, and keeps its value there",
           rules_[rules[0]].at);
    }
  }
}

Network Draft::finish() && {
  if (symbols_.empty()) throw Error("the model has no nodes", place({}));
  check_inputs();
  if (subnetworks_.empty()) subnetworks_ = {1};
  const double sum = std::accumulate(subnetworks_.begin(), subnetworks_.end(), 0.0);
  check_sum(sum, "the subnetworks", first_subnetwork_);
  for (double& probability : subnetworks_) probability /= sum;

  std::vector<std::uint32_t> nodes(symbols_.size());
  std::vector<Expr> variables(symbols_.size());
  for (std::uint32_t number = 0; number < symbols_.size(); ++number) {
    nodes[number] = node_of(number);
    variables[nodes[number]] = variable_of(number);
  }
  auto model = std::make_shared<Model>();
  std::vector<Rule> keeping;
  if (has_levels_) put_levels(*model, keeping);
  const auto put = [&](std::size_t half) {
    if (half == 0) return put_rules(*model, variables, keeping);
    model->names.resize(nodes.size());
    for (std::size_t number = 0; number < nodes.size(); ++number)
      model->names[nodes[number]] = symbols_[number].name;
    model->index_names();
    graph_.renumber_variables(nodes);
  };
  if (meter_ != nullptr && rules_.size() >= many_rules) {
    meter_->run_tasks(2, put);
  } else {
    put(0);
    put(1);
  }
  model->graph = std::move(graph_);
  model->subnetworks = std::move(subnetworks_);
  model->output_names = std::move(output_names_);
  model->outputs = std::move(outputs_);
  model->warnings = std::move(warnings_);
  model->asynchronous = std::move(asynchronous_);
  model->perturbation = perturbation_;
  for (const std::uint32_t number : unperturbed_) model->unperturbed.push_back(nodes[number]);
  return Network(std::move(model));
}

}  // namespace pbnobs::detail
