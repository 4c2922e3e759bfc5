#include "noise/process/process.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>

#include "observer/readings.hpp"

namespace pbnobs::detail {
namespace {

/// Whether the field's code is at least `level`, which may be one above its top.
Expr code_reaches(ExpressionGraph& graph, const BitField& field, Level level) {
  Expr reaches = Expr::constant(level <= field.top);
  for (unsigned b = 0; b < field.width && level <= field.top; ++b) {
    const Expr bit = graph.variable(field.first + b);
    reaches =
        (level >> b & 1U) != 0 ? graph.conjunction(bit, reaches) : graph.disjunction(bit, reaches);
  }
  return reaches;
}

/// Appends the field's bits after it has moved one level towards what the rule gives.
void add_next_bits(ExpressionGraph& graph, const BitField& field, std::span<const Expr> conditions,
                   std::vector<Expr>& bits) {
  const std::size_t first = bits.size();
  bits.resize(first + field.width, Expr::constant(false));
  Expr wanted = Expr::constant(false);
  for (Level level = field.top; level > 0; --level) {
    wanted = graph.disjunction(wanted, conditions[level - 1]);
    const Expr within_reach = code_reaches(graph, field, level - 1);
    const Expr above = code_reaches(graph, field, level + 1);
    const Expr reached = graph.disjunction(above, graph.conjunction(within_reach, wanted));
    // Counting up to a level turns over the bits in which it differs from the one below.
    for (unsigned b = 0; b < field.width; ++b) {
      if (((level ^ (level - 1)) >> b & 1U) != 0)
        bits[first + b] = graph.parity(bits[first + b], reached);
    }
  }
}

}  // namespace

Process::Process(const Network& network, const FilterOptions& options)
    : fixed_(options.fixed), treated_(substituted(network, fixed_)) {
  require_synchronous(model());
  const NodeSet driven = driven_nodes(network, options.inputs, fixed_);
  noise_ = disturbance_of(model(), options.noise, fixed_, driven);
  lay_out(driven, network.inputs());
  compile();
}

void Process::lay_out(const NodeSet& driven, const NodeSet& inputs) {
  first_levels_ = {0};
  for (std::uint32_t node = 0; node < model().size(); ++node) {
    const Level top = model().top(node);
    first_levels_.push_back(first_levels_.back() + top + 1);
    if (fixed_.contains(node_id(node))) continue;
    fields_.push_back({node, 0, static_cast<unsigned>(std::bit_width(top)), top,
                       noise_.flipping[node], driven[node]});
  }
  // Boolean nodes that flip come first, so that the vector loops take them together. Inputs that
  // never change come last. Each of their values then has a stretch of the states to itself, and no
  // probability ever passes from one stretch to another.
  const auto rank = [&](const BitField& field) {
    const bool changed = field.flips || field.driven;
    return std::tuple(!changed, !changed && inputs[field.node], field.width, field.driven,
                      field.node);
  };
  std::ranges::sort(fields_, {}, rank);
  field_of_.resize(model().size());
  for (std::uint32_t f = 0; f < fields_.size(); ++f) {
    fields_[f].first = bits_;
    bits_ += fields_[f].width;
    field_of_[fields_[f].node] = f;
  }
}

void Process::compile() {
  Substitution on_bits(model().graph, graph_, [&](std::uint32_t variable) {
    const auto [node, level] = Threshold::of(variable);
    return code_reaches(graph_, fields_[field_of_[node].value()], level);
  });
  for (const Expr output : model().outputs) outputs_.push_back(on_bits(output));
  first_bit_.resize(model().all_rules.size());
  std::array<Expr, max_level> conditions;
  for (const BitField& field : fields_) {
    const NodeRules groups = model().nodes[field.node];
    for (const RuleGroup& group : std::span(model().groups).subspan(groups.first, groups.size)) {
      for (std::size_t r = group.first; r < group.first + group.size; ++r) {
        for (Level level = 1; level <= field.top; ++level)
          conditions[level - 1] = on_bits(model().condition(model().all_rules[r], level));
        first_bit_[r] = next_bits_.size();
        add_next_bits(graph_, field, conditions, next_bits_);
      }
    }
  }
}

std::vector<Expr> Process::next_state(std::uint32_t subnetwork, std::size_t rule) const {
  std::vector<Expr> bits;
  for (const BitField& field : fields_) {
    const auto rules = model().rules(field.node, subnetwork);
    const bool possible = rule < rules.size() && rules[rule].probability > 0;
    const std::size_t first = first_bit(rules[possible ? rule : default_rule(rules)]);
    for (unsigned b = 0; b < field.width; ++b) bits.push_back(next_bits_[first + b]);
  }
  return bits;
}

Odds Process::afterwards(const BitField& field) const {
  if (field.driven) return Odds::uniform(field.top);
  return field.flips && !noise_.perturbs ? Odds::of_change(noise_.rate, field.top) : Odds();
}

void Process::observe(const Series& series, std::size_t row, Observation& seen) const {
  const Readings& readings = *series.readings;
  const Readings::Row& cells = readings.rows[row];
  seen.levels.assign(fields_.size(), std::nullopt);
  seen.outputs.assign(outputs_.size(), std::nullopt);
  seen.log_fixed = 0;
  for (const std::size_t column : series.columns) {
    const NodeId node = readings.sensors[column];
    const auto level = sensor_level(cells, column);
    if (const auto field = field_of_[index(node)]) {
      seen.levels[*field] = level;
    } else if (level) {
      const Odds odds = reading(model().top(index(node)));
      seen.log_fixed += std::log(*level == fixed_.at(node) ? odds.keep : odds.move);
    }
  }
  for (std::size_t c = 0; series.outputs && c < cells.outputs.size(); ++c)
    seen.outputs[readings.outputs[c]] = cells.outputs[c];
}

bool Process::switching(const Readings& readings, std::size_t row, RuleOdds& odds) const {
  const Readings::Row& cells = readings.rows[row];
  std::vector<double>& weights = odds.subnetworks;
  weights = model().subnetworks;
  odds.rules.clear();
  for (std::size_t c = 0; c < cells.rules.size(); ++c) {
    if (!cells.rules[c]) continue;
    odds.rules.resize(model().size());
    odds.rules[index(readings.rules[c])] = cells.rules[c];
  }
  odds.hidden = !cells.subnetwork && odds.rules.empty();
  if (odds.hidden) return true;

  // A rule that is known makes those subnetworks more likely that favour it. The product over
  // thousands of nodes is too small for a double, so it is a sum of logarithms.
  constexpr double impossible = -std::numeric_limits<double>::infinity();
  for (std::uint32_t s = 0; s < weights.size(); ++s) {
    weights[s] = std::log(cells.subnetwork.value_or(s) == s ? weights[s] : 0);
    for (std::size_t c = 0; c < cells.rules.size() && weights[s] > impossible; ++c) {
      const auto rules = model().rules(index(readings.rules[c]), s);
      if (const auto given = cells.rules[c])
        weights[s] += std::log(*given < rules.size() ? rules[*given].probability : 0);
    }
  }
  const double most = *std::ranges::max_element(weights);
  if (most == impossible) return false;
  for (double& weight : weights) weight = std::exp(weight - most);
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= sum;
  return true;
}

void Process::clear(std::span<double> probabilities) const {
  std::ranges::fill(probabilities, 0.0);
  for (const auto& [node, level] : fixed_) probabilities[first_levels_[index(node)] + level] = 1;
}

}  // namespace pbnobs::detail
