#include "engines/sat/fates/fragment.hpp"

#include <algorithm>

#include "engines/sat/fates/wiring.hpp"
#include "support/ablation.hpp"
#include "support/random.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// A solver costs about as much to start as this many nodes do, so smaller parts share one.
constexpr std::size_t smallest_group = 24;

}  // namespace

Fragment::Fragment(const Dynamics& dynamics, const Budget& budget)
    : problem(dynamics.problem),
      nodes(problem.network.node_count()),
      given(problem.given),
      allowed(problem.allowed),
      targets(problem.targets),
      held_(nodes) {
  for (Signal signal = 0; signal < dynamics.signals(); ++signal) {
    budget.check();
    names.push_back(signal);
    for (std::size_t mode = 0; mode < dynamics.modes(signal); ++mode) {
      for (const Branch& rule : dynamics.branches(signal, mode)) rules.items.push_back(rule);
    }
    end_signal();
  }
  places = names;
  find_sources();
  find_free_nodes();
}

Fragment::Fragment(const Fragment& parent, const Region& own, const Fate& around)
    : problem(parent.problem), places(own) {
  std::size_t operands = 0;
  for (const Signal signal : own) {
    for (const Branch& rule : parent.rules[signal]) operands += rule.regulators.size();
    for (const Signal regulator : parent.regulators[signal]) {
      if (!holds(own, regulator)) places.push_back(regulator);
    }
  }
  sort_unique(places);
  nodes = static_cast<std::size_t>(std::ranges::lower_bound(places, parent.nodes) - places.begin());
  held_.resize(nodes);
  operands_.reserve(operands);  // the rules point into it
  for (const Signal place : places) {
    if (holds(own, place)) {
      for (Branch rule : parent.rules[place]) {
        for (const Signal regulator : rule.regulators)
          operands_.push_back(static_cast<Signal>(place_in(places, regulator)));
        rule.regulators = std::span(operands_).last(rule.regulators.size());
        rules.items.push_back(rule);
      }
    } else {
      held_.set(names.size());
    }
    names.push_back(parent.names[place]);
    end_signal();
  }
  if (held_.any()) around_ = within(around);
  given = within(parent.given) | held_;
  allowed = within(parent.allowed) - held_;
  targets = within(parent.targets) - held_;
  find_sources();
  find_free_nodes();
}

void Fragment::end_signal() {
  rules.end_list();
  auto& read = regulators.items;
  for (const Branch& rule : rules[rules.size() - 1])
    read.insert(read.end(), rule.regulators.begin(), rule.regulators.end());
  const auto first = read.begin() + static_cast<std::ptrdiff_t>(regulators.starts.back());
  std::sort(first, read.end());
  read.erase(std::unique(first, read.end()), read.end());
  regulators.end_list();
}

NodeSet Fragment::within(const NodeSet& set) const {
  NodeSet own(nodes);
  for (std::size_t node = 0; node < nodes; ++node) own[node] = set[places[node]];
  return own;
}

void Fragment::put(const NodeSet& own, NodeSet& set) const {
  for (std::size_t node = 0; node < nodes; ++node) set[places[node]] = own[node];
}

void Fragment::put(const Fate& own, Fate& fate) const {
  put(own.on, fate.on);
  put(own.free, fate.free);
}

std::optional<Literal> Fragment::copied(Signal node) const {
  if (regulators[node].size() != 1) return std::nullopt;
  const Expr first = rules[node][0].function->program.result;
  const bool alike = std::ranges::all_of(rules[node], [&](const Branch& rule) {
    return rule.function->program == Program{1, {}, Expr::of_gate(1).negated_if(first.negated())};
  });
  return alike ? std::optional(Literal{regulators[node][0], !first.negated()}) : std::nullopt;
}

/// Follows each node to the one that it copies, until it meets one that it has seen. On a cycle of
/// copies, that node is the source of the others, and keeps its rule.
void Fragment::find_sources() {
  for (Signal node = 0; node < nodes; ++node) sources_.push_back({node, true});
  NodeSet seen(nodes);
  std::vector<std::pair<Signal, Literal>> path;
  for (Signal start = 0; start < nodes && is_on("shared variables"); ++start) {
    Signal end = start;
    for (std::optional<Literal> next; !seen.test_set(end) && (next = copied(end)); end = next->node)
      path.emplace_back(end, *next);
    for (; !path.empty(); path.pop_back()) {
      const auto [node, next] = path.back();
      const Literal source = sources_[next.node];
      if (node != end) sources_[node] = {source.node, source.value == next.value};
    }
  }
}

