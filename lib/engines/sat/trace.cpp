#include "engines/sat/trace.hpp"

#include "support/sets.hpp"

namespace pbnobs::detail {

Region Trace::ever_differing() const {
  Region nodes;
  for (const Region& now : differing) nodes.insert(nodes.end(), now.begin(), now.end());
  sort_unique(nodes);
  return nodes;
}

Witness::Step witness_step(const Dynamics& dynamics, const TraceStep& step) {
  const auto switching_of = [&](std::size_t copy) {
    Switching switching{dynamics.subnetwork(step.mode[copy])};
    for (const auto& [node, place] : step.branch[copy]) {
      switching.rules[node_id(node)] = dynamics.branches(node, step.mode[copy])[place].number;
    }
    return switching;
  };
  Witness::Step result{switching_of(0), switching_of(1), list_as<NodeId>(step.inputs_on)};
  if (result.other_switching == result.switching) result.other_switching.reset();
  return result;
}

}  // namespace pbnobs::detail
