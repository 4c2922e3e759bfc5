#include <algorithm>
#include <array>
#include <map>

#include "engines/engines.hpp"
#include "engines/sat/fates/fate_solver.hpp"
#include "support/sets.hpp"
#include "support/solver.hpp"

namespace pbnobs::detail {

MarkerTable list_readings(const Problem& problem, const NodeSet& read, std::size_t most_rows,
                          const Budget& budget) {
  FateSolver cells(problem, 1, budget);
  Solver& solver = cells.sat();
  std::vector<int> variables(read.size() + problem.network.output_names().size());
  for (Signal signal = 0; signal < variables.size(); ++signal)
    variables[signal] = cells.state(0, signal);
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