/// Goes down the wiring, one strongly connected component at a time.
void Fragment::find_free_nodes() {
  may_be_free.resize(nodes);
  if (problem.steady) return;
  NodeSet settled(nodes);
  std::vector<std::optional<bool>> flipped(nodes);
  const Lists<Signal> components = strong_components(regulators);
  for (std::size_t c = 0; c < components.size(); ++c) {
    const Signal first = components[c][0];
    if (first >= nodes) continue;
    const bool fixed =
        held_[first] ? !around_.free[first] : settles(components[c], settled, flipped);
    for (const Signal node : components[c]) (fixed ? settled : may_be_free).set(node);
  }
}

/// Whether every fate fixes a component, as it does the `settled` nodes before it. That is so if
/// its other regulators are settled, its nodes have one rule each, and none of its cycles is
/// negative, as with an input, a latch or a toggle. Some nodes can then be `flipped`, so that all
/// its edges activate. Such a monotone map has a steady state in each trap space, by Tarski's
/// theorem, so a trap space that leaves one of the nodes free is not minimal.
bool Fragment::settles(std::span<const Signal> component, const NodeSet& settled,
                       std::vector<std::optional<bool>>& flipped) const {
  flipped[component[0]] = false;
  // Each node of a component comes after one that reads it, which has decided whether it flips.
  for (const Signal node : component) {
    if (rules[node].empty()) continue;
    const Branch& rule = rules[node][0];
    const auto is_same = [&](const Branch& other) {
      return other.function == rule.function &&
             std::ranges::equal(other.regulators, rule.regulators);
    };
    if (!std::ranges::all_of(rules[node], is_same)) return false;
    const auto signs = signs_of_inputs(rule.function->program);
    for (std::size_t i = 0; i < signs.size(); ++i) {
      const Signal regulator = rule.regulators[i];
      if (settled[regulator]) continue;
      const auto [activates, inhibits] = signs[i];
      const bool flips = flipped[node].value() != inhibits;
      if (may_be_free[regulator] || (activates && inhibits) ||
          flipped[regulator].value_or(flips) != flips)
        return false;
      flipped[regulator] = flips;
    }
  }
  return true;
}

SpaceVariables Fragment::add_space(Solver& solver) const {
  SpaceVariables may(nodes);
  for (Signal node = 0; node < nodes; ++node) {
    if (held_[node]) {
      for (const bool value : {false, true}) {
        const bool possible = around_.free[node] || around_.on[node] == value;
        may[node][value] = possible ? Solver::truth : -Solver::truth;
      }
    }
    if (!is_ruled(node)) continue;
    const int on = solver.new_variable();
    may[node] = {may_be_free[node] ? solver.new_variable() : -on, on};
    if (may_be_free[node]) solver.add({may[node][0], on});
  }
  for (Signal node = 0; node < nodes; ++node) {
    const auto [source, value] = sources_[node];
    may[node] = {may[source][!value], may[source][value]};
  }
  std::vector<int> literals;
  std::vector<int> clause;
  for (Signal node = 0; node < nodes; ++node) {
    if (!is_ruled(node) || may_be_free[node]) continue;
    for (const Branch& rule : rules[node]) {
      literals = {0, may[node][1]};
      for (const Signal regulator : rule.regulators) literals.push_back(may[regulator][1]);
      rule.function->add_to(solver, literals, clause);
    }
  }
  return may;
}

void scramble(std::vector<Signal>& signals, std::uint64_t seed) {
  Random random(seed);
  for (std::size_t i = signals.size(); i > 1; --i)
    std::swap(signals[i - 1], signals[random.below(i)]);
}

std::vector<Region> independent_groups(const Fragment& whole) {
  const std::size_t signals = whole.signals();
  Partition linked(signals);
  for (Signal signal = 0; signal < signals; ++signal) {
    for (const Signal regulator : whole.regulators[signal]) linked.unite(signal, regulator);
  }
  const auto parts = sorted_into_lists<Signal>(signals, [&](const auto& put) {
    for (Signal signal = 0; signal < signals; ++signal) put(linked.find(signal), signal);
  });
  std::vector<Region> groups(1);
  for (std::size_t p = 0; p < signals; ++p) {
    if (groups.back().size() >= smallest_group && signals - parts.starts[p] >= smallest_group &&
        is_on("independent groups"))
      groups.emplace_back();
    groups.back().insert(groups.back().end(), parts[p].begin(), parts[p].end());
  }
  for (Region& group : groups) std::ranges::sort(group);
  return groups;
}

}  // namespace pbnobs::detail
