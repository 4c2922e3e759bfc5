#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "model/model.hpp"
#include "support/budget.hpp"
#include "verify/question/coding.hpp"
#include "verify/question/diagram.hpp"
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
///
/// With levels, all of it is about the bits of `coding`: the network, the sets of `Terms`, and what
/// the checks call a node. A sensor set or a witness must be put into bits first.
class Wiring : public Terms {
 public:
  /// Whether a rule of very many gates is replaced by the circuit of its decision diagram.
  enum class Rules { shortened, as_written };

  Wiring(const Network& source, const Question& asked, const Budget& limits,
         Rules rules = Rules::shortened);

  /// The nodes that a rule or an output of positive probability reads, ascending.
  [[nodiscard]] std::span<const std::uint32_t> regulators(Expr rule) const {
    return circuits_[circuit_of_[rule.gate()]].regulators;
  }

  /// The diagram of the rule's gate, whose inputs are the `regulators`. It is made on first use,
  /// and rules of one shape share it. Null if it is too large, or larger than the rule.
  [[nodiscard]] const Diagram* diagram(Expr rule) const;

  /// The rule's value, where `read(node)` is that of a node. `slots` is scratch space.
  template <class Logic, class Value, class Read>
  Value apply(Expr rule, Logic& logic, std::vector<Value>& slots, const Read& read) const {
    const Circuit& circuit = circuits_[circuit_of_[rule.gate()]];
    slots.assign(1, Value::constant(false));
    for (const auto node : circuit.regulators) slots.push_back(read(node));
    const auto slot = [&](Expr e) { return slots[e.gate()].negated_if(e.negated()); };
    for (const Gate& gate : circuit.program.gates) {
      const Value a = slot(gate.left);
      const Value b = slot(gate.right);
      slots.push_back(gate.kind == Gate::Kind::parity ? logic.parity(a, b)
                                                      : logic.conjunction(a, b));
    }
    return slot(circuit.program.result).negated_if(rule.negated());
  }

  /// Whether a wrong pair with an endless past implies one on a cycle, which has an endless future
  /// too. That is so if any pair on the way will do, and if there is no choice of way.
  [[nodiscard]] bool wrong_pairs_recur() const {
    return plain() || steady || (deterministic && inputs.none());
  }

  /// The network before it was put into bits, with its fixed levels in the rules.
  Network by_level;
  Coding coding;
  const Model& model;
  const Budget& budget;
  /// The number of switching values.
  double switchings;
  /// Whether there is only one switching value.
  bool deterministic;
  /// The subnetworks of positive probability.
  std::vector<std::uint32_t> subnetworks;
  /// For each node, the nodes that have a rule that reads it, and the outputs that do.
  std::vector<std::vector<std::uint32_t>> readers, outputs;

 private:
  struct Circuit {
    std::vector<std::uint32_t> regulators;
    Program program;
    /// Its entry of `diagrams_`, once it has one.
    mutable const std::optional<Diagram>* diagram = nullptr;
  };

  /// Gives the new model.
  const Model& put_terms_in_bits();
  void compile(Expr rule, ConeFinder& finder, std::vector<std::uint32_t>& slot_of);
  void shorten_long_rules();

  std::vector<Circuit> circuits_{1};
  std::vector<std::uint32_t> circuit_of_;
  mutable std::mutex mutex_;
  /// By the shape of a circuit.
  mutable std::map<std::vector<std::uint32_t>, std::optional<Diagram>> diagrams_;
};

}  // namespace pbnobs::detail::audit
