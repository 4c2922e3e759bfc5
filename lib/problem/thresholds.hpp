#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/levels.hpp"

namespace pbnobs::detail {

/// Copies a model's expressions into a Boolean graph that has a *bit* for each threshold. The bits
/// of a node with the top level 3 are 000, 100, 110 and 111 at its four levels.
///
/// The copies read a node's level as the number of ones before the first zero. So every code means
/// a level: 011 is another way to write 0, and no expression can tell it from 000.
class ThresholdCopy {
 public:
  ThresholdCopy(const Model& from, ExpressionGraph& into);
  ThresholdCopy(const ThresholdCopy&) = delete;

  [[nodiscard]] Expr operator()(Expr expr) { return copy_(expr); }
  /// "At least k", for each of the node's levels above 0.
  [[nodiscard]] std::span<const Expr> at_least(std::size_t node) const {
    return std::span(at_least_).subspan(first[node], from_.top(node));
  }
  [[nodiscard]] ByLevel conditions(std::size_t node, const Rule& rule);
  /// The node's bits after a step by this rule.
  [[nodiscard]] ByLevel next(std::size_t node, const Rule& rule) {
    return stepped(into_, at_least(node), conditions(node, rule));
  }

  /// As `first_thresholds`.
  const std::vector<std::uint32_t> first;

 private:
  const Model& from_;
  ExpressionGraph& into_;
  std::vector<Expr> at_least_;
  Substitution copy_;
};

/// The node that has this bit, by a list from `first_thresholds`.
[[nodiscard]] std::uint32_t node_of_bit(std::span<const std::uint32_t> first, std::size_t bit);

/// The level that a node has where just the bits `on` are true.
[[nodiscard]] Level level_in(std::span<const std::uint32_t> first, std::size_t node,
                             const NodeSet& on);
/// Its range in a fate, which has the state `on` and leaves the bits `free` open.
[[nodiscard]] LevelRange range_in(std::span<const std::uint32_t> first, std::size_t node,
                                  const NodeSet& on, const NodeSet& free);

}  // namespace pbnobs::detail
