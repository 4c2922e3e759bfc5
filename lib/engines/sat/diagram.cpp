#include "engines/sat/diagram.hpp"

#include <algorithm>
#include <array>

#include "support/random.hpp"

namespace pbnobs::detail {
namespace {

constexpr Expr zero = Expr::constant(false);
constexpr Expr one = Expr::constant(true);

std::size_t hash(Expr a, Expr b) { return mix(std::uint64_t{a.code} << 32U | b.code); }

}  // namespace

std::optional<Diagram> Diagram::of(const ExpressionGraph& graph, Expr root,
                                   std::size_t most_steps) {
  Diagram diagram;
  diagram.steps_left_ = most_steps;
  std::vector<Expr> images(graph.size());
  for (std::size_t g = 1; g < graph.size(); ++g) {
    const Gate& gate = graph[g];
    images[g] = gate.has_operands() ? gate.apply(diagram, images.data())
                                    : diagram.node(gate.variable(), zero, one);
    if (diagram.steps_left_ == 0) return {};
  }
  diagram.root_ = images[root.gate()].negated_if(root.negated());
  diagram.steps_left_ = ~std::size_t{0};
  return diagram;
}

Expr Diagram::node(std::uint32_t variable, Expr low, Expr high) {
  if (low == high) return low;
  if (low.negated()) return !node(variable, !low, !high);
  const auto key = [](const Node& n) { return hash(n.low, n.high) + n.variable; };
  if (nodes_.size() >= unique_.room()) {
    unique_.rebuild(nodes_.size(), [&](auto i) { return key(nodes_[i]); });
    if (cache_.size() < unique_.room()) cache_.assign(4 * unique_.room(), {});
  }
  const Node wanted{variable, low, high};
  std::uint32_t& slot = unique_.slot(key(wanted), [&](auto i) { return nodes_[i] == wanted; });
  if (slot == HashIndex::none) {
    slot = static_cast<std::uint32_t>(nodes_.size());
    nodes_.push_back(wanted);
  }
  return Expr::of_gate(slot);
}

std::uint32_t Diagram::top(Expr a, Expr b) const {
  return std::min(nodes_[a.gate()].variable, nodes_[b.gate()].variable);
}

Expr Diagram::cofactor(Expr f, std::uint32_t variable, bool value) const {
  const Node& at = nodes_[f.gate()];
  return at.variable == variable ? (value ? at.high : at.low).negated_if(f.negated()) : f;
}

Expr Diagram::conjunction(Expr a, Expr b) {
  if (a.code > b.code) std::swap(a, b);
  if (a == zero || a == !b) return zero;
  if (a == one || a == b) return b;
  const auto cached = [&]() -> Conjunction& { return cache_[hash(a, b) & (cache_.size() - 1)]; };
  if (cached().a == a && cached().b == b) return cached().result;
  if (steps_left_ == 0) return zero;  // `of` discards the diagram
  --steps_left_;
  const std::uint32_t variable = top(a, b);
  const Expr low = conjunction(cofactor(a, variable, false), cofactor(b, variable, false));
  const Expr high = conjunction(cofactor(a, variable, true), cofactor(b, variable, true));
  const Expr result = node(variable, low, high);
  cached() = {a, b, result};
  return result;
}

Expr Diagram::circuit(ExpressionGraph& graph) {
  std::unordered_map<std::uint32_t, Expr> done{{0, zero}};
  return to_gates(root_, graph, done);
}

Expr Diagram::to_gates(Expr f, ExpressionGraph& graph,
                       std::unordered_map<std::uint32_t, Expr>& done) {
  if (!done.contains(f.gate())) {
    const Node at = nodes_[f.gate()];
    const Expr x = graph.variable(at.variable);
    const Expr low = to_gates(at.low, graph, done);
    const Expr high = to_gates(at.high, graph, done);
    // Most biological rules are monotone in each regulator, which saves a gate.
    done[f.gate()] = conjunction(at.low, !at.high) == zero
                         ? graph.disjunction(low, graph.conjunction(x, high))
                     : conjunction(!at.low, at.high) == zero
                         ? graph.disjunction(high, graph.conjunction(!x, low))
                         : graph.choice(x, high, low);
  }
  return done[f.gate()].negated_if(f.negated());
}

std::optional<std::vector<Cube>> Diagram::cubes(bool value, std::size_t most_cubes) {
  std::vector<Cube> found;
  Cube prefix;
  cover(root_.negated_if(!value), root_.negated_if(!value), prefix, found, most_cubes);
  if (found.size() > most_cubes) return {};
  return found;
}

/// Adds cubes whose sum, which it returns, lies between `lower` and `upper`.
Expr Diagram::cover(Expr lower, Expr upper, Cube& prefix, std::vector<Cube>& found,
                    std::size_t most) {
  if (lower == zero || found.size() > most) return zero;
  if (upper == one) {
    found.push_back(prefix);
    return one;
  }
  const std::uint32_t variable = top(lower, upper);
  Expr left_over = zero;
  std::array<Expr, 2> sums;
  for (const bool value : {false, true}) {
    const Expr needed = cofactor(lower, variable, value);
    prefix.push_back(static_cast<int>(variable + 1) * (value ? 1 : -1));
    const Expr sum = cover(conjunction(needed, !cofactor(upper, variable, !value)),
                           cofactor(upper, variable, value), prefix, found, most);
    prefix.pop_back();
    left_over = disjunction(left_over, conjunction(needed, !sum));
    sums[value ? 1 : 0] = sum;
  }
  const Expr either =
      conjunction(cofactor(upper, variable, false), cofactor(upper, variable, true));
  const Expr rest = cover(left_over, either, prefix, found, most);
  return disjunction(node(variable, sums[0], sums[1]), rest);
}

}  // namespace pbnobs::detail
