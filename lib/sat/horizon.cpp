#include "sat/horizon.hpp"

#include <algorithm>

#include "sat/miter.hpp"
#include "sat/regions.hpp"

namespace pbnobs::detail {

std::size_t longest_path(const Dynamics& dynamics, const Region& region, std::size_t at_least,
                         const Budget& budget) {
  const auto delay = delays(dynamics, region, budget);
  // No path has `refuted` steps.
  std::size_t refuted = *std::max_element(delay.begin(), delay.end());
  std::size_t steps = at_least;
  for (const std::size_t d : delay) {
    if (d != no_delay_known) steps = std::max(steps, d - 1);
  }
  // On a path of T steps a node agrees until its delay before the end. So the longer the path,
  // the fewer nodes can start it, and the search begins at the top.
  for (std::size_t drop = 1; refuted > at_least; drop *= 2) {
    Miter path(dynamics, region, budget,
               [&](std::size_t place, std::size_t time) { return time + delay[place] > steps; });
    while (path.steps() < steps) path.extend();
    while (path.steps() < refuted && path.solve(region) == Miter::Result::satisfiable) {
      path.extend();
    }
    if (path.steps() > steps) return path.steps();
    refuted = steps;
    steps -= std::min(drop, steps - at_least);
  }
  return at_least;
}

}  // namespace pbnobs::detail
