#pragma once

#include <vector>

#include "verify/fates/images.hpp"

namespace pbnobs::detail::audit {

/// A way out of a subspace: the values `cause` let a rule of the variant set `effect`. So a trap
/// space that allows them all allows that too.
struct Escape {
  std::size_t variant;
  std::vector<NodeValue> cause;
  NodeValue effect;
};

/// A stable motif: the variant's rules keep these `values` wherever they and the `context` hold.
/// Take a trap space that fixes the context and allows the values. Fixing the values too gives a
/// trap space inside it, so if it is minimal, it fixes them already.
struct StableMotif {
  std::size_t variant;
  std::vector<NodeValue> values{}, context{};
};

/// A SAT solver whose solutions have some *cells*, each a variant and a subspace. Every fate is a
/// solution for a cell, and stays one whatever is learnt; other subspaces may be too.
class Cells {
 public:
  /// Without `images`, the solutions are exactly the steady states.
  Cells(const Rulebook& book, const Images* images, std::size_t count, const Budget& budget);

  [[nodiscard]] Expr fresh() { return graph.variable(variables_++); }
  void require(const std::vector<Expr>& clause);
  [[nodiscard]] bool solve(const std::vector<Expr>& assumptions);

  [[nodiscard]] const Rails& may(std::size_t cell, std::size_t node) const {
    return cells_[cell].may[node];
  }
  [[nodiscard]] Expr is_variant(std::size_t cell, std::size_t variant) const {
    return cells_[cell].variants[variant];
  }
  /// For each version of the signal, whether the cell's variant has it.
  [[nodiscard]] const std::vector<Expr>& versions(std::size_t cell, std::size_t signal) const {
    return cells_[cell].versions[signal];
  }
  /// Says that the signal's rules, read through `copy`, all give `value` in this cell.
  void require_value(std::size_t cell, std::size_t signal, Substitution& copy, Expr value);

  /// These two read a solution, before any clause is added.
  [[nodiscard]] std::size_t variant(std::size_t cell) const;
  [[nodiscard]] Subspace subspace(std::size_t cell) const;

  void learn(const Escape& escape);
  void learn(const StableMotif& motif);

  ExpressionGraph graph;

 private:
  struct Cell {
    std::vector<Rails> may;
    std::vector<Expr> variants;
    std::vector<std::vector<Expr>> versions;
  };

  [[nodiscard]] std::vector<Expr> one_of(std::size_t count);
  void add_variants(Cell& cell);
  void add_trap_space(Cell& cell, const Images& images);
  [[nodiscard]] Expr has_rules(const Cell& cell, std::size_t variant, std::size_t signal) const {
    return cell.versions[signal][book_.chosen(variant, signal)];
  }

  const Rulebook& book_;
  CircuitSolver solver_;
  std::uint32_t variables_ = 0;
  std::vector<Cell> cells_;
};

}  // namespace pbnobs::detail::audit
