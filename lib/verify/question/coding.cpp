#include "verify/question/coding.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <memory>

namespace pbnobs::detail::audit {
namespace {

/// That the binary number with these digits, the lowest first, is `least` or more. The digits must
/// be able to hold `least`.
Expr reaches(ExpressionGraph& graph, std::span<const Expr> digits, Level least) {
  Expr so_far = Expr::constant(true);
  for (std::size_t i = 0; i < digits.size(); ++i) {
    so_far = (least >> i & 1U) != 0 ? graph.conjunction(digits[i], so_far)
                                    : graph.disjunction(digits[i], so_far);
  }
  return so_far;
}

std::vector<Expr> code_of(const Coding& coding, std::uint32_t node, const Coding::Bits& bits) {
  std::vector<Expr> code;
  for (auto bit = coding.first_bit(node); bit < coding.first_bit(node + 1); ++bit)
    code.push_back(bits(bit));
  return code;
}

/// The thresholds of a node after a step, given those before it and the rule that fires. It passes
/// the bound below level k only from a level beside that bound, and only if its target lies beyond.
std::vector<Expr> after_step(const Model& model, const Rule& rule, const std::vector<Expr>& before,
                             Substitution& copy, ExpressionGraph& graph) {
  std::vector<Expr> after = before;
  Expr target_below = Expr::constant(true);
  for (auto k = static_cast<Level>(before.size() - 2); k > 0; --k) {
    target_below = graph.conjunction(target_below, !copy(model.condition(rule, k)));
    const Expr pulled_below = graph.conjunction(!before[k + 1], target_below);
    after[k] = graph.conjunction(before[k - 1], !pulled_below);
  }
  return after;
}

}  // namespace

Coding::Coding(const Model& model, Scheme scheme) : scheme_(scheme), tops_(model.tops) {
  if (!has_levels()) return;
  for (std::uint32_t node = 0; node < tops_.size(); ++node) {
    const Level top = tops_[node];
    const auto count = scheme == Scheme::binary ? static_cast<Level>(std::bit_width(top)) : top;
    first_.push_back(static_cast<std::uint32_t>(owners_.size()));
    owners_.insert(owners_.end(), count, node);
    if (top + 1 < 1U << count) gapped_.push_back(node);
  }
  first_.push_back(static_cast<std::uint32_t>(owners_.size()));
}

bool Coding::is_set(std::uint32_t bit, Level level) const {
  const std::uint32_t place = bit - first_bit(node_of(bit));
  return scheme_ == Scheme::binary ? (level >> place & 1U) != 0 : level > place;
}

Expr Coding::is_level(ExpressionGraph& graph, std::uint32_t node, const Bits& bits) const {
  Expr valid = Expr::constant(true);
  if (!std::ranges::binary_search(gapped_, node)) return valid;
  const std::vector<Expr> code = code_of(*this, node, bits);
  if (scheme_ == Scheme::binary) return !reaches(graph, code, tops_[node] + 1U);
  for (std::size_t i = 1; i < code.size(); ++i)
    valid = graph.conjunction(valid, graph.disjunction(code[i - 1], !code[i]));
  return valid;
}

// With bounds, the highest bit that is set decides. So every code within the subspace of a range is
// read as a level of that range, and a rule takes just the same values on both.
std::vector<Expr> Coding::thresholds(ExpressionGraph& graph, std::uint32_t node,
                                     const Bits& bits) const {
  const std::vector<Expr> code = code_of(*this, node, bits);
  std::vector<Expr> all(tops_[node] + 2U, Expr::constant(false));
  all[0] = Expr::constant(true);
  for (Level k = tops_[node]; k > 0; --k) {
    all[k] = scheme_ == Scheme::binary ? reaches(graph, code, k)
                                       : graph.disjunction(code[k - 1], all[k + 1]);
  }
  return all;
}

Expr Coding::bit_from(ExpressionGraph& graph, std::uint32_t bit,
                      std::span<const Expr> thresholds) const {
  // The bit is set on some stretches of levels. Each is found from its highest level down.
  Expr value = Expr::constant(false);
  for (auto above = static_cast<Level>(thresholds.size() - 1); above > 1;) {
    Level low = above;
    while (is_set(bit, low - 1)) --low;
    if (low < above)
      value = graph.disjunction(value, graph.conjunction(thresholds[low], !thresholds[above]));
    above = low - 1;
  }
  return value;
}

Network Coding::in_bits(const Network& source) const {
  if (!has_levels()) return source;
  const Model& model = source.model();
  auto coded = std::make_shared<Model>();
  ExpressionGraph& graph = coded->graph;
  const Bits variables = [&](std::uint32_t bit) { return graph.variable(bit); };
  std::vector<std::vector<Expr>> now;
  for (std::uint32_t node = 0; node < model.size(); ++node)
    now.push_back(thresholds(graph, node, variables));
  Substitution copy(model.graph, graph, [&](std::uint32_t variable) {
    const auto [node, level] = Threshold::of(variable);
    return now[node][level];
  });
  // Several checks know an input by its rule, so each bit of one gets itself for a rule.
  const NodeSet inputs = source.inputs();
  for (std::uint32_t bit = 0; bit < owners_.size(); ++bit) {
    const std::uint32_t node = owners_[bit];
    const auto [first, groups] = model.nodes[node];
    coded->names.push_back(model.names[node]);
    coded->nodes.push_back({static_cast<std::uint32_t>(coded->groups.size()), groups});
    for (const RuleGroup& group : std::span(model.groups).subspan(first, groups)) {
      coded->groups.push_back(
          {group.subnetwork, static_cast<std::uint32_t>(coded->all_rules.size()), group.size});
      for (const Rule& rule : model.rules(group)) {
        const Expr next =
            inputs[node] ? variables(bit)
                         : bit_from(graph, bit, after_step(model, rule, now[node], copy, graph));
        coded->all_rules.push_back({.expr = next, .probability = rule.probability});
      }
    }
  }
  coded->subnetworks = model.subnetworks;
  coded->output_names = model.output_names;
  for (const Expr output : model.outputs) coded->outputs.push_back(copy(output));
  return Network(std::move(coded));
}

NodeSet Coding::in_bits(const NodeSet& nodes) const {
  if (!has_levels()) return nodes;
  NodeSet bits(owners_.size());
  for (std::size_t bit = 0; bit < bits.size(); ++bit) bits[bit] = nodes[owners_[bit]];
  return bits;
}

FixedLevels Coding::in_bits(const FixedLevels& levels) const {
  FixedLevels bits;
  for (const auto& [node, level] : levels) {
    for (auto bit = first_bit(index(node)); bit < first_bit(index(node) + 1); ++bit)
      bits.emplace_hint(bits.end(), node_id(bit), is_set(bit, level) ? 1 : 0);
  }
  return bits;
}

Switching Coding::in_bits(const Switching& switching) const {
  Switching coded{switching.subnetwork};
  for (const auto& [node, rule] : switching.rules) {
    for (auto bit = first_bit(index(node)); bit < first_bit(index(node) + 1); ++bit)
      coded.rules[node_id(bit)] = rule;
  }
  return coded;
}

std::vector<NodeId> Coding::bits_on(const FixedLevels& levels) const {
  std::vector<NodeId> on;
  for (const auto& [bit, value] : in_bits(levels)) {
    if (value != 0) on.push_back(bit);
  }
  return on;
}

Witness Coding::in_bits(const Witness& witness) const {
  const Witness::Levels& levels = *witness.levels;
  Witness coded = witness;
  coded.nodes.clear();
  for (const NodeId node : witness.nodes) {
    for (auto bit = first_bit(index(node)); bit < first_bit(index(node) + 1); ++bit)
      coded.nodes.push_back(node_id(bit));
  }
  const auto differing = [&](const FixedLevels& one, const FixedLevels& other) {
    std::vector<NodeId> bits;
    std::ranges::set_symmetric_difference(bits_on(one), bits_on(other), std::back_inserter(bits));
    return bits;
  };
  (coded.stem ? coded.stem->on : coded.on) = bits_on(levels.states[0]);
  (coded.stem ? coded.stem->differing : coded.differing) =
      differing(levels.states[0], levels.states[1]);

  auto inputs = levels.inputs.begin();
  const auto recode = [&](std::vector<Witness::Step>& steps) {
    for (Witness::Step& step : steps) {
      step.switching = in_bits(step.switching);
      if (step.other_switching) step.other_switching = in_bits(*step.other_switching);
      if (inputs != levels.inputs.end()) step.inputs_on = bits_on(*inputs++);
    }
  };
  if (coded.stem) recode(coded.stem->steps);
  recode(coded.steps);
  recode(coded.tail);

  if (witness.kind != Witness::Kind::fates) return coded;
  coded.free.clear();
  for (const auto& ranges : levels.ranges) {
    FixedLevels lows;
    FixedLevels highs;
    for (const auto& [node, range] : ranges) {
      lows[node] = range.low;
      highs[node] = range.high;
    }
    coded.free.push_back(differing(lows, highs));
  }
  return coded;
}

}  // namespace pbnobs::detail::audit
