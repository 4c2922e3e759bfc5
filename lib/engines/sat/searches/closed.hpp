#pragma once

#include <map>

#include "engines/sat/searches/cycles.hpp"
#include "engines/sat/searches/experiments.hpp"
#include "model/circuit_solver.hpp"

namespace pbnobs::detail {

/// The search for closed pairs that differ within one region, which must hold no merge. A region
/// without a cycle has none. Otherwise a solver proposes pairs. Each is proved closed, or an
/// experiment is found that tells it apart, and that all later ones must pass.
class ClosedPairSearch final : public RegionSearch {
 public:
  ClosedPairSearch(const Dynamics& dynamics, Region region, const CycleHints& hints,
                   const Budget& budget);

  [[nodiscard]] RegionResult run(Effort effort) override;

 private:
  /// The expression of a signal, by time and copy.
  using Values = std::map<std::tuple<Signal, std::size_t, std::size_t>, Expr>;

  Solver::Result propose(const Region& within, int conflicts, Trace& pair);
  void require_alike(const Experiment& experiment);
  Expr value(Signal signal, std::size_t time, std::size_t copy, const Experiment& experiment,
             Values& values);
  Expr fire(Signal signal, std::size_t time, std::size_t copy, const Experiment& experiment,
            Values& values);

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

}  // namespace pbnobs::detail
