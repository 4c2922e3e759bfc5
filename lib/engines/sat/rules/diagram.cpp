#include "engines/sat/rules/diagram.hpp"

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
                                   std::vector<std::uint32_t> order, std::size_t most_steps,
                                   const Budget& budget) {
  std::vector<std::uint32_t> levels(order.size());
  for (std::uint32_t level = 0; level < order.size(); ++level) levels[order[level]] = level;
  Diagram diagram(budget);
  diagram.variables_ = std::move(order);
  diagram.steps_left_ = most_steps;
  std::vector<Expr> images(graph.size());
  for (std::size_t g = 1; g < graph.size(); ++g) {
    const Gate& gate = graph[g];
    images[g] = gate.has_operands() ? gate.apply(diagram, images.data())
                                    : diagram.node(levels[gate.variable()], zero, one);
    if (diagram.steps_left_ == 0) return {};
  }
  diagram.root_ = images[root.gate()].negated_if(root.negated());
  diagram.steps_left_ = ~std::size_t{0};
  return diagram;
}

Diagram Diagram::reordered(std::size_t most_work) const {
  std::vector<Layer> layers;
  std::vector<Expr> functions{root_};
  std::vector<std::uint32_t> places(2 * nodes_.size(), ~0U);  // by edge, in the next layer
  for (;;) {
    budget_->check();
    std::uint32_t level = ~0U;
    for (const Expr f : functions) level = std::min(level, nodes_[f.gate()].level);
    if (level == ~0U) break;
    Layer& layer = layers.emplace_back(Layer{variables_[level]});
    std::vector<Expr> next;
    const auto place_of = [&](Expr f) {
      if (places[f.code] == ~0U) {
        places[f.code] = static_cast<std::uint32_t>(next.size());
        next.push_back(f);
      }
      return places[f.code];
    };
    for (const Expr f : functions)
      layer.nodes.push_back(
          {place_of(cofactor(f, level, false)), place_of(cofactor(f, level, true))});
    for (const Expr f : next) places[f.code] = ~0U;
    functions = std::move(next);
  }
  sift(layers, most_work, *budget_);

  // `functions` now holds the constants, which mean the same in any diagram.
  Diagram result(*budget_);
  result.variables_.resize(layers.size());
  for (auto level = static_cast<std::uint32_t>(layers.size()); level-- > 0;) {
    result.variables_[level] = layers[level].variable;
    std::vector<Expr> above;
    for (const auto& [low, high] : layers[level].nodes)
      above.push_back(result.node(level, functions[low], functions[high]));
    functions = std::move(above);
  }
  result.root_ = functions[0];
  return result;
}

Expr Diagram::node(std::uint32_t level, Expr low, Expr high) {
  if (low == high) return low;
  if (low.negated()) return !node(level, !low, !high);
  const auto key = [](const Node& n) { return hash(n.low, n.high) + n.level; };
  if (nodes_.size() >= unique_.room()) {
    budget_->require(static_cast<double>(8 * nodes_.size() * sizeof(Conjunction)),
                     "the diagram of a rule");
    unique_.rebuild(nodes_.size(), [&](auto i) { return key(nodes_[i]); });
    if (cache_.size() < unique_.room()) cache_.assign(4 * unique_.room(), {});
  }
  const Node wanted{level, low, high};
  std::uint32_t& slot = unique_.slot(key(wanted), [&](auto i) { return nodes_[i] == wanted; });
  if (slot == HashIndex::none) {
    slot = static_cast<std::uint32_t>(nodes_.size());
    nodes_.push_back(wanted);
  }
  return Expr::of_gate(slot);
}

std::uint32_t Diagram::top(Expr a, Expr b) const {
  return std::min(nodes_[a.gate()].level, nodes_[b.gate()].level);
}

Expr Diagram::cofactor(Expr f, std::uint32_t level, bool value) const {
  const Node& at = nodes_[f.gate()];
  return at.level == level ? (value ? at.high : at.low).negated_if(f.negated()) : f;
}

Expr Diagram::conjunction(Expr a, Expr b) {
  if (a.code > b.code) std::swap(a, b);
  if (a == zero || a == !b) return zero;
  if (a == one || a == b) return b;
  const auto cached = [&]() -> Conjunction& { return cache_[hash(a, b) & (cache_.size() - 1)]; };
  if (cached().a == a && cached().b == b) return cached().result;
  if (steps_left_ == 0) return zero;  // `of` discards the diagram
  --steps_left_;
  budget_->check();
  const std::uint32_t level = top(a, b);
  const Expr low = conjunction(cofactor(a, level, false), cofactor(b, level, false));
  const Expr high = conjunction(cofactor(a, level, true), cofactor(b, level, true));
  const Expr result = node(level, low, high);
  cached() = {a, b, result};
  return result;
}

Decisions Diagram::decisions() {
  Decisions list;
  std::unordered_map<std::uint32_t, Expr> done{{0, zero}};
  list.result = list_from(root_, list, done);
  return list;
}

Expr Diagram::list_from(Expr f, Decisions& list, std::unordered_map<std::uint32_t, Expr>& done) {
  if (!done.contains(f.gate())) {
    const Node at = nodes_[f.gate()];
    DiagramNode decision{variables_[at.level], list_from(at.low, list, done),
                         list_from(at.high, list, done)};
    decision.monotone = conjunction(at.low, !at.high) == zero;
    if (!decision.monotone && conjunction(!at.low, at.high) == zero) {
      std::swap(decision.low, decision.high);
      decision.negated = decision.monotone = true;
    }
    list.nodes.push_back(decision);
    done[f.gate()] = Expr::of_gate(static_cast<std::uint32_t>(list.nodes.size()));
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
  const std::uint32_t level = top(lower, upper);
  Expr left_over = zero;
  std::array<Expr, 2> sums;
  for (const bool value : {false, true}) {
    const Expr needed = cofactor(lower, level, value);
    prefix.push_back(static_cast<int>(variables_[level] + 1) * (value ? 1 : -1));
    const Expr sum = cover(conjunction(needed, !cofactor(upper, level, !value)),
                           cofactor(upper, level, value), prefix, found, most);
    prefix.pop_back();
    left_over = disjunction(left_over, conjunction(needed, !sum));
    sums[value ? 1 : 0] = sum;
  }
  const Expr either = conjunction(cofactor(upper, level, false), cofactor(upper, level, true));
  const Expr rest = cover(left_over, either, prefix, found, most);
  return disjunction(node(level, sums[0], sums[1]), rest);
}

}  // namespace pbnobs::detail
