#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "model/expression.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail {

/// Literals as in DIMACS: variable v is v + 1.
using Cube = std::vector<int>;

/// `high` if the variable is true (or false, if it is `negated`), and otherwise `low`.
struct DiagramNode {
  std::uint32_t variable = 0;
  Expr low{}, high{};
  bool negated = false;
  /// Whether `low` implies `high`. That saves a gate, and holds in most biological rules.
  bool monotone = false;
};

/// The nodes of a diagram, each after its children. In an `Expr`, 0 is false and 1 + i is node i.
struct Decisions {
  std::vector<DiagramNode> nodes;
  Expr result;
};

/// The binary decision diagram of one rule, for finding a short form of it. BuDDy, the diagram
/// library in Debian, keeps global state, which this library must not.
class Diagram {
 public:
  /// `order` has the variables from the top down. Nothing if that takes more than `most_steps`. The
  /// depth of recursion is the variable count.
  static std::optional<Diagram> of(const ExpressionGraph& graph, Expr root,
                                   std::vector<std::uint32_t> order, std::size_t most_steps,
                                   const Budget& budget);

  /// The same function with its variables in a better order, as far as `most_work` allows.
  [[nodiscard]] Diagram reordered(std::size_t most_work) const;

  [[nodiscard]] Decisions decisions();

  /// An irredundant sum of products of the function or its negation (Minato and Morreale), or
  /// nothing if it has more than `most_cubes`.
  [[nodiscard]] std::optional<std::vector<Cube>> cubes(bool value, std::size_t most_cubes);

 private:
  explicit Diagram(const Budget& budget) : budget_(&budget) {}

  struct Node {
    std::uint32_t level;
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
  Expr node(std::uint32_t level, Expr low, Expr high);
  Expr disjunction(Expr a, Expr b) { return !conjunction(!a, !b); }
  [[nodiscard]] std::uint32_t top(Expr a, Expr b) const;
  [[nodiscard]] Expr cofactor(Expr f, std::uint32_t level, bool value) const;
  Expr cover(Expr lower, Expr upper, Cube& prefix, std::vector<Cube>& found, std::size_t most);
  Expr list_from(Expr f, Decisions& list, std::unordered_map<std::uint32_t, Expr>& done);

  const Budget* budget_;
  std::vector<Node> nodes_{{~0U, {}, {}}};
  std::vector<std::uint32_t> variables_;  // by level
  HashIndex unique_;
  std::vector<Conjunction> cache_ = std::vector<Conjunction>(64);  // a new entry evicts the old
  Expr root_;
  std::size_t steps_left_ = ~std::size_t{0};
};

/// One level of a decision diagram in which no edge skips a level. Each node has the places of its
/// two children in the next layer. Below the last layer, place 0 is false and place 1 is true.
struct Layer {
  std::uint32_t variable = 0;
  std::vector<std::array<std::uint32_t, 2>> nodes{};
};

/// Moves each variable in turn to the level where the diagram is smallest (Rudell's sifting). It
/// begins no further variable once it has visited `most_work` nodes.
void sift(std::vector<Layer>& layers, std::size_t most_work, const Budget& budget);

}  // namespace pbnobs::detail
