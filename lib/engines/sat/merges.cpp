#include "engines/sat/hunt.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {

Hunt hunt_merges(const Dynamics& dynamics, const Region& region, Effort effort,
                 const Budget& budget) {
  auto timer = dynamics.statistics.time("sat/merges");
  Miter miter = Miter::path(dynamics, region, budget);
  miter.merge();
  Hunt hunt;
  for (Region left = region;;) {
    const auto result = miter.solve(left, conflict_limit(effort));
    if (result != Miter::Result::unsatisfiable) hunt.suspects = region;
    if (result != Miter::Result::satisfiable) return hunt;
    Trace trace = miter.shrunk_trace(conflict_limit(0));
    // Only what the differences meet in a rule matters, and a witness must be sparse.
    const Region met = dynamics.upstream(dynamics.with_readers(trace.differing[0]), 1);
    std::erase_if(trace.on, [&](Signal node) { return !holds(met, node); });
    for (auto& branches : trace.steps[0].branch) {
      std::erase_if(branches, [&](const auto& entry) { return !holds(met, entry.first); });
    }
    const auto nodes = list_as<NodeId>(trace.differing[0]);
    hunt.obstructions.push_back({.nodes = nodes,
                                 .on = list_as<NodeId>(trace.on),
                                 .differing = nodes,
                                 .steps = {witness_step(dynamics, trace.steps[0])}});
    timer.found(1);
    left = without(left, trace.differing[0]);
  }
}

}  // namespace pbnobs::detail
