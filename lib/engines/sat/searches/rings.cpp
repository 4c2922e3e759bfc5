#include "engines/sat/searches/rings.hpp"

#include <algorithm>
#include <utility>

#include "engines/sat/simulate/closing.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

using Result = Miter::Result;

/// Each level of effort admits known periods that are this much longer.
constexpr std::size_t known_periods_per_effort = 4;
/// A period gets work in inverse proportion to its length. A known one counts as this short.
constexpr std::size_t length_if_known = 2;
/// The search for a further cycle takes as many conflicts as the first did, up to this many slices.
constexpr std::size_t most_further_slices = 1000;

/// A ring is a run that returns to itself, so it always closes.
Witness shrunk_witness(const Dynamics& dynamics, Miter& ring, const Budget& budget) {
  const Trace trace = ring.shrunk_trace(conflict_limit(0));
  return close_loop(dynamics, Sought::cycle, trace.ever_differing(), trace, 0, budget).value();
}

}  // namespace

void Rings::widen(Effort effort) {
  for (std::size_t period = 1; period <= longest_period(effort); ++period)
    rings_.try_emplace(period);
  for (const std::size_t period : known_) {
    if (period <= known_periods_per_effort * effort) rings_.try_emplace(period);
  }
}

bool Rings::open() const {
  return std::ranges::any_of(rings_, [](const auto& entry) { return !entry.second.ruled_out; });
}

std::vector<Witness> Rings::search() {
  auto timer = dynamics_.statistics.time("sat/rings");
  const auto due = [&](const auto& entry) {
    const std::size_t period = entry.first;
    const std::size_t length = known_.contains(period) ? std::min(period, length_if_known) : period;
    return std::pair(entry.second.ruled_out, (entry.second.slices + 1) * period * length);
  };
  auto& [period, ring] = *std::ranges::min_element(rings_, {}, due);
  if (ring.miter) {
    ring.miter->repeat_lemmas(ring.book);
  } else {
    ring.miter.emplace(Miter::ring(dynamics_, region_, period, budget_));
  }
  work_ += period;
  const int patience = static_cast<int>(std::min(++ring.slices, most_further_slices));
  std::vector<Witness> cycles;
  for (Region left = region_;; left = without(left, list_as<Signal>(cycles.back().nodes))) {
    const Result result =
        ring.miter->solve(left, (cycles.empty() ? 1 : patience) * conflict_limit(0));
    ring.ruled_out = result == Result::unsatisfiable && cycles.empty();
    if (result != Result::satisfiable) break;
    cycles.push_back(shrunk_witness(dynamics_, *ring.miter, budget_));
    timer.found(1);
  }
  if (ring.ruled_out) ring.miter.reset();
  return cycles;
}

Witness shrunk_by_ring(const Dynamics& dynamics, Witness cycle, const Budget& budget) {
  const Region nodes = list_as<Signal>(cycle.nodes);
  Miter ring = Miter::ring(dynamics, nodes, cycle.steps.size(), budget);
  if (ring.solve(nodes, conflict_limit(0)) != Result::satisfiable) return cycle;
  return shrunk_witness(dynamics, ring, budget);
}

}  // namespace pbnobs::detail
