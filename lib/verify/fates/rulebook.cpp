#include "verify/fates/rulebook.hpp"

#include <algorithm>
#include <map>

#include "model/model.hpp"

namespace pbnobs::detail::audit {
namespace {

/// The version of each signal in a model, copied into the rulebook's graph.
std::vector<Rulebook::Version> copied_rules(const Model& model, Rulebook& book,
                                            const Budget& budget) {
  Substitution copy(model.graph, book.graph, [&](auto node) { return book.variables[node]; });
  std::vector<Rulebook::Version> versions(model.size());
  for (std::uint32_t node = 0; node < model.size(); ++node) {
    budget.check();
    Rulebook::Version& rules = versions[node];
    for (const Expr rule : model.live_rules(node)) rules.push_back(copy(rule));
    std::ranges::sort(rules, {}, &Expr::code);
  }
  for (const Expr output : model.outputs) versions.push_back({copy(output)});
  return versions;
}

}  // namespace

Rulebook::Rulebook(std::span<const Cohort::Member* const> variants, const Budget& budget)
    : coding(variants[0]->network.model(), Coding::Scheme::bounds),
      nodes(coding.first_bit(variants[0]->network.node_count())),
      versions_(nodes + variants[0]->network.output_names().size()) {
  for (std::uint32_t node = 0; node < nodes; ++node) variables.push_back(graph.variable(node));
  std::map<const Model*, std::vector<Version>> by_model;
  for (const Cohort::Member* variant : variants) {
    budget.check();
    const Model& model = variant->network.model();
    if (!by_model.contains(&model))
      by_model[&model] = copied_rules(coding.in_bits(variant->network).model(), *this, budget);
    const std::vector<Version>& own = by_model[&model];
    const FixedLevels fixed = coding.in_bits(fixed_of(variant->question));
    std::vector<std::uint32_t>& places = chosen_.emplace_back();
    for (std::size_t signal = 0; signal < signals(); ++signal) {
      const auto value = fixed.find(node_id(signal));
      const Version rules =
          value == fixed.end() ? own[signal] : Version{Expr::constant(value->second != 0)};
      std::vector<Version>& known = versions_[signal];
      places.push_back(static_cast<std::uint32_t>(std::ranges::find(known, rules) - known.begin()));
      if (places.back() == known.size()) known.push_back(rules);
    }
  }
}

}  // namespace pbnobs::detail::audit
