#include "model/program.hpp"

#include <algorithm>

namespace pbnobs::detail {

Program ProgramCutter::cut(std::span<const Expr> roots, std::vector<std::uint32_t>& variables) {
  const auto cone = finder_.cone(roots);
  variables.clear();
  for (const auto g : cone) {
    if (!graph_[g].has_operands()) variables.push_back(graph_[g].variable());
  }
  std::sort(variables.begin(), variables.end());
  Program program{static_cast<std::uint32_t>(variables.size())};
  program.gates.reserve(cone.size() - variables.size());
  slots_.resize(graph_.size());
  for (const auto g : cone) {
    const Gate& gate = graph_[g];
    if (gate.has_operands()) {
      slots_[g] = static_cast<std::uint32_t>(1 + program.inputs + program.gates.size());
      program.gates.push_back({gate.kind, slot(gate.left), slot(gate.right)});
    } else {
      const auto input = std::lower_bound(variables.begin(), variables.end(), gate.variable());
      slots_[g] = static_cast<std::uint32_t>(1 + (input - variables.begin()));
    }
  }
  if (!roots.empty()) program.result = slot(roots[0]);
  return program;
}

}  // namespace pbnobs::detail
