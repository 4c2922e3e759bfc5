#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/expression.hpp"
#include "support/budget.hpp"
#include "verify/question/coding.hpp"
#include "verify/question/cohort.hpp"

namespace pbnobs::detail::audit {

/// The rules of some variants in one graph. Variants mostly share their rules, and what is proved
/// of a rule then holds for all that have it.
///
/// A *signal* is a node or, numbered after the nodes, an output. A *version* of a node lists its
/// rules of positive probability; where the node is fixed, that is one constant.
///
/// With levels, the nodes here are the bits of `coding`, one for each bound between two levels. A
/// range fixes the bounds outside it and leaves those within it free, so a trap space of ranges is
/// one of bits. The minimal ones are the same too, provided that each input has one level: a step
/// leads to codes that mean levels, and the least subspace around those is one of ranges.
class Rulebook {
 public:
  using Version = std::vector<Expr>;

  Rulebook(std::span<const Cohort::Member* const> variants, const Budget& budget);

  [[nodiscard]] std::size_t variants() const { return chosen_.size(); }
  [[nodiscard]] std::size_t signals() const { return versions_.size(); }
  [[nodiscard]] const std::vector<Version>& versions(std::size_t signal) const {
    return versions_[signal];
  }
  /// The place among those of the one that the variant has.
  [[nodiscard]] std::uint32_t chosen(std::size_t variant, std::size_t signal) const {
    return chosen_[variant][signal];
  }
  [[nodiscard]] const Version& rules(std::size_t variant, std::size_t signal) const {
    return versions_[signal][chosen(variant, signal)];
  }

  Coding coding;
  std::uint32_t nodes;
  /// Variable i is node i. Every node has its gate.
  ExpressionGraph graph;
  std::vector<Expr> variables;

 private:
  std::vector<std::vector<Version>> versions_;
  std::vector<std::vector<std::uint32_t>> chosen_;
};

}  // namespace pbnobs::detail::audit
