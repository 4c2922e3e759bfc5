// Reads the run that a miter's solver has found.

#include <algorithm>
#include <tuple>
#include <utility>

#include "engines/sat/unroll/miter.hpp"

namespace pbnobs::detail {

Region Miter::differing(std::size_t time) const {
  Region nodes = frames_[time].open;
  std::erase_if(nodes,
                [&](Signal node) { return !solver_.value(frames_[time].cells.at(node)->differs); });
  return nodes;
}

/// In one mode, the second copy needs a branch of its own only next to a difference.
void Miter::tie_branches(TraceStep& step, const Region& before, const Region& after) const {
  const TraceStep chosen = step;
  step.branch[1] = step.branch[0];
  if (!dynamics_.hidden()) return;
  for (const Signal node : joined(dynamics_.reached_from(before, step.mode[0]), after)) {
    step.branch[1].erase(node);
    if (const auto place = chosen.branch_of(node, 1); place != 0) step.branch[1][node] = place;
  }
}

Trace Miter::trace() const {
  Trace trace;
  trace.steps.resize(trace.loop_end = steps());
  for (const Loop& loop : loops_) {
    if (solver_.value(loop.literal))
      std::tie(trace.loop_start, trace.loop_end) = std::pair(loop.start, loop.end);
  }
  for (const Cell& cell : cells_) {
    if (dynamics_.is_output(cell.signal)) continue;
    const bool input = dynamics_.is_known_input(cell.signal);
    if ((cell.time != 0 && !input) || !solver_.value(cell.value[0])) continue;
    if (cell.time == 0) trace.on.push_back(cell.signal);
    if (input && !is_free(cell)) trace.steps[source_time(cell)].inputs_on.push_back(cell.signal);
  }
  std::sort(trace.on.begin(), trace.on.end());
  for (std::size_t time = 0; time <= steps(); ++time) {
    trace.differing.push_back(differing(time % frames_.size()));
  }
  for (std::size_t time = 0; time < steps(); ++time) {
    TraceStep& step = trace.steps[time];
    std::sort(step.inputs_on.begin(), step.inputs_on.end());
    step.mode = frames_[time].mode;
    for (const Pick& pick : frames_[time].picks) {
      if (dynamics_.has_modes(pick.node) && pick.mode != step.mode[pick.copy]) continue;
      std::uint32_t place = 0;
      while (!solver_.value(pick.first + static_cast<int>(place))) ++place;
      if (place != 0) step.branch[pick.copy][pick.node] = place;
    }
    if (!dynamics_.modes_apart())
      tie_branches(step, trace.differing[time], trace.differing[time + 1]);
  }
  return trace;
}

Trace Miter::shrunk_trace(int conflicts, const Region& unreadable) {
  Trace smallest = trace();
  Region nodes = without(smallest.ever_differing(), unreadable);
  for (const Signal node : Region(nodes)) {
    if ((nodes.size() == 1 && unreadable.empty()) || !holds(nodes, node)) continue;
    if (solve(joined(without(nodes, {node}), unreadable), conflicts) != Result::satisfiable)
      continue;
    smallest = trace();
    nodes = without(smallest.ever_differing(), unreadable);
  }
  return smallest;
}

}  // namespace pbnobs::detail
