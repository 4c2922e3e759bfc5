#include "engines/sat/fates/pair_solver.hpp"

#include <algorithm>
#include <utility>

#include "engines/sat/unroll/effort.hpp"
#include "support/at_most.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// Each call of the solver costs a pass over the fragment. So an obstruction with more nodes than
/// this is not shrunk by a call for each.
constexpr std::size_t many_choices = 32;
/// After so many of them proved needed in a row, one call asks about all the rest.
constexpr std::size_t most_failures = 4;

/// The distinct literals of these nodes.
std::vector<int> literals_of(const NodeSet& nodes, const std::vector<int>& by_node) {
  std::vector<int> literals;
  for (const Signal node : members(nodes)) literals.push_back(by_node[node]);
  sort_unique(literals);
  return literals;
}

std::size_t count_sensors(const Fragment& fragment, const NodeSet& nodes) {
  Region list = members(nodes);
  const auto same = [&](Signal a, Signal b) { return fragment.same_sensor(a, b); };
  return static_cast<std::size_t>(std::unique(list.begin(), list.end(), same) - list.begin());
}

}  // namespace

Witness witness_of(const Fragment& fragment, const Fate& first, const Fate& second,
                   const Background& background) {
  const auto named = [&](const NodeSet& nodes) {
    std::vector<NodeId> list = members<NodeId>(nodes);
    for (NodeId& node : list) node = node_id(fragment.names[index(node)]);
    return list;
  };
  const bool steady = fragment.problem.steady;
  Witness found{steady ? Witness::Kind::steady : Witness::Kind::fates};
  found.on = named(first.on ^ background.cell.on);
  found.nodes = found.differing = named(first.on ^ second.on);
  const NodeSet& free = background.cell.free;
  if (!steady) found.free = {named(first.free ^ free), named(second.free ^ free)};
  found.background = background.shared;
  return found;
}

PairSolver::PairSolver(const Fragment& fragment, const Budget& budget)
    : fragment_(fragment),
      cells_(fragment, 2, budget),
      solver_(cells_.sat()),
      observed_(fragment.nodes) {
  for (auto output = static_cast<Signal>(fragment.nodes); output < fragment.signals(); ++output) {
    solver_.add_parity(-Solver::truth, cells_.state(0, output), cells_.state(1, output));
    for (const Signal node : fragment.regulators[output]) observed_.set(node);
  }
  add_differences();
  ask_for_wrong_pair();
  add_sensors(budget);
  NodeSet seen(fragment.nodes);
  for (const Signal node : members(fragment.allowed)) {
    if (differs_[node] != apart_[node] || !seen.test_set(fragment.source(node)))
      choices_.push_back(node);
  }
}

void PairSolver::add_differences() {
  const std::size_t nodes = fragment_.nodes;
  apart_.resize(nodes, -Solver::truth);
  for (Signal node = 0; node < nodes; ++node) {
    if (!fragment_.is_ruled(node)) continue;
    const int apart = apart_[node] = solver_.new_variable();
    for (const bool value : {false, true}) {
      solver_.add({apart, cells_.may(0, node, value), cells_.may(1, node, !value)});
      solver_.add({-apart, -cells_.may(0, node, value), -cells_.may(1, node, value)});
    }
  }
  for (Signal node = 0; node < nodes; ++node) apart_[node] = apart_[fragment_.source(node)];
  differs_ = apart_;
  std::vector<int> cause;
  for (Signal node = 0; node < nodes; ++node) {
    if (observed_[node] && fragment_.may_be_free[node]) {
      differs_[node] = solver_.new_variable();
      solver_.add_parity(differs_[node], cells_.state(0, node), cells_.state(1, node));
      solver_.add({-apart_[node], differs_[node]});
    }
    if (fragment_.given[node]) solver_.add({-differs_[node]});
    if (!fragment_.is_ruled(node)) continue;
    // A rule has different values in two fates only if they are apart on one of its regulators.
    // With this said outright, sensors that cut every cycle are proved without any search.
    for (const Branch& rule : fragment_.rules[node]) {
      cause = {-apart_[node]};
      for (const Signal regulator : rule.regulators) cause.push_back(apart_[regulator]);
      solver_.add(cause);
    }
  }
}

void PairSolver::ask_for_wrong_pair() {
  const NodeSet& targets = fragment_.targets;
  if (!targets.intersects(fragment_.may_be_free)) return solver_.add(literals_of(targets, apart_));
  // Two minimal trap spaces never meet, or what they share would be a smaller one. So they are
  // apart on some node. This rules out at once all pairs that overlap.
  solver_.add(literals_of(~fragment_.given, apart_));
  if ((targets | fragment_.given).all()) return;
  // The two cells can trade places, so let the first have a value that the second lacks.
  std::vector<int> wrong;
  NodeSet seen(fragment_.nodes);
  for (const Signal node : members(targets)) {
    if (seen.test_set(fragment_.source(node))) continue;
    for (const bool value : {false, true}) {
      const int here = wrong.emplace_back(solver_.new_variable());
      solver_.add({-here, cells_.may(0, node, value)});
      solver_.add({-here, -cells_.may(1, node, value)});
    }
  }
  solver_.add(wrong);
}

