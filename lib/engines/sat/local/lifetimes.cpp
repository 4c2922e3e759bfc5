// An upper bound on the horizon from the wiring. The last pair of a path differs on some node. That
// node has a regulator that differed one step before, and so on back to the start. So a path is no
// longer than a chain of nodes that read each other, and from each node of the chain it has at most
// that node's delay to go.
//
// In the chain a -> b -> c, where c is read, the lifetimes of a and b are 2 and 1. If a also reads
// itself the wiring sets no limit, but its delay is still 2.

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "engines/sat/local/regions.hpp"

namespace pbnobs::detail {

std::vector<std::uint32_t> lifetimes(const Dynamics& dynamics, Sought sought, const Region& region,
                                     const Budget& budget) {
  std::vector<std::uint32_t> life = delays(dynamics, region, budget);
  // A stem goes on after its copies have become equal, so it has no such chain.
  if (sought == Sought::stem) return life;
  // The chain of a tail ends in a target.
  const Region links =
      sought == Sought::tail
          ? cone_within(dynamics, region, those_in(region, dynamics.problem.targets),
                        [](Signal) { return true; })
          : region;
  // With hidden switching the chain may begin late, at a node that differs by its own choice. Then
  // only the delays hold, and not even those for a tail, whose first pairs may be equal.
  if (std::ranges::any_of(links,
                          [&](Signal node) { return holds(dynamics.unsynchronised(), node); })) {
    if (sought == Sought::tail) std::ranges::fill(life, no_delay_known);
    return life;
  }

  // The lifetimes are settled from the shortest up, so the reader of a node that is settled last is
  // its longest-lived.
  using Entry = std::pair<std::uint32_t, std::size_t>;  // a lifetime and a place
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::vector<std::size_t> open_readers(region.size());
  for (std::size_t place = 0; place < region.size(); ++place) {
    if (!holds(links, region[place])) {
      life[place] = 0;
      continue;
    }
    for (const Signal reader : dynamics.readers(region[place]))
      open_readers[place] += holds(links, reader) ? 1U : 0U;
    if (open_readers[place] == 0) life[place] = std::min(life[place], 1U);
    if (life[place] != no_delay_known) queue.emplace(life[place], place);
  }
  while (!queue.empty()) {
    budget.check();
    const auto [length, place] = queue.top();
    queue.pop();
    if (length != life[place]) continue;  // it was shortened since
    for (const Signal regulator : dynamics.regulators(region[place])) {
      const std::size_t at = place_in(region, regulator);
      if (at < region.size() && --open_readers[at] == 0 && length + 1 < life[at])
        queue.emplace(life[at] = length + 1, at);
    }
  }
  return life;
}

}  // namespace pbnobs::detail
