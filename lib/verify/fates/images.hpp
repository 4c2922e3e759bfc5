#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "model/circuit_solver.hpp"
#include "model/program.hpp"
#include "verify/fates/rulebook.hpp"
#include "verify/fates/subspace.hpp"

namespace pbnobs::detail::audit {

/// For b = 0 and 1, whether something can be b within a subspace. Both are expressions whose
/// variable 2i + b says that node i may be b.
using Rails = std::array<Expr, 2>;

/// The values that each rule takes within a subspace.
///
/// Three-valued evaluation can claim too many: with a free, it says that (a & b) | (!a & b) can be
/// 0 although b is 1. So it is trusted only for a rule in which each node stands once, or with one
/// sign. Any other rule gets a decision diagram, or a SAT solver if that is too large.
class Images {
 public:
  Images(const Rulebook& book, const Budget& budget);

  /// In `graph()`. Unless `exact`, they may claim a value that the rule cannot take. They never
  /// miss one.
  [[nodiscard]] Rails rails(Expr rule) const;
  [[nodiscard]] bool exact(Expr rule) const { return of(rule).exact; }
  [[nodiscard]] const ExpressionGraph& graph() const { return graph_; }

  /// Whether the rule has this value in some state of the subspace. This is always exact.
  [[nodiscard]] bool can_be(Expr rule, bool value, const Subspace& space);

  /// Few of the values of `space` that alone make each rule `value`, as all of them together must.
  /// It first tries to do without those that `outer` leaves free.
  [[nodiscard]] std::vector<NodeValue> reasons(std::span<const Expr> rules, bool value,
                                               const Subspace& space, const Subspace& outer);
  /// Values within `space` that make the rule `value`. For a rule that is not exact, and `can_be`
  /// so.
  [[nodiscard]] std::vector<NodeValue> cause(Expr rule, bool value, const Subspace& space);

 private:
  /// Of a gate, not negated.
  struct Image {
    Rails rails{};
    bool exact = true;
    std::vector<std::uint32_t> regulators{};
    /// The rails, cut out to be evaluated, and the variables that each reads.
    std::array<Program, 2> programs{};
    std::array<std::vector<std::uint32_t>, 2> inputs{};
  };

  [[nodiscard]] const Image& of(Expr rule) const { return images_.at(rule.gate()); }
  /// Drops from `scratch_` as many of these values as it can, and lists the rest.
  void keep_needed(std::span<const Expr> rules, bool value, std::span<const NodeValue> values,
                   std::vector<NodeValue>& kept);
  [[nodiscard]] std::vector<NodeValue> needed(std::span<const Expr> rules, bool value,
                                              const std::vector<NodeValue>& values);
  [[nodiscard]] bool solve(Expr rule, bool value, const Subspace& space);

  const Rulebook& book_;
  const Budget& budget_;
  ExpressionGraph graph_;
  std::map<std::uint32_t, Image> images_;
  /// Every node is free between calls.
  Subspace scratch_;
  std::vector<std::uint64_t> slots_;
  std::optional<CircuitSolver> solver_;
};

}  // namespace pbnobs::detail::audit
