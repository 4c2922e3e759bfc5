#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "model/expression.hpp"

namespace pbnobs::detail {

/// Literals as in DIMACS: variable v is v + 1.
using Cube = std::vector<int>;

/// The binary decision diagram of one rule, for finding a short form of it. BuDDy, the diagram
/// library in Debian, keeps global state, which this library must not.
class Diagram {
 public:
  /// Nothing if that takes more than `most_steps`. The depth of recursion is the variable count.
  static std::optional<Diagram> of(const ExpressionGraph& graph, Expr root, std::size_t most_steps);

  /// The function as gates, added to `graph`.
  [[nodiscard]] Expr circuit(ExpressionGraph& graph);

  /// An irredundant sum of products of the function or its negation (Minato and Morreale), or
  /// nothing if it has more than `most_cubes`.
  [[nodiscard]] std::optional<std::vector<Cube>> cubes(bool value, std::size_t most_cubes);

 private:
  struct Node {
    std::uint32_t variable;
    Expr low, high;  // `low` is never negated

    bool operator==(const Node&) const = default;
  };

  struct Conjunction {
    Expr a, b, result;
  };

  friend Gate;  // it applies these three
  static Expr negated_if(Expr a, bool flip) { return a.negated_if(flip); }
  Expr parity(Expr a, Expr b) { return disjunction(conjunction(a, !b), conjunction(!a, b)); }
  Expr conjunction(Expr a, Expr b);
  Expr node(std::uint32_t variable, Expr low, Expr high);
  Expr disjunction(Expr a, Expr b) { return !conjunction(!a, !b); }
  [[nodiscard]] std::uint32_t top(Expr a, Expr b) const;
  [[nodiscard]] Expr cofactor(Expr f, std::uint32_t variable, bool value) const;
  Expr cover(Expr lower, Expr upper, Cube& prefix, std::vector<Cube>& found, std::size_t most);
  Expr to_gates(Expr f, ExpressionGraph& graph, std::unordered_map<std::uint32_t, Expr>& done);

  std::vector<Node> nodes_{{~0U, {}, {}}};
  HashIndex unique_;
  std::vector<Conjunction> cache_ = std::vector<Conjunction>(64);  // a new entry evicts the old
  Expr root_;
  std::size_t steps_left_ = ~std::size_t{0};
};

}  // namespace pbnobs::detail
