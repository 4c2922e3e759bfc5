#include "sat/hunt.hpp"

namespace pbnobs::detail {

Hunt hunt_merges(const Dynamics& dynamics, const Region& region, Effort effort,
                 const Budget& budget) {
  Miter miter(dynamics, region, budget);
  miter.merge();
  Hunt hunt;
  for (Region left = region;;) {
    const auto result = miter.solve(left, conflict_limit(effort));
    if (result != Miter::Result::unsatisfiable) hunt.suspects = region;
    if (result != Miter::Result::satisfiable) return hunt;
    const Trace trace = miter.shrunk_trace(conflict_limit(0));
    const auto nodes = node_ids(trace.differing[0]);
    hunt.obstructions.push_back({.nodes = nodes,
                                 .on = node_ids(trace.on),
                                 .differing = nodes,
                                 .steps = {witness_step(dynamics, trace.steps[0])}});
    left = without(left, trace.differing[0]);
  }
}

}  // namespace pbnobs::detail
