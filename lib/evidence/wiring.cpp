#include "evidence/wiring.hpp"

#include <algorithm>

#include <pbnobs/error.hpp>

namespace pbnobs::detail::audit {

Terms::Terms(const Network& network, const Question& question) : inputs(network.node_count()) {
  switch (question.goal) {
    case Goal::observability:
      break;
    case Goal::reconstructibility:
      initial = false;
  }
  switch (question.inputs) {
    case Inputs::held:
      break;
    case Inputs::known:
      inputs = network.inputs();
  }
  switch (question.switching) {
    case SwitchingView::known:
      break;
    case SwitchingView::hidden:
      hidden = true;
  }
  switch (question.guarantee) {
    case Guarantee::finite_time:
      break;
    case Guarantee::asymptotic:
      almost_surely = true;
      [[fallthrough]];
    case Guarantee::possible:
      finite = false;
  }
  if (!initial && hidden)
    throw Error("goal reconstructibility together with hidden switching is not supported");
  if (!finite && (!initial || hidden || inputs.any())) {
    throw Error(
        "this guarantee together with reconstructibility, hidden switching or known inputs is not "
        "supported");
  }
  given = inputs | sized(question.measured, network.model(), "the set of measured nodes");
}

Wiring::Wiring(const Network& source, const Question& asked, const Budget& limits)
    : Terms(source, asked),
      model(source.model()),
      budget(limits),
      targets(model.size()),
      outputs(model.size()),
      circuit_of_(model.graph.size()) {
  ConeFinder finder(model.graph);
  std::vector<std::uint32_t> slot_of(model.graph.size());
  const auto add = [&](Expr rule, std::uint32_t owner, auto& readers) {
    compile(rule, finder, slot_of);
    for (const auto node : regulators(rule)) {
      if (readers[node].empty() || readers[node].back() != owner) readers[node].push_back(owner);
    }
  };
  for (std::uint32_t s = 0; s < model.subnetworks.size(); ++s) {
    if (model.subnetworks[s] > 0) subnetworks.push_back(s);
  }
  for (std::uint32_t node = 0; node < model.size(); ++node) {
    budget.check();
    if (inputs[node]) continue;
    for (const auto s : subnetworks) {
      for (const Rule& rule : model.rules(node, s)) {
        if (rule.probability > 0) add(rule.expr, node, targets);
      }
    }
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
