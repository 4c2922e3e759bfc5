#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/model.hpp"
#include "support/budget.hpp"
#include "verify/question/terms.hpp"

// The verifier uses nothing of lib/problem, the engines, the search or the cover solver, so that a
// fault in a search cannot hide by being repeated here.

namespace pbnobs::detail::audit {

/// 64 truth values, with the operations of `Expr`.
struct Bits {
  std::uint64_t word = 0;

  [[nodiscard]] static Bits constant(bool value) { return Bits{}.negated_if(value); }
  [[nodiscard]] Bits negated_if(bool flip) const { return {flip ? ~word : word}; }
};

/// To `Bits` what `ExpressionGraph` is to `Expr`.
struct BitLogic {
  static Bits conjunction(Bits a, Bits b) { return {a.word & b.word}; }
  static Bits parity(Bits a, Bits b) { return {a.word ^ b.word}; }
};

/// A question with its network compiled rule by rule, so a check pays only for the rules it uses.
class Wiring : public Terms {
 public:
  Wiring(const Network& source, const Question& asked, const Budget& limits);

  /// The nodes that a rule or an output of positive probability reads, ascending.
  [[nodiscard]] std::span<const std::uint32_t> regulators(Expr rule) const {
    return circuits_[circuit_of_[rule.gate()]].regulators;
  }

  /// The rule's value, where `read(node)` is that of a node. `slots` is scratch space.
  template <class Logic, class Value, class Read>
  Value apply(Expr rule, Logic& logic, std::vector<Value>& slots, const Read& read) const {
    const Circuit& circuit = circuits_[circuit_of_[rule.gate()]];
    slots.assign(1, Value::constant(false));
    for (const auto node : circuit.regulators) slots.push_back(read(node));
    for (const Gate& gate : circuit.gates) {
      const Value a = slots[gate.left.gate()].negated_if(gate.left.negated());
      const Value b = slots[gate.right.gate()].negated_if(gate.right.negated());
      slots.push_back(gate.kind == Gate::Kind::parity ? logic.parity(a, b)
                                                      : logic.conjunction(a, b));
    }
    return slots.back().negated_if(rule.negated());
  }

  const Model& model;
  const Budget& budget;
  /// Whether there is only one switching value.
  bool deterministic;
  /// The subnetworks of positive probability.
  std::vector<std::uint32_t> subnetworks;
  /// For each node, the nodes that have a rule that reads it, and the outputs that do.
  std::vector<std::vector<std::uint32_t>> readers, outputs;

 private:
  /// Slot 0 is false; then come the regulators, then the gates, whose operands are slots.
  struct Circuit {
    std::vector<std::uint32_t> regulators;
    std::vector<Gate> gates;
  };

  void compile(Expr rule, ConeFinder& finder, std::vector<std::uint32_t>& slot_of);

  std::vector<Circuit> circuits_{1};
  std::vector<std::uint32_t> circuit_of_;
};

}  // namespace pbnobs::detail::audit
