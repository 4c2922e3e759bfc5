#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "model/expression.hpp"

namespace pbnobs::detail {

/// Gates over numbered inputs. Slot 0 is false, slot 1 + i is input i, and the gates follow.
struct Program {
  std::uint32_t inputs = 0;
  std::vector<Gate> gates{};
  Expr result{};

  bool operator==(const Program&) const = default;

  /// Runs on any kind of value. `slots` starts with false and the inputs; it grows as needed.
  template <class Logic, class Value>
  Value run(std::vector<Value>& slots) const {
    std::size_t next = 1 + inputs;
    if (slots.size() < next + gates.size()) slots.resize(next + gates.size());
    Value* const values = slots.data();
    const auto value = [&](Expr e) { return Logic::negated_if(values[e.gate()], e.negated()); };
    for (const Gate& gate : gates) {
      values[next++] = gate.kind == Gate::Kind::conjunction
                           ? Logic::conjunction(value(gate.left), value(gate.right))
                           : Logic::parity(value(gate.left), value(gate.right));
    }
    return value(result);
  }
};

/// 64 cases at once.
struct WordLogic {
  static std::uint64_t negated_if(std::uint64_t a, bool flip) { return flip ? ~a : a; }
  static std::uint64_t conjunction(std::uint64_t a, std::uint64_t b) { return a & b; }
  static std::uint64_t parity(std::uint64_t a, std::uint64_t b) { return a ^ b; }
};

/// Cuts programs out of a graph.
class ProgramCutter {
 public:
  explicit ProgramCutter(const ExpressionGraph& graph) : graph_(graph), finder_(graph) {}

  /// `variables` receives the variable that each input stands for, ascending.
  [[nodiscard]] Program cut(Expr root, std::vector<std::uint32_t>& variables);

 private:
  const ExpressionGraph& graph_;
  ConeFinder finder_;
  std::vector<std::uint32_t> slots_;
};

/// A rule's function in its shortest forms, apart from the nodes that it reads.
struct Function {
  /// The inputs of the rule as written that matter; these are the inputs of what follows.
  std::vector<std::uint32_t> used;
  Program program;
  /// Clauses, each ended by 0. Variable 1 is the value, 2 + i is input i, and `extras` follow.
  std::vector<int> clauses;
  int extras = 0;
};

[[nodiscard]] Function simplify(const Program& written);

}  // namespace pbnobs::detail