/// A sensor makes the two states agree on its node, unless it is one of those that fail.
void PairSolver::add_sensors(const Budget& budget) {
  const std::size_t spare = fragment_.problem.spare;
  std::vector<int> failing;
  for (Signal node = 0, last = 0; node < fragment_.nodes; ++node) {
    const bool may_fail = spare > 0 && fragment_.allowed[node];
    has_sensor_.push_back(may_fail ? solver_.new_variable() : -differs_[node]);
    if (!may_fail) continue;
    if (failing.empty() || !fragment_.same_sensor(last, node))
      failing.push_back(solver_.new_variable());
    solver_.add({-has_sensor_[node], -differs_[node], failing.back()});
    last = node;
  }
  add_at_most(solver_, failing, spare, budget);
}

void PairSolver::pin(Signal node, const Fate& fate) {
  solver_.add({-differs_[node]});
  for (const std::size_t cell : {0U, 1U}) {
    for (const bool value : {false, true}) {
      const bool may = fate.free[node] || fate.on[node] == value;
      solver_.add({cells_.may(cell, node, value) * (may ? 1 : -1)});
    }
  }
}

PairSolver::End PairSolver::collect(NodeSet& read, Effort effort, std::size_t most,
                                    const Background& background, std::vector<Witness>& found) {
  for (; most > 0; --most) {
    std::vector<int> sensors;
    for (const Signal node : members(read - fragment_.given)) sensors.push_back(has_sensor_[node]);
    const Solver::Result result = cells_.solve(std::move(sensors), conflict_limit(effort));
    if (result == Solver::Result::unsatisfiable) return End::no_more;
    if (result == Solver::Result::unknown) return End::stuck;
    read_pair();
    shrink_pair();
    found.push_back(witness_of(fragment_, pair_[0], pair_[1], background));
    const NodeSet choices = (pair_[0].on ^ pair_[1].on) & fragment_.allowed;
    if (count_sensors(fragment_, choices) <= fragment_.problem.spare) return End::stuck;
    read |= choices;
  }
  return End::had_enough;
}

NodeSet PairSolver::used(const NodeSet& read) const {
  NodeSet needed(read.size());
  for (const Signal node : members(read - fragment_.given))
    needed[node] = solver_.failed(has_sensor_[node]);
  return needed;
}

void PairSolver::read_pair() {
  auto& [first, second] = pair_ = {cells_.fate(0), cells_.fate(1)};
  // Where a node is free and no output reads it, its value in the state is ours to choose, so the
  // two can agree there.
  first.on ^= (first.on ^ second.on) & (first.free - observed_);
  second.on ^= (first.on ^ second.on) & (second.free - observed_);
}

/// Makes `pair_` one of whose allowed nodes none can be left out with little effort.
void PairSolver::shrink_pair() {
  Region untried(choices_.rbegin(), choices_.rend());
  std::vector<int> agreeing;
  const auto drop_agreeing = [&] {
    std::erase_if(untried, [&](Signal node) {
      if (pair_[0].on[node] != pair_[1].on[node]) return false;
      agreeing.push_back(-differs_[node]);
      return true;
    });
  };
  drop_agreeing();
  // Along a cascade, the first node takes only itself away, and a random one takes half.
  if (untried.size() > many_choices) scramble(untried, untried.size());
  bool any_needed = false;
  for (std::size_t batch = 1, failures = 0; untried.size() > (any_needed ? 0 : 1);) {
    std::vector<int> assumptions = agreeing;
    const bool ask_all = failures >= most_failures && untried.size() > many_choices;
    const int asked = ask_all ? assumptions.emplace_back(solver_.new_variable()) : Solver::truth;
    if (ask_all) {
      std::vector<int> one_agrees{-asked};
      for (const Signal node : untried) one_agrees.push_back(-differs_[node]);
      solver_.add(one_agrees);
    } else {
      for (const Signal node : std::span(untried).last(batch))
        assumptions.push_back(-differs_[node]);
    }
    const bool smaller =
        cells_.solve(std::move(assumptions), conflict_limit(0)) == Solver::Result::satisfiable;
    if (smaller) read_pair();
    if (ask_all) solver_.add({-asked});
    if (smaller) {
      drop_agreeing();
      failures = 0;
      batch = untried.size() > many_choices ? std::min(2 * batch, untried.size() / 2) : 1;
    } else if (ask_all) {
      return;
    } else if (std::exchange(batch, 1) == 1) {
      untried.pop_back();
      any_needed = true;
      ++failures;
    }
  }
}

}  // namespace pbnobs::detail
