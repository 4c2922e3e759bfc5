// The horizon without unrolling a whole region. The wiring bounds it from above, and a simulated
// run that reaches the bound proves it.

#include "engines/sat/searches/path_bounds.hpp"

#include <algorithm>

#include "engines/sat/searches/node_by_node.hpp"
#include "engines/sat/simulate/pulses.hpp"
#include "support/ablation.hpp"

namespace pbnobs::detail {
namespace {

/// Unrolling is quick up to this many steps, and a smaller region has no longer chain.
constexpr std::size_t short_chain = 12;

}  // namespace

PathBounds wired_bounds(const Dynamics& dynamics, Sought sought, const Region& region,
                        std::size_t known, const Budget& budget) {
  const auto timer = dynamics.statistics.time("sat/pulses");
  const auto life = lifetimes(dynamics, sought, region, budget);
  Region starts = sought == Sought::stem ? those_in(region, dynamics.problem.targets) : region;
  const auto life_of = [&](Signal node) { return life[place_in(region, node)]; };
  std::uint32_t most = 0;
  for (const Signal node : starts) most = std::max(most, life_of(node));
  if (most == no_delay_known) return {};
  if (most <= known) return {0, most};
  std::erase_if(starts, [&](Signal node) { return life_of(node) < most; });
  return {longest_pulse(dynamics, sought, region, starts, life, most, budget), most};
}

PathBounds bound_paths(const Dynamics& dynamics, Sought sought, const Region& region,
                       std::size_t known, const Budget& budget) {
  if (sought == Sought::stem && region.size() > large_part) {
    if (const auto pairs = longest_stem_by_target(dynamics, region, budget))
      return {*pairs, *pairs};
  }
  if (region.size() <= short_chain || !is_on("pulses")) return {};
  return wired_bounds(dynamics, sought, region, std::max(known, short_chain), budget);
}

}  // namespace pbnobs::detail
