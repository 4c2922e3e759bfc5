#include "report/signs.hpp"

#include <algorithm>
#include <array>

#include "model/circuit_solver.hpp"

namespace pbnobs::detail {
namespace {

/// One rule, copied out of its graph so that work on it does not depend on the graph's size.
class LoneRule {
 public:
  LoneRule(const ExpressionGraph& graph, std::span<const std::uint32_t> cone, Expr rule) {
    std::map<std::uint32_t, Expr> copies{{0, Expr::constant(false)}};
    const auto copy = [&](Expr expr) { return copies[expr.gate()].negated_if(expr.negated()); };
    for (const auto number : cone) {
      const Gate& gate = graph[number];
      if (!gate.has_operands()) {
        copies[number] = graph_.variable(static_cast<std::uint32_t>(regulators_.size()));
        regulators_.push_back(gate.variable());
      } else {
        copies[number] = gate.kind == Gate::Kind::conjunction
                             ? graph_.conjunction(copy(gate.left), copy(gate.right))
                             : graph_.parity(copy(gate.left), copy(gate.right));
      }
    }
    root_ = copy(rule);
  }

  void add_signs(std::map<std::uint32_t, Sign>& signs) const {
    const std::vector<Sign> found = regulators_.size() <= most_tabulated ? by_table() : by_solver();
    for (std::size_t i = 0; i < found.size(); ++i) {
      signs[regulators_[i]].activates |= found[i].activates;
      signs[regulators_[i]].inhibits |= found[i].inhibits;
    }
  }

 private:
  static constexpr std::size_t most_tabulated = 10;
  static constexpr std::size_t most_solver_work = 2'000'000;
  static constexpr int conflicts = 1000;

  [[nodiscard]] std::vector<Sign> by_table() const {
    const std::size_t k = regulators_.size();
    std::vector<bool> table;
    std::vector<std::uint64_t> gates;
    while (table.size() >> k == 0) {
      std::vector<std::uint64_t> words(k);
      const std::size_t rows = std::min<std::size_t>(64, std::size_t{1} << k);
      for (std::size_t bit = 0; bit < rows; ++bit) {
        for (std::size_t i = 0; i < k; ++i)
          words[i] |= std::uint64_t{(table.size() + bit) >> i & 1U} << bit;
      }
      graph_.evaluate(words, gates);
      for (std::size_t bit = 0; bit < rows; ++bit)
        table.push_back((word_of(gates, root_) >> bit & 1U) != 0);
    }
    std::vector<Sign> signs(k);
    for (std::size_t row = 0; row < table.size(); ++row) {
      for (std::size_t i = 0; i < k; ++i) {
        const bool raised = table[row | std::size_t{1} << i];
        if (raised != table[row]) (raised ? signs[i].activates : signs[i].inhibits) = true;
      }
    }
    return signs;
  }

  /// By the negations above each variable. That is right wherever it finds only one sign.
  [[nodiscard]] std::vector<Sign> as_written() const {
    std::vector<Sign> gates(graph_.size());
    std::vector<Sign> signs(regulators_.size());
    (root_.negated() ? gates[root_.gate()].inhibits : gates[root_.gate()].activates) = true;
    for (std::size_t number = root_.gate(); number > 0; --number) {
      const Gate& gate = graph_[number];
      const Sign above = gates[number];
      if (!gate.has_operands()) {
        signs[gate.variable()] = above;
        continue;
      }
      const bool both = gate.kind == Gate::Kind::parity;
      for (const Expr operand : {gate.left, gate.right}) {
        gates[operand.gate()].activates |=
            both || (operand.negated() ? above.inhibits : above.activates);
        gates[operand.gate()].inhibits |=
            both || (operand.negated() ? above.activates : above.inhibits);
      }
    }
    return signs;
  }

  [[nodiscard]] std::vector<Sign> by_solver() const {
    std::vector<Sign> signs = as_written();
    if (graph_.size() * signs.size() > most_solver_work) return signs;
    const Budget unlimited;
    for (std::uint32_t i = 0; i < signs.size(); ++i) {
      if (!signs[i].activates || !signs[i].inhibits) continue;
      ExpressionGraph pair;
      const auto cofactor = [&](bool value) {
        return Substitution(graph_, pair, [&](std::uint32_t v) {
          return v == i ? Expr::constant(value) : pair.variable(v);
        })(root_);
      };
      const Expr off = cofactor(false);
      const Expr on = cofactor(true);
      CircuitSolver solver(pair, unlimited);
      const auto may = [&](Expr high, Expr low) {
        return solver.solve(std::array{solver.literal(high), solver.literal(!low)}, conflicts) !=
               Solver::Result::unsatisfiable;
      };
      signs[i] = {may(on, off), may(off, on)};
    }
    return signs;
  }

  ExpressionGraph graph_;
  std::vector<std::uint32_t> regulators_;
  Expr root_;
};

}  // namespace

std::map<std::uint32_t, Sign> signs_in(const ExpressionGraph& graph, ConeFinder& finder,
                                       std::span<const Expr> rules) {
  std::map<std::uint32_t, Sign> signs;
  for (const Expr rule : rules) LoneRule(graph, finder.cone(rule), rule).add_signs(signs);
  return signs;
}

}  // namespace pbnobs::detail
