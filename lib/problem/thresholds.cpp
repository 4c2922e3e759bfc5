#include "problem/thresholds.hpp"

#include <algorithm>

namespace pbnobs::detail {

ThresholdCopy::ThresholdCopy(const Model& from, ExpressionGraph& into)
    : first(first_thresholds(from)),
      from_(from),
      into_(into),
      copy_(from.graph, into, [this](std::uint32_t variable) {
        const auto [node, level] = Threshold::of(variable);
        return at_least(node)[level - 1];
      }) {
  for (std::size_t node = 0; node < from.size(); ++node) {
    Expr all_ones = Expr::constant(true);
    for (auto bit = first[node]; bit < first[node + 1]; ++bit)
      at_least_.push_back(all_ones = into.conjunction(all_ones, into.variable(bit)));
  }
}

ByLevel ThresholdCopy::conditions(std::size_t node, const Rule& rule) {
  ByLevel all{};
  for (Level k = 0; k < from_.top(node); ++k) all[k] = copy_(from_.condition(rule, k + 1));
  return all;
}

std::uint32_t node_of_bit(std::span<const std::uint32_t> first, std::size_t bit) {
  return static_cast<std::uint32_t>(std::ranges::upper_bound(first, bit) - first.begin() - 1);
}

Level level_in(std::span<const std::uint32_t> first, std::size_t node, const NodeSet& on) {
  auto bit = first[node];
  while (bit < first[node + 1] && on[bit]) ++bit;
  return bit - first[node];
}

LevelRange range_in(std::span<const std::uint32_t> first, std::size_t node, const NodeSet& on,
                    const NodeSet& free) {
  LevelRange range;
  for (auto bit = first[node]; bit < first[node + 1]; ++bit) {
    if (on[bit] || free[bit]) ++range.high;
    if (on[bit] && !free[bit]) ++range.low;
  }
  return range;
}

}  // namespace pbnobs::detail
