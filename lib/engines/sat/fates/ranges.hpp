#pragma once

#include <array>
#include <optional>
#include <vector>

#include "engines/sat/rules/dynamics.hpp"

// Which values can a rule take within a subspace? Trap spaces are defined by that question.

namespace pbnobs::detail {

/// A set of states that fixes some nodes and leaves the rest free. `may[b]` has the nodes that may
/// have the value b, so a free node is in both.
struct Subspace {
  std::array<NodeSet, 2> may;

  [[nodiscard]] NodeSet free() const { return may[0] & may[1]; }
  [[nodiscard]] bool is_free(std::size_t node) const { return may[0][node] && may[1][node]; }
  bool operator==(const Subspace&) const = default;
};

/// A node with a value.
struct Literal {
  Signal node;
  bool value;
};

/// For each input of a circuit: whether it is read through an even number of negations, and whether
/// through an odd one. An operand of an XOR is read both ways.
[[nodiscard]] std::vector<std::array<bool, 2>> signs_of_inputs(const Program& program);

/// A rule's values within a subspace, as functions of "may be 0" and "may be 1" of its inputs.
///
/// Evaluating a circuit on such pairs is not always exact: it says that a & !a can be 1 when a is
/// free. It is exact if every input has one sign, or if no gate is read twice, as in most published
/// rules. It is also exact on a decision diagram, which reads an input once on each path. A rule
/// too large for a diagram keeps its circuit, and a solver settles the doubtful cases.
class RuleRange {
 public:
  RuleRange(const Function& rule, const Budget& budget);
  RuleRange(const RuleRange&) = delete;

  /// If not, `add_to` may claim a value that the rule cannot take, but never misses one.
  [[nodiscard]] bool exact() const { return exact_; }

  /// Makes `can` say whether the rule can take `value`. `may` has two literals for each node.
  void add_to(Solver& solver, int can, bool value, std::span<const Signal> regulators,
              const std::vector<std::array<int, 2>>& may) const;

  /// Whether it can take `value` in `space`. This is exact for every rule.
  [[nodiscard]] bool can_be(bool value, std::span<const Signal> regulators, const Subspace& space);
  /// After `can_be` said yes of a rule that is not exact: values within that space that are enough
  /// to give the rule that value.
  [[nodiscard]] std::vector<Literal> cause(bool value, std::span<const Signal> regulators,
                                           Subspace space);

 private:
  /// "The input may have this value", or the negation of that.
  struct Operand {
    std::uint32_t input;
    bool value, negated;
  };
  /// `function` of these operands, or its negation, says whether the rule can take one value.
  struct Test {
    const Function* function = nullptr;
    std::vector<Operand> operands{};
    bool negated = false;
  };

  void keep_tests(const ExpressionGraph& graph, std::array<Expr, 2> can);
  [[nodiscard]] bool passes(const Test& test, std::span<const Signal> regulators,
                            const Subspace& space);

  const Budget& budget_;
  bool exact_ = true;
  std::array<Test, 2> tests_;
  std::array<Function, 2> own_;
  std::vector<std::uint64_t> slots_;
  /// For a rule that is not exact: a solver with its value and its inputs, as `Function` numbers
  /// them.
  std::optional<Solver> solver_;
  std::vector<int> variables_;
};

}  // namespace pbnobs::detail
