#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include <pbnobs/witness.hpp>

#include "model/growth.hpp"
#include "verify/question/wiring.hpp"

namespace pbnobs::detail::audit {

/// Writes steps of the network into a graph. The switching of each step is a few free variables,
/// all of whose values are allowed, so per-node choices are never multiplied out.
class Unrolling {
 public:
  /// The expression of each node, at the step in hand.
  using Nodes = std::function<Expr(std::uint32_t)>;
  enum class Copy { first, second };
  /// Two states: the value of each node in the first copy, and whether the second differs there.
  struct Pair {
    std::vector<Expr> values, differences;
  };
  [[nodiscard]] static Nodes nodes(const std::vector<Expr>& list) {
    return [&list](std::uint32_t node) { return list[node]; };
  }

  explicit Unrolling(const Wiring& wiring) : wiring_(wiring) {}

  [[nodiscard]] Expr fresh();
  [[nodiscard]] std::uint32_t variables() const { return variables_; }
  /// The disjunction, as a balanced tree.
  [[nodiscard]] Expr any_of(std::vector<Expr> terms);

  [[nodiscard]] Expr apply(Expr rule, const Nodes& values);
  /// The expression that equals `term(rule)` for whichever rule of `node` fires.
  [[nodiscard]] Expr fired(std::uint32_t node, std::size_t step, Copy copy,
                           const std::function<Expr(Expr)>& term);
  /// The node after `step`, in one copy. Where the switching is known, the copies share it.
  [[nodiscard]] Expr next(std::uint32_t node, std::size_t step, Copy copy, const Nodes& values);

  /// Whether the rule's value differs between the copies, given the first and their differences.
  [[nodiscard]] Expr difference(Expr rule, const Nodes& values, const Nodes& differences);
  /// The same for the node after `step`.
  [[nodiscard]] Expr next_difference(std::uint32_t node, std::size_t step, const Nodes& values,
                                     const Nodes& differences);

  /// That the bits of this node of `Wiring::by_level` mean a level in both copies.
  [[nodiscard]] Expr has_levels(std::uint32_t node, const Nodes& values, const Nodes& differences);

  /// Any two states that agree on the `read` nodes. It is for the caller to require `has_levels`.
  [[nodiscard]] Pair any_pair(const NodeSet& read);
  [[nodiscard]] Pair next(const Pair& pair, std::size_t step);

  /// That no rule of positive probability changes the state.
  [[nodiscard]] Expr steady(const Nodes& values);

  /// The first copy's switching at steps 0..count-1, if the variables are as `is_true` says.
  [[nodiscard]] std::vector<Witness::Step> steps(std::size_t count,
                                                 const std::function<bool(Expr)>& is_true) const;

  ExpressionGraph graph;

 private:
  /// A choice by one copy at one step: of a rule for the node, or with no node, of a subnetwork.
  /// With levels, that is a node of `Wiring::by_level`, so that all its bits take the same rule.
  using Choice = std::tuple<std::size_t, Copy, std::optional<std::uint32_t>>;

  [[nodiscard]] Expr select(const Choice& choice, std::vector<Expr> options);
  [[nodiscard]] Nodes second_copy(const Nodes& values, const Nodes& differences);

  const Wiring& wiring_;
  std::uint32_t variables_ = 0;
  std::map<Choice, std::vector<Expr>> selectors_;
  std::vector<Expr> slots_;
  GraphGrowth growth_;
};

}  // namespace pbnobs::detail::audit
