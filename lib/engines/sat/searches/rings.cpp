#include "engines/sat/searches/rings.hpp"

#include <algorithm>
#include <utility>

#include "engines/sat/simulate/closing.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

using Result = Miter::Result;

/// The search for a further cycle takes as many conflicts as the first did, up to this many slices.
constexpr std::size_t most_further_slices = 1000;

}  // namespace

void Rings::widen(Effort effort) {
  for (std::size_t period = 1; period <= longest_period(effort); ++period)
    rings_.try_emplace(period);
}

bool Rings::open() const {
  return std::ranges::any_of(rings_, [](const auto& entry) { return !entry.second.ruled_out; });
}

std::vector<Witness> Rings::search() {
  auto timer = dynamics_.statistics.time("sat/rings");
  // A period gets work in inverse proportion to its length, and a slice costs that length again.
  const auto due = [](const auto& entry) {
    const auto& [length, state] = entry;
    return std::pair(state.ruled_out, (state.slices + 1) * length * length);
  };
  auto& [period, ring] = *std::ranges::min_element(rings_, {}, due);
  if (!ring.miter) ring.miter.emplace(Miter::ring(dynamics_, region_, period, budget_));
  work_ += period;
  const int patience = static_cast<int>(std::min(++ring.slices, most_further_slices));
  std::vector<Witness> cycles;
  for (Region left = region_;; left = without(left, list_as<Signal>(cycles.back().nodes))) {
    const Result result =
        ring.miter->solve(left, (cycles.empty() ? 1 : patience) * conflict_limit(0));
    ring.ruled_out = result == Result::unsatisfiable && cycles.empty();
    if (result != Result::satisfiable) break;
    const Trace trace = ring.miter->shrunk_trace(conflict_limit(0));
    // A ring is a run that returns to itself, so it always closes.
    cycles.push_back(
        close_loop(dynamics_, Sought::cycle, trace.ever_differing(), trace, 0, budget_).value());
    timer.found(1);
  }
  if (ring.ruled_out) ring.miter.reset();
  return cycles;
}

}  // namespace pbnobs::detail
