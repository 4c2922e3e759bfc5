#include "engines/sat/fates/trap_spaces.hpp"

#include <algorithm>

#include "engines/sat/fates/wiring.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {

Subspace subspace_in(const Solver& solver, const SpaceVariables& may) {
  Subspace space{{NodeSet(may.size()), NodeSet(may.size())}};
  for (std::size_t node = 0; node < may.size(); ++node) {
    for (const bool value : {false, true}) space.may[value][node] = solver.value(may[node][value]);
  }
  return space;
}

TrapSpaces::TrapSpaces(const Fragment& fragment, const Budget& budget)
    : fragment_(fragment), budget_(budget) {
  for (Signal node = 0; node < fragment.nodes; ++node) {
    budget.check();
    bool exact = true;
    for (const Branch& rule : fragment.rules[node]) {
      if (!fragment.may_be_free[node]) break;
      RuleRange& range = ranges_.try_emplace(rule.function, *rule.function, budget).first->second;
      rules_.items.push_back({&range, rule.regulators});
      exact &= range.exact();
    }
    rules_.end_list();
    if (!exact) inexact_.push_back(node);
  }
}

SpaceVariables TrapSpaces::add_to(Solver& solver) const {
  SpaceVariables may = fragment_.add_space(solver);
  for (Signal node = 0; node < may.size(); ++node) {
    budget_.check();
    if (!fragment_.is_ruled(node) || !fragment_.may_be_free[node]) continue;
    const auto rules = rules_[node];
    for (const bool value : {false, true}) {
      const int allowed = may[node][value];
      if (rules.size() == 1 && rules[0].range->exact()) {
        rules[0].range->add_to(solver, allowed, value, rules[0].regulators, may);
        continue;
      }
      std::vector<int> reasons{-allowed};
      for (const NodeRule& rule : rules) {
        rule.range->add_to(solver, reasons.emplace_back(solver.new_variable()), value,
                           rule.regulators, may);
        if (rule.range->exact()) solver.add({-reasons.back(), allowed});
      }
      if (!rules.empty()) solver.add(reasons);
    }
  }
  return may;
}

std::vector<std::vector<Literal>> TrapSpaces::exits(const Subspace& space) {
  std::vector<std::vector<Literal>> found;
  for (const Signal node : inexact_) {
    if (space.is_free(node)) continue;
    const bool outside = space.may[0][node];
    for (const auto& [range, regulators] : rules_[node]) {
      if (range->exact() || !range->can_be(outside, regulators, space)) continue;
      found.emplace_back(range->cause(outside, regulators, space)).push_back({node, outside});
    }
  }
  return found;
}

std::vector<Signal> TrapSpaces::support(Signal node, Subspace& space, const NodeSet& dear) {
  std::vector<Signal> candidates;
  for (const Signal regulator : fragment_.regulators[node]) {
    if (!space.is_free(regulator)) candidates.push_back(regulator);
  }
  // Each try evaluates the rules, so a very wide rule keeps all its fixed regulators.
  constexpr std::size_t most_tried = 500;
  if (candidates.size() > most_tried) return candidates;
  std::stable_partition(candidates.begin(), candidates.end(),
                        [&](Signal other) { return other != node && dear[other]; });
  const bool outside = space.may[0][node];
  std::vector<Signal> needed;
  std::vector<Literal> dropped;
  for (const Signal regulator : candidates) {
    budget_.check();
    const bool other_value = space.may[0][regulator];
    space.may[other_value].set(regulator);
    if (std::ranges::any_of(rules_[node], [&](const NodeRule& rule) {
          return rule.range->can_be(outside, rule.regulators, space);
        })) {
      space.may[other_value].reset(regulator);
      needed.push_back(regulator);
    } else {
      dropped.push_back({regulator, other_value});
    }
  }
  for (const auto& [regulator, value] : dropped) space.may[value].reset(regulator);
  return needed;
}

std::vector<Motif> TrapSpaces::motifs(const Subspace& outer, const Subspace& inner) {
  const NodeSet added = outer.free() - inner.free();
  const Region nodes = members(added);
  Subspace space = inner;
  Lists<Signal> supports;
  Edges within;  // by place among `nodes`
  for (const Signal node : nodes) {
    for (const Signal regulator : support(node, space, added)) {
      supports.items.push_back(regulator);
      if (added[regulator]) within.items.push_back(static_cast<Signal>(place_in(nodes, regulator)));
    }
    supports.end_list();
    within.end_list();
  }
  std::vector<Motif> found;
  const Lists<Signal> components = strong_components(within);
  for (std::size_t c = 0; c < components.size(); ++c) {
    const Signal first = components[c][0];
    // A node that only follows others sustains nothing.
    if (components[c].size() == 1 && !within[first].empty() &&
        std::ranges::count(within[first], first) == 0)
      continue;
    Motif& motif = found.emplace_back();
    Region own;
    Region context;
    for (const Signal place : components[c]) {
      motif.values.push_back({own.emplace_back(nodes[place]), inner.may[1][nodes[place]]});
      context.insert(context.end(), supports[place].begin(), supports[place].end());
    }
    sort_unique(own);
    sort_unique(context);
    for (const Signal node : without(context, own))
      motif.context.push_back({node, inner.may[1][node]});
  }
  return found;
}

}  // namespace pbnobs::detail
