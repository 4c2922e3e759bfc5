// Markers. One solver holds two steady states that differ on a target, and the sensors are
// assumptions that they agree. A solution is an obstruction. The steady states are never listed,
// since published models have hundreds of inputs and so far too many.

#include <array>
#include <map>

#include "engines/engines.hpp"
#include "engines/sat/sat_engine.hpp"
#include "engines/sat/unroll/effort.hpp"
#include "support/sets.hpp"
#include "support/solver.hpp"

namespace pbnobs::detail {
namespace {

/// Adds a steady state to the solver, and gives the variable of each node and output.
std::vector<int> add_steady_state(const Dynamics& dynamics, Solver& solver, const Budget& budget) {
  std::vector<int> variables(dynamics.signals());
  for (int& variable : variables) variable = solver.new_variable();
  std::vector<int> literals;
  std::vector<int> clause;
  for (Signal signal = 0; signal < variables.size(); ++signal) {
    budget.check();
    for (std::size_t mode = 0; mode < dynamics.modes(signal); ++mode) {
      for (const Branch& branch : dynamics.branches(signal, mode)) {
        literals = {0, variables[signal]};
        for (const Signal regulator : branch.regulators) literals.push_back(variables[regulator]);
        branch.function->add_to(solver, literals, clause);
      }
    }
  }
  return variables;
}

class MarkerFinder final : public ObstructionFinder {
 public:
  MarkerFinder(const Problem& problem, const Budget& budget) : problem_(problem), solver_(budget) {
    const Dynamics dynamics(problem, budget);
    first_ = add_steady_state(dynamics, solver_, budget);
    const std::vector<int> second = add_steady_state(dynamics, solver_, budget);
    std::vector<int> wrong;
    for (Signal signal = 0; signal < first_.size(); ++signal) {
      const bool read = dynamics.is_output(signal) || problem.given[signal];
      differs_.push_back(read ? -Solver::truth : solver_.new_variable());
      solver_.add_parity(differs_.back(), first_[signal], second[signal]);
      if (!read && problem.targets[signal]) wrong.push_back(differs_.back());
    }
    solver_.add(wrong);
  }

  std::vector<Witness> forced_nodes(const NodeSet& /*sensors*/) override { return {}; }

  Findings examine(const NodeSet& sensors, Effort effort) override {
    auto timer = problem_.statistics.time("sat/steady pairs");
    Findings findings;
    NodeSet read = sensors;
    Solver::Result result{};
    while ((result = solve(read, conflict_limit(effort))) == Solver::Result::satisfiable) {
      const Witness& pair = findings.obstructions.emplace_back(shrunk_pair(read));
      findings.decision = Decision::refuted;
      timer.found(1);
      const NodeSet choices = set_of(read.size(), pair.nodes) & problem_.allowed;
      if (choices.none()) break;
      read |= choices;
    }
    if (result != Solver::Result::unsatisfiable) {
      findings.completion = problem_.trivial_completion(sensors);
      return findings;
    }
    if (findings.obstructions.empty()) return {Decision::proved};
    // No pair is left, so the nodes that this last proof used are enough.
    NodeSet& used = findings.completion.emplace(sensors.size());
    for (const auto node : members(read - sensors)) used[node] = solver_.failed(-differs_[node]);
    return findings;
  }

  std::size_t horizon(const NodeSet& /*sensors*/) override { return 0; }

 private:
  Solver::Result solve(const NodeSet& agreeing, int conflicts) {
    std::vector<int> assumptions;
    for (const auto node : members(agreeing - problem_.given))
      assumptions.push_back(-differs_[node]);
    return solver_.solve(assumptions, conflicts);
  }

  [[nodiscard]] Witness pair() const {
    Witness found{Witness::Kind::steady};
    for (std::size_t node = 0; node < problem_.given.size(); ++node) {
      if (solver_.value(first_[node])) found.on.push_back(node_id(node));
      if (solver_.value(differs_[node])) found.nodes.push_back(node_id(node));
    }
    found.differing = found.nodes;
    return found;
  }

  /// After `satisfiable`: a pair that differs on a minimal set of allowed nodes.
  Witness shrunk_pair(const NodeSet& read) {
    Witness best = pair();
    NodeSet choices = set_of(read.size(), best.nodes) & problem_.allowed;
    for (const auto node : members(choices)) {
      if (!choices[node]) continue;
      if (solve((read | (problem_.allowed - choices)).set(node), conflict_limit(0)) !=
          Solver::Result::satisfiable)
        continue;
      best = pair();
      choices &= set_of(read.size(), best.nodes);
    }
    return best;
  }

  const Problem& problem_;
  Solver solver_;
  std::vector<int> first_, differs_;  // by signal
};

}  // namespace

std::unique_ptr<ObstructionFinder> make_marker_finder(const Problem& problem,
                                                      const Budget& budget) {
  return make_engine<MarkerFinder>(problem, budget);
}

MarkerTable list_readings(const Problem& problem, const NodeSet& read, std::size_t most_rows,
                          const Budget& budget) {
  const Dynamics dynamics(problem, budget);
  Solver solver(budget);
  const std::vector<int> variables = add_steady_state(dynamics, solver, budget);
  const auto satisfiable = [&](int assumed) {
    return solver.solve(std::array{assumed}) == Solver::Result::satisfiable;
  };
  // Gives the state, and a clause that asks for another value on some of these signals.
  const auto found = [&](const Region& signals) {
    std::pair<State, std::vector<int>> result{{NodeSet(read.size())}, {}};
    for (std::size_t node = 0; node < read.size(); ++node)
      result.first.values[node] = solver.value(variables[node]);
    for (const Signal s : signals)
      result.second.push_back(solver.value(variables[s]) ? -variables[s] : variables[s]);
    return result;
  };
  if (!satisfiable(Solver::truth)) return {.complete = true};
  auto another = found(members(~NodeSet(read.size()))).second;
  const int second = solver.new_variable();
  another.push_back(-second);
  solver.add(another);
  MarkerTable table{satisfiable(second) ? 2U : 1U};

  Region readings = members(read);
  for (auto output = static_cast<Signal>(read.size()); output < variables.size(); ++output)
    readings.push_back(output);
  // The targets on which some steady state with the same readings differs from `state`.
  const auto open_targets = [&](const State& state, const std::vector<int>& other_reading) {
    std::vector<int> assumptions{0};
    for (const int literal : other_reading) assumptions.push_back(-literal);
    NodeSet open(read.size());
    while (true) {
      const auto settled = members(problem.targets - read - open);
      std::vector<int> differs{-(assumptions[0] = solver.new_variable())};
      for (const auto node : settled)
        differs.push_back(state.values[node] ? -variables[node] : variables[node]);
      solver.add(differs);
      if (solver.solve(assumptions) != Solver::Result::satisfiable) return open;
      for (const auto node : settled)
        open[node] = solver.value(variables[node]) != state.values[node];
    }
  };
  std::map<std::vector<int>, std::pair<State, NodeSet>, std::greater<>> rows;
  while (satisfiable(-second)) {
    if (rows.size() == most_rows) return table;
    auto [state, other_reading] = found(readings);
    NodeSet open = open_targets(state, other_reading);
    solver.add(other_reading);
    rows.try_emplace(std::move(other_reading), std::move(state), std::move(open));
  }
  for (auto& [reading, row] : rows) {
    table.rows.push_back(std::move(row.first));
    table.ambiguous.push_back(std::move(row.second));
  }
  table.complete = true;
  return table;
}

}  // namespace pbnobs::detail
