#include <ostream>

#include "io/write/printer.hpp"

namespace pbnobs::detail {
namespace {

void print_rules(Printer& printer, std::size_t node, std::span<const Rule> rules) {
  for (const Rule& rule : rules) {
    printer.rule(node, rule, rules.size() > 1 ? probability_text(rule.probability) : "");
  }
}

}  // namespace

void write_pbn(std::ostream& out, const Network& network) {
  const Model& model = network.model();
  Printer printer(model, false);
  bool weighted = false;
  std::vector<std::vector<std::pair<std::size_t, const RuleGroup*>>> sections(
      model.subnetworks.size());
  // The common rules fix the node order, so only those at the end may be left out if they never
  // apply.
  std::size_t with_common = 0;
  for (std::size_t node = 0; node < model.size(); ++node) {
    if (model.own(node).size() < sections.size()) with_common = node + 1;
    weighted = weighted || model.common(node).size() > 1;
    for (const RuleGroup& group : model.own(node)) {
      sections[group.subnetwork].emplace_back(node, &group);
      weighted = weighted || group.size > 1;
    }
  }
  if (model.asynchronous) printer.line("sync = 0");
  printer.line(weighted ? "targets, factors, probabilities" : "targets, factors");
  for (std::size_t node = 0; node < model.tops.size(); ++node) {
    if (model.top(node) == 1) continue;
    printer.line("[levels " + spelled(model.names[node]) + " 0.." +
                 std::to_string(model.top(node)) + "]");
  }
  for (std::size_t node = 0; node < with_common; ++node) {
    print_rules(printer, node, model.common(node));
  }
  for (std::size_t s = 0; s < sections.size(); ++s) {
    if (sections.size() == 1 && sections[0].empty()) break;
    printer.line("\n[subnetwork " + probability_text(model.subnetworks[s]) + "]");
    for (const auto& [node, group] : sections[s]) print_rules(printer, node, model.rules(*group));
  }
  if (!model.outputs.empty()) printer.line("\n[outputs]");
  for (std::size_t j = 0; j < model.outputs.size(); ++j) {
    printer.rule(model.output_names[j], model.outputs[j]);
  }
  out << printer.text();
}

}  // namespace pbnobs::detail
