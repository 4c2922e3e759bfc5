#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pbnobs::detail {

/// A gate of an `ExpressionGraph`, or its negation.
struct Expr {
  std::uint32_t code = 0;

  [[nodiscard]] static constexpr Expr constant(bool value) { return {value ? 1U : 0U}; }
  [[nodiscard]] static constexpr Expr of_gate(std::uint32_t gate) { return {gate * 2}; }

  [[nodiscard]] constexpr std::uint32_t gate() const { return code / 2; }
  [[nodiscard]] constexpr bool negated() const { return (code & 1U) != 0; }
  [[nodiscard]] constexpr bool is_constant() const { return code < 2; }
  [[nodiscard]] constexpr Expr negated_if(bool flip) const { return {code ^ (flip ? 1U : 0U)}; }
  constexpr Expr operator!() const { return negated_if(true); }
  constexpr bool operator==(const Expr&) const = default;
};

struct Gate {
  enum class Kind : std::uint8_t { zero, variable, conjunction, parity };

  Kind kind = Kind::zero;
  /// The operands. A variable keeps its number in `left.code`.
  Expr left{};
  Expr right{};

  [[nodiscard]] std::uint32_t variable() const { return left.code; }
  [[nodiscard]] bool has_operands() const { return kind >= Kind::conjunction; }
  bool operator==(const Gate&) const = default;
};

/// Boolean expressions as one graph of AND and XOR gates, in which equal subexpressions are one
/// gate and constants are folded. Gate 0 is false, and operands come before their gates, so a
/// loop over gates replaces recursion: real rules are nested 10,000 deep.
class ExpressionGraph {
 public:
  ExpressionGraph();

  [[nodiscard]] Expr variable(std::uint32_t number);
  [[nodiscard]] Expr conjunction(Expr a, Expr b);
  [[nodiscard]] Expr disjunction(Expr a, Expr b) { return !conjunction(!a, !b); }
  [[nodiscard]] Expr parity(Expr a, Expr b);
  [[nodiscard]] Expr choice(Expr condition, Expr if_true, Expr if_false);
  /// `values` has 2^k rows; the first of the k operands is the row number's highest bit.
  [[nodiscard]] Expr from_table(std::span<const Expr> operands, const std::vector<bool>& values);

  [[nodiscard]] std::size_t size() const { return gates_.size(); }
  [[nodiscard]] const Gate& operator[](std::size_t gate) const { return gates_[gate]; }

  /// Variable v becomes variable `numbers[v]`.
  void renumber_variables(std::span<const std::uint32_t> numbers);

  /// Evaluates every gate on 64 assignments at once; read the result with `word_of`.
  void evaluate(std::span<const std::uint64_t> variables, std::vector<std::uint64_t>& gates) const;

 private:
  Expr intern(const Gate& gate);
  [[nodiscard]] std::size_t slot_of(const Gate& gate) const;
  void rehash(std::size_t slot_count);

  std::vector<Gate> gates_;
  std::vector<std::uint32_t> slots_;  // open addressing; 0 is free
};

[[nodiscard]] inline std::uint64_t word_of(std::span<const std::uint64_t> gates, Expr expr) {
  return gates[expr.gate()] ^ (expr.negated() ? ~std::uint64_t{0} : 0);
}

/// Lists the gates below an expression, in time that does not depend on the rest of the graph.
class ConeFinder {
 public:
  explicit ConeFinder(const ExpressionGraph& graph) : graph_(&graph) {}

  /// Operands first, without gate 0. Valid until the next call.
  [[nodiscard]] std::span<const std::uint32_t> cone(std::span<const Expr> roots);
  [[nodiscard]] std::span<const std::uint32_t> cone(Expr root) { return cone({&root, 1}); }

 private:
  const ExpressionGraph* graph_;
  std::vector<bool> seen_;
  std::vector<std::uint32_t> cone_;
};

}  // namespace pbnobs::detail
