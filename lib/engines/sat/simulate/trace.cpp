#include "engines/sat/simulate/trace.hpp"

#include "support/sets.hpp"

namespace pbnobs::detail {

Region Trace::ever_differing() const {
  Region nodes;
  for (const Region& now : differing) nodes.insert(nodes.end(), now.begin(), now.end());
  sort_unique(nodes);
  return nodes;
}

TraceStep random_step(const Dynamics& dynamics, const Region& signals, Random& random) {
  TraceStep step;
  step.mode.fill(random.below(dynamics.modes()));
  for (const Signal signal : signals) {
    const std::size_t branches = dynamics.branches(signal, step.mode[0]).size();
    if (branches == 0 && random.bit()) step.inputs_on.push_back(signal);
    if (const auto pick = branches > 1 ? random.below(branches) : 0; pick != 0) {
      step.branch[0][signal] = step.branch[1][signal] = static_cast<std::uint32_t>(pick);
    }
  }
  return step;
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
