#include <algorithm>
#include <cassert>

#include "engines/sat/hunt.hpp"
#include "engines/sat/regions.hpp"

namespace pbnobs::detail {

std::size_t longest_path(const Dynamics& dynamics, const Region& region, std::size_t at_least,
                         const Budget& budget) {
  const auto timer = dynamics.statistics.time("sat/longest path");
  const auto delay = delays(dynamics, region, budget);
  // No path has `refuted` steps.
  std::size_t refuted = *std::max_element(delay.begin(), delay.end());
  std::size_t steps = at_least;
  for (const std::size_t d : delay) {
    if (d != no_delay_known) steps = std::max(steps, d - 1);
  }
  // On a path of T steps a node agrees until its delay before the end. So the longer the path,
  // the fewer nodes can start it, and the search begins at the top.
  for (const std::size_t top = steps; refuted > at_least;) {
    Miter path = Miter::path(dynamics, region, budget, [&](std::size_t place, std::size_t time) {
      return time + delay[place] > steps;
    });
    while (path.steps() < steps) path.extend();
    for (std::vector<int> start; path.steps() < refuted; path.extend()) {
      // The last run often goes on, which takes no search to see.
      if ((start.empty() || !path.continues(start)) &&
          path.solve(region) != Miter::Result::satisfiable)
        break;
      start = path.start();
    }
    assert(path.steps() <= std::max(refuted, steps));
    if (path.steps() > steps) return path.steps();
    refuted = steps;
    steps -= std::min(1 + (top - steps) / 4, steps - at_least);
  }
  return at_least;
}

std::size_t longest_wrong_path(const Dynamics& dynamics, Sought sought, const Region& region,
                               std::size_t at_least, const Budget& budget) {
  const auto timer = dynamics.statistics.time("sat/longest path");
  Miter path = Miter::path(dynamics, region, budget, {}, sought);
  while (path.steps() < at_least) path.extend();
  for (std::vector<int> start;; path.extend()) {
    path.demand_wrong_pair(sought == Sought::stem ? 0 : path.steps());
    if ((start.empty() || !path.continues(start)) &&
        path.solve(region) != Miter::Result::satisfiable)
      return path.steps();
    start = path.start();
  }
}

}  // namespace pbnobs::detail
