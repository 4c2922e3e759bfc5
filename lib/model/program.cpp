#include "model/program.hpp"

#include <algorithm>

namespace pbnobs::detail {

std::vector<std::uint64_t> Program::truth_table() const {
  std::vector<std::uint64_t> table(((std::size_t{1} << inputs) + 63) / 64);
  std::vector<std::uint64_t> slots(1 + inputs);
  for (std::size_t block = 0; block < table.size(); ++block) {
    for (std::size_t i = 0; i < inputs; ++i) slots[1 + i] = counting_word(i, block);
    table[block] = run(slots);
  }
  return table;
}

Expr ProgramCutter::slot(Expr e) const {
  if (e.is_constant()) return e;
  const auto place = std::lower_bound(cone_.begin(), cone_.end(), e.gate()) - cone_.begin();
  return Expr::of_gate(slots_[static_cast<std::size_t>(place)]).negated_if(e.negated());
}

Program ProgramCutter::cut(std::span<const Expr> roots, std::vector<std::uint32_t>& variables) {
  cone_ = finder_.cone(roots);
  variables.clear();
  for (const auto g : cone_) {
    if (!graph_[g].has_operands()) variables.push_back(graph_[g].variable());
  }
  std::sort(variables.begin(), variables.end());
  Program program{static_cast<std::uint32_t>(variables.size())};
  program.gates.reserve(cone_.size() - variables.size());
  slots_.clear();
  for (const auto g : cone_) {
    const Gate& gate = graph_[g];
    if (gate.has_operands()) {
      slots_.push_back(static_cast<std::uint32_t>(1 + program.inputs + program.gates.size()));
      program.gates.push_back({gate.kind, slot(gate.left), slot(gate.right)});
    } else {
      const auto input = std::lower_bound(variables.begin(), variables.end(), gate.variable());
      slots_.push_back(static_cast<std::uint32_t>(1 + (input - variables.begin())));
    }
  }
  if (!roots.empty()) program.result = slot(roots[0]);
  return program;
}

}  // namespace pbnobs::detail
