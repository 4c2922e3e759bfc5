#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/expression.hpp"

namespace pbnobs::detail {

/// Some gates of a graph, over numbered inputs. Slot 0 is false, slot 1 + i is input i, and the
/// gates follow.
struct Program {
  std::uint32_t inputs = 0;
  std::vector<Gate> gates{};
  Expr result{};

  bool operator==(const Program&) const = default;

  /// Its result as an expression of `graph`, with variable i for input i. The input `fixed`, if
  /// there is one, has `value` instead.
  Expr copy_into(ExpressionGraph& graph, std::uint32_t fixed = ~0U, bool value = false) const {
    std::vector<Expr> slots(1);
    for (std::uint32_t i = 0; i < inputs; ++i)
      slots.push_back(i == fixed ? Expr::constant(value) : graph.variable(i));
    return run(slots, graph);
  }

  /// Runs on any kind of value. `slots` starts with false and the inputs; it grows as needed.
  template <class Value, class Logic = WordLogic>
  Value run(std::vector<Value>& slots, Logic&& logic = {}) const {
    if (slots.size() < 1 + inputs + gates.size()) slots.resize(1 + inputs + gates.size());
    Value* const values = slots.data();
    Value* next = values + 1 + inputs;
    for (const Gate& gate : gates) *next++ = gate.apply(logic, values);
    return logic.negated_if(values[result.gate()], result.negated());
  }
  /// The result for all values of the inputs, 64 rows to a word. Input i is bit i of a row's
  /// number.
  [[nodiscard]] std::vector<std::uint64_t> truth_table() const;
};

/// Cuts programs out of a graph.
class ProgramCutter {
 public:
  explicit ProgramCutter(const ExpressionGraph& graph) : graph_(graph), finder_(graph) {}

  /// `variables` receives the variable that each input stands for, ascending. The program's result
  /// is the first root.
  [[nodiscard]] Program cut(std::span<const Expr> roots, std::vector<std::uint32_t>& variables);
  /// Where the last program has this expression of the graph.
  [[nodiscard]] Expr slot(Expr e) const;
  /// Says that these are about to be cut, one by one.
  void expect(std::span<const Expr> roots) { finder_.walk(roots); }

 private:
  const ExpressionGraph& graph_;
  ConeFinder finder_;
  std::span<const std::uint32_t> cone_;
  std::vector<std::uint32_t> slots_;  // by place in the cone
};

/// Bit `bit` of the 64 numbers from 64 × `block` on: an input's column in a truth table.
[[nodiscard]] inline std::uint64_t counting_word(std::size_t bit, std::size_t block) {
  if (bit >= 6) return 0 - (block >> (bit - 6) & 1U);
  return ~(~std::uint64_t{0} / ((std::uint64_t{1} << (1U << bit)) + 1));
}

}  // namespace pbnobs::detail
