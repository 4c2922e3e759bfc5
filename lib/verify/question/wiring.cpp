#include "verify/question/wiring.hpp"

#include <algorithm>

namespace pbnobs::detail::audit {

Wiring::Wiring(const Network& source, const Question& asked, const Budget& limits)
    : Terms(source, asked),
      model(network.model()),
      budget(limits),
      deterministic(count_switchings(model) == 1),
      readers(model.size()),
      outputs(model.size()),
      circuit_of_(model.graph.size()) {
  ConeFinder finder(model.graph);
  std::vector<std::uint32_t> slot_of(model.graph.size());
  const auto add = [&](Expr rule, std::uint32_t owner, auto& lists) {
    compile(rule, finder, slot_of);
    for (const auto node : regulators(rule)) {
      if (lists[node].empty() || lists[node].back() != owner) lists[node].push_back(owner);
    }
  };
  for (std::uint32_t s = 0; s < model.subnetworks.size(); ++s) {
    if (model.subnetworks[s] > 0) subnetworks.push_back(s);
  }
  for (std::uint32_t node = 0; node < model.size(); ++node) {
    budget.check();
    if (inputs[node]) continue;
    for (const Expr rule : model.live_rules(node)) add(rule, node, readers);
  }
  for (std::uint32_t j = 0; j < model.outputs.size(); ++j) add(model.outputs[j], j, outputs);
}

void Wiring::compile(Expr rule, ConeFinder& finder, std::vector<std::uint32_t>& slot_of) {
  if (rule.is_constant() || circuit_of_[rule.gate()] != 0) return;
  circuit_of_[rule.gate()] = static_cast<std::uint32_t>(circuits_.size());
  Circuit& circuit = circuits_.emplace_back();
  const auto cone = finder.cone(rule);
  for (const auto g : cone) {
    if (!model.graph[g].has_operands()) circuit.regulators.push_back(model.graph[g].variable());
  }
  auto& nodes = circuit.regulators;
  std::sort(nodes.begin(), nodes.end());
  const auto slot = [&](Expr e) {
    return Expr::of_gate(slot_of[e.gate()]).negated_if(e.negated());
  };
  for (const auto g : cone) {
    const Gate& gate = model.graph[g];
    if (gate.has_operands()) {
      circuit.gates.push_back({gate.kind, slot(gate.left), slot(gate.right)});
      slot_of[g] = static_cast<std::uint32_t>(nodes.size() + circuit.gates.size());
    } else {
      const auto found = std::lower_bound(nodes.begin(), nodes.end(), gate.variable());
      slot_of[g] = static_cast<std::uint32_t>(found - nodes.begin() + 1);
    }
  }
}

}  // namespace pbnobs::detail::audit
