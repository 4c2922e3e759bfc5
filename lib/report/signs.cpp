#include "report/signs.hpp"

#include <pbnobs/drawing.hpp>

#include "model/circuit_solver.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::size_t most_tabulated = 10;

std::vector<Sign> signs_by_table(const Program& rule) {
  const auto table = rule.truth_table();
  const auto value = [&](std::size_t row) { return (table[row / 64] >> row % 64 & 1U) != 0; };
  std::vector<Sign> signs(rule.inputs);
  for (std::size_t row = 0; row >> rule.inputs == 0; ++row) {
    for (std::size_t i = 0; i < rule.inputs; ++i) {
      const bool raised = value(row | std::size_t{1} << i);
      if (raised != value(row)) (raised ? signs[i].activates : signs[i].inhibits) = true;
    }
  }
  return signs;
}

/// By the negations above each input. That is right wherever it finds only one sign.
std::vector<Sign> signs_as_written(const Program& rule) {
  std::vector<Sign> slots(1 + rule.inputs + rule.gates.size());
  slots[rule.result.gate()] = {!rule.result.negated(), rule.result.negated()};
  for (std::size_t g = rule.gates.size(); g-- > 0;) {
    const Gate& gate = rule.gates[g];
    const Sign above = slots[1 + rule.inputs + g];
    const bool both = gate.kind == Gate::Kind::parity;
    for (const Expr operand : {gate.left, gate.right}) {
      slots[operand.gate()].activates |=
          both || (operand.negated() ? above.inhibits : above.activates);
      slots[operand.gate()].inhibits |=
          both || (operand.negated() ? above.activates : above.inhibits);
    }
  }
  return {slots.begin() + 1, slots.begin() + 1 + rule.inputs};
}

std::vector<Sign> signs_by_solver(const Program& rule) {
  constexpr std::size_t most_work = 2'000'000;
  constexpr int conflicts = 1000;
  std::vector<Sign> signs = signs_as_written(rule);
  if ((1 + rule.inputs + rule.gates.size()) * rule.inputs > most_work) return signs;
  std::optional<Budget> budget;
  std::vector<std::uint32_t> variables;
  for (std::uint32_t i = 0; i < rule.inputs; ++i) {
    if (!signs[i].activates || !signs[i].inhibits) continue;
    ExpressionGraph pair;
    const Expr off = rule.copy_into(pair, i, false);
    const Expr on = rule.copy_into(pair, i, true);
    const auto may = [&](Expr change) {
      return can_be_true(ProgramCutter(pair).cut({&change, 1}, variables), conflicts, budget)
          .value_or(true);
    };
    signs[i] = {may(pair.conjunction(on, !off)), may(pair.conjunction(off, !on))};
  }
  return signs;
}

}  // namespace

/// Turning a bit on raises its node or leaves it as it is, so a node has the signs of its bits.
void SignFinder::add(Expr function, Signs& signs) {
  std::vector<std::uint32_t> bits;
  const Program rule = cutter_.cut({&function, 1}, bits);
  const auto found = rule.inputs <= most_tabulated ? signs_by_table(rule) : signs_by_solver(rule);
  for (std::size_t i = 0; i < found.size(); ++i) {
    Sign& sign = signs[node_of_bit(copy_.first, bits[i])];
    sign.activates |= found[i].activates;
    sign.inhibits |= found[i].inhibits;
  }
}

SignFinder::Signs SignFinder::of_node(std::size_t node) {
  std::vector<std::uint32_t> functions;
  model_.for_each_live_rule(node, [&](const Rule& rule) {
    const ByLevel conditions = copy_.conditions(node, rule);
    Expr at_least = Expr::constant(false);
    for (Level k = model_.top(node); k-- > 0;)
      functions.push_back((at_least = graph_.disjunction(at_least, conditions[k])).code);
  });
  sort_unique(functions);
  Signs signs;
  for (const auto code : functions) add({code}, signs);
  return signs;
}

SignFinder::Signs SignFinder::of_output(std::size_t output) {
  Signs signs;
  add(copy_(model_.outputs[output]), signs);
  return signs;
}

}  // namespace pbnobs::detail

std::vector<pbnobs::Regulation> pbnobs::regulations(const Network& network) {
  const detail::Model& model = network.model();
  detail::SignFinder signs(model);
  std::vector<Regulation> all;
  for (std::size_t node = 0; node < model.size(); ++node) {
    for (const auto& [regulator, sign] : signs.of_node(node)) {
      all.push_back(
          {detail::node_id(regulator), detail::node_id(node), sign.activates, sign.inhibits});
    }
  }
  return all;
}
