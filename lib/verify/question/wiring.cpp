#include "verify/question/wiring.hpp"

#include <algorithm>

#include "support/parallel.hpp"

namespace pbnobs::detail::audit {
namespace {

/// Below this many gates, a rule is evaluated so quickly that its diagram seldom repays the work.
constexpr std::size_t long_rule = 256;

std::vector<std::uint32_t> shape_of(const Program& program) {
  std::vector<std::uint32_t> shape{program.inputs, program.result.code};
  for (const Gate& gate : program.gates)
    shape.insert(shape.end(),
                 {static_cast<std::uint32_t>(gate.kind), gate.left.code, gate.right.code});
  return shape;
}

Program program_of(const Diagram& diagram, std::uint32_t inputs) {
  // The inputs come first, so the graph numbers its gates as a program does its slots.
  ExpressionGraph graph;
  for (std::uint32_t i = 0; i < inputs; ++i) static_cast<void>(graph.variable(i));
  const auto join = [&](const Diagram::Branch& branch, Expr low, Expr high) {
    const Expr input = graph.variable(branch.input);
    if (!branch.favoured) return graph.choice(input, high, low);
    return *branch.favoured ? graph.disjunction(low, graph.conjunction(input, high))
                            : graph.disjunction(high, graph.conjunction(!input, low));
  };
  Program program{inputs, {}, diagram.fold(Expr::constant(false), Expr::constant(true), join)};
  for (std::size_t g = 1 + inputs; g < graph.size(); ++g) program.gates.push_back(graph[g]);
  return program;
}

}  // namespace

Wiring::Wiring(const Network& source, const Question& asked, const Budget& limits, Rules rules)
    : Terms(source, asked),
      by_level(network),
      coding(network.model(), Coding::Scheme::binary),
      model(put_terms_in_bits()),
      budget(limits),
      switchings(count_switchings(by_level.model())),
      deterministic(switchings == 1),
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
  if (rules == Rules::shortened) shorten_long_rules();
}

const Model& Wiring::put_terms_in_bits() {
  if (!coding.has_levels()) return network.model();
  network = coding.in_bits(network);
  fixed = coding.in_bits(fixed);
  for (NodeSet* set : {&targets, &phenotypes, &inputs, &given}) *set = coding.in_bits(*set);
  return network.model();
}

void Wiring::shorten_long_rules() {
  std::vector<std::uint32_t> gates;
  for (std::uint32_t g = 0; g < circuit_of_.size(); ++g) {
    if (circuits_[circuit_of_[g]].program.gates.size() >= long_rule) gates.push_back(g);
  }
  parallel_tasks(gates.size(), [&](std::size_t i) {
    const Diagram* const found = diagram(Expr::of_gate(gates[i]));
    if (found == nullptr) return;
    Program& program = circuits_[circuit_of_[gates[i]]].program;
    Program shorter = program_of(*found, program.inputs);
    if (shorter.gates.size() < program.gates.size()) program = std::move(shorter);
  });
}

const Diagram* Wiring::diagram(Expr rule) const {
  const Circuit& circuit = circuits_[circuit_of_[rule.gate()]];
  std::unique_lock lock(mutex_);
  if (circuit.diagram == nullptr) {
    auto shape = shape_of(circuit.program);
    auto entry = diagrams_.find(shape);
    if (entry == diagrams_.end()) {
      lock.unlock();
      auto made = diagram_of(circuit.program, budget);
      if (made && !made->cover && made->branches.size() > circuit.program.gates.size())
        made.reset();
      lock.lock();
      entry = diagrams_.try_emplace(std::move(shape), std::move(made)).first;
    }
    circuit.diagram = &entry->second;
  }
  const std::optional<Diagram>& found = *circuit.diagram;
  return found ? &*found : nullptr;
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
  auto& gates = circuit.program.gates;
  const auto slot = [&](Expr e) {
    return Expr::of_gate(slot_of[e.gate()]).negated_if(e.negated());
  };
  for (const auto g : cone) {
    const Gate& gate = model.graph[g];
    if (gate.has_operands()) {
      gates.push_back({gate.kind, slot(gate.left), slot(gate.right)});
      slot_of[g] = static_cast<std::uint32_t>(nodes.size() + gates.size());
    } else {
      const auto found = std::lower_bound(nodes.begin(), nodes.end(), gate.variable());
      slot_of[g] = static_cast<std::uint32_t>(found - nodes.begin() + 1);
    }
  }
  circuit.program.inputs = static_cast<std::uint32_t>(nodes.size());
  circuit.program.result = Expr::of_gate(slot_of[rule.gate()]);
}

}  // namespace pbnobs::detail::audit
