#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "support/hash_index.hpp"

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

/// A variable of a model's graph says that a node is at some level or above. It has the node in its
/// low bits, so the variable for "at least 1" is the node's own number, as in a Boolean model.
struct Threshold {
  static constexpr unsigned node_bits = 24;

  std::uint32_t node = 0;
  unsigned level = 1;

  [[nodiscard]] static constexpr Threshold of(std::uint32_t variable) {
    return {variable & ((1U << node_bits) - 1), (variable >> node_bits) + 1};
  }
  [[nodiscard]] constexpr std::uint32_t variable() const { return node | (level - 1) << node_bits; }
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

  /// Its value in any logic, given those of the earlier gates. In the logic of an
  /// `ExpressionGraph`, that copies it there.
  template <class Logic, class Value>
  Value apply(Logic& logic, const Value* values) const {
    const Value a = logic.negated_if(values[left.gate()], left.negated());
    const Value b = logic.negated_if(values[right.gate()], right.negated());
    return kind == Kind::conjunction ? logic.conjunction(a, b) : logic.parity(a, b);
  }
};

/// Many cases at once: a bit for each in a word, or in an array of words.
struct WordLogic {
  template <class Value, class Operation>
  static Value each(Value a, const Value& b, Operation operation) {
    if constexpr (std::is_integral_v<Value>) {
      a = operation(a, b);
    } else {
      // Unrolled, the words stay in registers. Otherwise they are copied several times for each
      // gate.
#pragma GCC unroll 16
      for (std::size_t i = 0; i < a.size(); ++i) a[i] = operation(a[i], b[i]);
    }
    return a;
  }
  static auto conjunction(const auto& a, const auto& b) { return each(a, b, std::bit_and()); }
  static auto parity(const auto& a, const auto& b) { return each(a, b, std::bit_xor()); }
  static auto negated_if(const auto& a, bool flip) {
    return each(a, a, [flip](auto x, auto) { return x ^ (0 - decltype(x){flip}); });
  }
};

/// Boolean expressions as one graph of AND and XOR gates, in which equal subexpressions are one
/// gate and constants are folded. Gate 0 is false, and operands come before their gates, so a
/// loop over gates replaces recursion: real rules are nested 10,000 deep.
class ExpressionGraph {
 public:
  [[nodiscard]] Expr variable(std::uint32_t number);
  /// The same without a search, for an owner that keeps the gate and never asks for it again.
  [[nodiscard]] Expr new_variable(std::uint32_t number);
  [[nodiscard]] static Expr negated_if(Expr a, bool flip) { return a.negated_if(flip); }
  [[nodiscard]] Expr conjunction(Expr a, Expr b);
  [[nodiscard]] Expr disjunction(Expr a, Expr b) { return !conjunction(!a, !b); }
  [[nodiscard]] Expr parity(Expr a, Expr b);
  [[nodiscard]] Expr choice(Expr condition, Expr if_true, Expr if_false);
  /// `values` has 2^k rows; the first of the k operands is the row number's highest bit.
  [[nodiscard]] Expr from_table(std::span<const Expr> operands, const std::vector<bool>& values);

  [[nodiscard]] std::size_t size() const { return gates_.size(); }
  [[nodiscard]] const Gate& operator[](std::size_t gate) const { return gates_[gate]; }

  /// Adds the gates of `other`, in their order, and gives the copy of each. `known` has the copy of
  /// each of its variables, or else a constant; `variable` is asked for those.
  [[nodiscard]] std::vector<Expr> append(const ExpressionGraph& other, std::span<const Expr> known,
                                         const std::function<Expr(std::uint32_t)>& variable);
  /// Makes room for this many gates in all.
  void reserve(std::size_t gates);
  /// The variables of node v become those of node `numbers[v]`.
  void renumber_variables(std::span<const std::uint32_t> numbers);

  /// Evaluates every gate on 64 assignments at once; read the result with `word_of`.
  void evaluate(std::span<const std::uint64_t> variables, std::vector<std::uint64_t>& gates) const;
  /// The same where `word(number)` gives each variable's assignments.
  template <class Word>
  void evaluate_with(const Word& word, std::vector<std::uint64_t>& gates) const {
    gates.resize(gates_.size());
    gates[0] = 0;
    WordLogic logic;
    for (std::size_t g = 1; g < gates_.size(); ++g) {
      const Gate& gate = gates_[g];
      gates[g] = gate.has_operands() ? gate.apply(logic, gates.data()) : word(gate.variable());
    }
  }

 private:
  Expr intern(const Gate& gate);
  void reindex();

  std::vector<Gate> gates_{1};
  HashIndex index_;
};

[[nodiscard]] inline std::uint64_t word_of(std::span<const std::uint64_t> gates, Expr expr) {
  return gates[expr.gate()] ^ (expr.negated() ? ~std::uint64_t{0} : 0);
}

/// Copies expressions into another graph, with an expression of that one for each variable. It
/// costs only the gates that it is asked for, each once.
class Substitution {
 public:
  using Variables = std::function<Expr(std::uint32_t)>;

  Substitution(const ExpressionGraph& from, ExpressionGraph& into, Variables variables)
      : from_(from),
        into_(into),
        variables_(std::move(variables)),
        copies_(from.size()),
        copied_(from.size()) {}

  [[nodiscard]] Expr operator()(Expr root);
  /// For when the variables stand for something new.
  void forget() { copied_.assign(copied_.size(), false); }

 private:
  const ExpressionGraph& from_;
  ExpressionGraph& into_;
  Variables variables_;
  std::vector<Expr> copies_;
  std::vector<bool> copied_;
  std::vector<Expr> stack_;
};

/// Lists the gates below an expression, in time that does not depend on the rest of the graph.
class ConeFinder {
 public:
  explicit ConeFinder(const ExpressionGraph& graph) : graph_(&graph) {}

  /// Operands first, without gate 0. Valid until the next call.
  [[nodiscard]] std::span<const std::uint32_t> cone(std::span<const Expr> roots);
  [[nodiscard]] std::span<const std::uint32_t> cone(Expr root) { return cone({&root, 1}); }
  /// Brings their gates into the cache. One walk from many roots keeps many loads in flight, which
  /// walks from one root after another cannot.
  void walk(std::span<const Expr> roots);

 private:
  const ExpressionGraph* graph_;
  std::vector<bool> seen_;
  std::vector<std::uint32_t> cone_;
};

}  // namespace pbnobs::detail
