#include "engines/sat/fates/trap_spaces.hpp"

#include <algorithm>

#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

using Edges = std::vector<std::vector<Signal>>;

/// Marks the nodes that can be reached from `start` and were not marked yet, and lists them.
std::vector<Signal> reach(Signal start, const Edges& edges, NodeSet& marked) {
  std::vector<Signal> found;
  if (!marked.test_set(start)) found.push_back(start);
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (const Signal other : edges[found[next]]) {
      if (!marked.test_set(other)) found.push_back(other);
    }
  }
  return found;
}

/// The strongly connected components that no edge leaves. The last node from which a backward
/// search has to start lies in one. So do the earlier ones that cannot reach a later one.
std::vector<std::vector<Signal>> bottom_components(const std::vector<Signal>& nodes,
                                                   const Edges& edges) {
  Edges backward(edges.size());
  for (const Signal node : nodes) {
    for (const Signal other : edges[node]) backward[other].push_back(node);
  }
  NodeSet marked(edges.size());
  std::vector<Signal> starts;
  for (const Signal node : nodes) {
    if (!reach(node, backward, marked).empty()) starts.push_back(node);
  }
  std::vector<std::vector<Signal>> components;
  NodeSet taken(edges.size());
  for (marked.reset(); !starts.empty(); starts.pop_back()) {
    if (!reach(starts.back(), backward, marked).empty())
      components.push_back(reach(starts.back(), edges, taken));
  }
  return components;
}

}  // namespace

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
    if (!fragment_.is_ruled(node)) continue;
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
  const std::vector<Signal> nodes = members(added);
  Subspace space = inner;
  Edges within(added.size());
  Edges outside(added.size());
  for (const Signal node : nodes) {
    for (const Signal regulator : support(node, space, added))
      (added[regulator] ? within : outside)[node].push_back(regulator);
  }
  std::vector<Motif> found;
  for (const auto& component : bottom_components(nodes, within)) {
    Motif& motif = found.emplace_back();
    std::vector<Signal> context;
    for (const Signal node : component) {
      motif.values.push_back({node, inner.may[1][node]});
      context.insert(context.end(), outside[node].begin(), outside[node].end());
    }
    sort_unique(context);
    for (const Signal node : context) motif.context.push_back({node, inner.may[1][node]});
  }
  return found;
}

}  // namespace pbnobs::detail
