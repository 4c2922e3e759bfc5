// The search for closed pairs that differ within one region, which must hold no merge. A region
// without a cycle has none. Otherwise a solver proposes pairs. Each is proved closed, or an
// experiment is found that tells it apart, and that all later ones must pass.

#include <map>

#include "engines/sat/searches/cycles.hpp"
#include "engines/sat/searches/experiments.hpp"
#include "model/circuit_solver.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

class ClosedPairSearch final : public RegionSearch {
 public:
  ClosedPairSearch(const Dynamics& dynamics, Region region, const CycleHints& hints,
                   LemmaStore& lemmas, const Budget& budget)
      : dynamics_(dynamics),
        region_(std::move(region)),
        budget_(budget),
        cycles_(dynamics, region_, hints, lemmas, budget) {
    std::vector<int> differences;
    for (const Signal node : region_)
      differences.push_back(solver_.literal(graph_.variable(2 * node + 1)));
    solver_.add(differences);
    require_alike({});
  }

  RegionResult run(Effort effort) override {
    if (!has_cycle_) {
      const RegionResult cycles = cycles_.run(effort);
      if (cycles.decision == Decision::proved) return {Decision::proved};
      has_cycle_ = cycles.decision == Decision::refuted;
    }
    auto timer = dynamics_.statistics.time("sat/closed pairs");
    constexpr std::size_t proposals_per_step = 16;  // about as dear as one step of a path
    RegionResult found;
    Region left = region_;
    for (std::size_t round = 0; round < proposals_per_step * depth_limit(effort); ++round) {
      Trace pair;
      const Solver::Result result = propose(left, conflict_limit(effort), pair);
      if (result == Solver::Result::unsatisfiable && left == region_) return {Decision::proved};
      if (result != Solver::Result::satisfiable) break;
      for (const Signal node : Region(pair.differing[0])) {
        if (holds(pair.differing[0], node))
          propose(without(pair.differing[0], {node}), conflict_limit(0), pair);
      }
      auto [closed, experiment] = test_pair(dynamics_, region_, pair, effort, random_, budget_);
      if (experiment) require_alike(*experiment);
      if (experiment) continue;
      // A pair that is neither closed nor told apart is passed over for now.
      left = without(left, closed ? joined(pair.differing[0], list_as<Signal>(closed->nodes))
                                  : pair.differing[0]);
      timer.found(closed.has_value());
      if (closed) found.add(std::move(*closed));
      if (left.empty()) break;
    }
    return found;
  }

 private:
  /// The expression of a signal, by time and copy.
  using Values = std::map<std::tuple<Signal, std::size_t, std::size_t>, Expr>;

  Solver::Result propose(const Region& within, int conflicts, Trace& pair) {
    std::vector<int> agreeing;
    for (const Signal node : without(region_, within))
      agreeing.push_back(-solver_.literal(graph_.variable(2 * node + 1)));
    const Solver::Result result = solver_.solve(agreeing, conflicts);
    if (result != Solver::Result::satisfiable) return result;
    pair = {used_, {within}, {}};
    std::erase_if(pair.on,
                  [&](Signal node) { return !solver_.is_true(graph_.variable(2 * node)); });
    std::erase_if(pair.differing[0],
                  [&](Signal node) { return !solver_.is_true(graph_.variable(2 * node + 1)); });
    return result;
  }

  /// From now on, the solver proposes only pairs that this experiment does not tell apart.
  void require_alike(const Experiment& experiment) {
    Values values;
    for (const Signal signal : without(dynamics_.reached_from(region_), region_)) {
      for (std::size_t time = dynamics_.is_output(signal) ? 0 : 1; time <= experiment.size();
           ++time) {
        const Expr first = fire(signal, time, 0, experiment, values);
        solver_.add(
            {solver_.literal(!graph_.parity(first, fire(signal, time, 1, experiment, values)))});
      }
    }
    sort_unique(used_);
  }

  Expr value(Signal signal, std::size_t time, std::size_t copy, const Experiment& experiment,
             Values& values) {
    if (!holds(region_, signal)) copy = 0;
    if (const auto known = values.find({signal, time, copy}); known != values.end())
      return known->second;
    if (time > 0)
      return values[{signal, time, copy}] = fire(signal, time, copy, experiment, values);
    used_.push_back(signal);
    const Expr first = graph_.variable(2 * signal);
    return values[{signal, time, copy}] =
               copy == 0 ? first : graph_.parity(first, graph_.variable(2 * signal + 1));
  }

  /// A node's rule in the step that leads to `time`, or an output at that time.
  Expr fire(Signal signal, std::size_t time, std::size_t copy, const Experiment& experiment,
            Values& values) {
    budget_.check();
    const TraceStep none;
    const TraceStep& step = dynamics_.is_output(signal) ? none : experiment[--time];
    const Branch& branch = dynamics_.branches(signal, step.mode[0])[step.branch_of(signal, 0)];
    std::vector<Expr> slots(1);
    for (const Signal regulator : branch.regulators)
      slots.push_back(value(regulator, time, copy, experiment, values));
    return branch.function->program.run(slots, graph_);
  }

  const Dynamics& dynamics_;
  const Region region_;
  const Budget& budget_;
  CycleSearch cycles_;
  bool has_cycle_ = false;
  Random random_{0};
  /// Variable 2i is node i of the first copy at the start, and 2i + 1 its difference.
  ExpressionGraph graph_;
  CircuitSolver solver_{graph_, budget_};
  Region used_;  // the nodes whose variable is in the graph
};

}  // namespace

std::unique_ptr<RegionSearch> closed_pair_search(const Dynamics& dynamics, const Region& region,
                                                 const CycleHints& hints, LemmaStore& lemmas,
                                                 const Budget& budget) {
  return std::make_unique<ClosedPairSearch>(dynamics, region, hints, lemmas, budget);
}

}  // namespace pbnobs::detail
