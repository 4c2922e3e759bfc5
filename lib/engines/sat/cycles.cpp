#include "engines/sat/cycles.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "engines/sat/patterns.hpp"
#include "engines/sat/regions.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

using Result = Miter::Result;

/// A ring costs as much as a path of its period.
constexpr std::size_t longest_cheap_ring = 16;
/// Paths this deep are so dear that rings pay in any cone.
constexpr std::size_t depth_for_any_ring = 64;
/// In a small region the first levels are over too soon to share out or to sample, and mostly end
/// in a ring.
constexpr Effort first_long_effort = 2;
constexpr std::size_t small_region = 48;
/// A ring is a guess, so it gets a part of the conflicts of a path, unless it is so short that they
/// cost little. Known periods are tried early.
constexpr int ring_thrift = 8;
constexpr std::size_t longest_short_ring = 2;
constexpr std::size_t known_periods_per_effort = 4;
/// The gates that are simulated in vain at effort 0, in a few milliseconds.
constexpr std::size_t first_sampling_work = 1'000'000;
/// The steps for which a sample is simulated again, to see that it closes.
constexpr std::size_t sample_patience = 1024;

}  // namespace

void CycleHints::add(const Witness& cycle) {
  pairs.push_back({list_as<Signal>(cycle.on), {list_as<Signal>(cycle.differing)}, {}});
  if (cycle.steps.size() <= longest_cheap_ring) periods.insert(cycle.steps.size());
}

void CycleHunt::Disjoint::keep(Witness cycle) {
  left = without(left, list_as<Signal>(cycle.nodes));
  cycles.push_back(std::move(cycle));
}

CycleHunt::CycleHunt(const Dynamics& dynamics, Region region, const CycleHints& hints,
                     const Budget& budget)
    : dynamics_(dynamics),
      region_(std::move(region)),
      hints_(hints),
      budget_(budget),
      result_{{}, region_} {}

Hunt CycleHunt::run(Effort effort) {
  auto& cycles = result_.obstructions;
  for (; next_effort_ <= effort && cycles.empty() && !result_.suspects.empty(); ++next_effort_) {
    Disjoint sought{region_};
    Disjoint closed{region_};
    const bool rings = has_small_cone() || depth_ >= depth_for_any_ring;
    const bool is_long = next_effort_ >= first_long_effort || region_.size() > small_region;
    const auto seek = [&] {
      if (is_long && has_small_cone()) try_samples(next_effort_, sought);
      if (rings && !found_) try_rings(next_effort_, sought);
    };
    const auto prove = [&] { deepen(next_effort_, closed); };
    if (is_long) {
      // On one thread the likelier goes first. A small region that had no ring mostly has no cycle.
      const std::size_t seeker = region_.size() > small_region ? 0 : 1;
      parallel_tasks(2, [&](std::size_t task) { task == seeker ? seek() : prove(); });
    } else {
      seek();
      prove();
    }
    // The path may have been given up at any point, so what it found would depend on the threads.
    if (found_) closed.cycles.clear();
    cycles = std::move(sought.cycles);
    std::move(closed.cycles.begin(), closed.cycles.end(), std::back_inserter(cycles));
  }
  return result_;
}

bool CycleHunt::has_small_cone() {
  if (!cone_) cone_ = dynamics_.upstream(dynamics_.with_readers(region_), ~0U, small_cone);
  return cone_->size() <= small_cone;
}

void CycleHunt::try_rings(Effort effort, Disjoint& found) {
  auto timer = dynamics_.statistics.time("sat/rings");
  std::set<std::size_t> periods(hints_.periods.begin(),
                                hints_.periods.upper_bound(effort * known_periods_per_effort));
  for (std::size_t period = 1; period <= 1 + effort; ++period) periods.insert(period);
  for (const std::size_t period : periods) {
    if (ringless_.contains(period) || proved_) continue;
    Miter ring = Miter::ring(dynamics_, found.left, period, budget_);
    const int conflicts = period <= longest_short_ring ? conflict_limit(effort)
                                                       : conflict_limit(effort) / ring_thrift;
    Result result{};
    while ((result = ring.solve(found.left, conflicts)) == Result::satisfiable) {
      found.keep(shrunk_witness(ring));
      found_ = true;
      timer.found(1);
    }
    if (!found.cycles.empty()) return;
    if (result == Result::unsatisfiable) ringless_.insert(period);
  }
}

void CycleHunt::try_samples(Effort effort, Disjoint& found) {
  auto timer = dynamics_.statistics.time("sat/sampling");
  if (!sampler_) sampler_.emplace(dynamics_, *cone_, budget_, hints_.pairs.size());
  const std::size_t allowance = first_sampling_work << std::min(effort, 24U);
  for (std::size_t end = sampler_->work() + allowance;
       sampler_->work() < end && !found.left.empty() && !proved_;) {
    const auto pair = sampler_->sample(found.left, hints_.pairs);
    auto cycle =
        pair ? close_loop(dynamics_, Sought::cycle, found.left, *pair, sample_patience, budget_)
             : std::nullopt;
    if (!cycle) continue;
    timer.found(1);
    found_ = true;
    found.keep(std::move(*cycle));
    end = sampler_->work() + first_sampling_work;
  }
}

void CycleHunt::deepen(Effort effort, Disjoint& found) {
  if (found_) return;
  auto timer = dynamics_.statistics.time("sat/paths");
  if (!path_) path_.emplace(Miter::path(dynamics_, region_, budget_));
  while (!found_ && found.cycles.empty() && depth_ <= depth_limit(effort)) {
    while (path_->steps() < depth_ && !found_) path_->extend();
    const Result result = path_->solve_with_lemmas(effort, found_);
    if (result == Result::unsatisfiable) {
      proved_ = true;
      result_.suspects.clear();
      result_.refuted_steps = path_->steps_implied();
    }
    if (result != Result::satisfiable) return;
    while (auto cycle =
               close_path(dynamics_, Sought::cycle, found.left, path_->trace(), effort, budget_)) {
      timer.found(1);
      found.keep(smallest(std::move(*cycle)));
      if (path_->solve(found.left, conflict_limit(0)) != Result::satisfiable) break;
    }
    depth_ += (depth_ + 1) / 2;
  }
}

/// A ring is a run that returns to itself, so it always closes.
Witness CycleHunt::shrunk_witness(Miter& ring) const {
  const Trace trace = ring.shrunk_trace(conflict_limit(0));
  return close_loop(dynamics_, Sought::cycle, trace.ever_differing(), trace, 0, budget_).value();
}

Witness CycleHunt::smallest(Witness cycle) const {
  const std::size_t period = cycle.steps.size();
  if (cycle.nodes.size() == 1 || period > longest_cheap_ring || cone_->size() > small_cone)
    return cycle;
  const Region nodes = list_as<Signal>(cycle.nodes);
  Miter ring = Miter::ring(dynamics_, nodes, period, budget_);
  return ring.solve(nodes, conflict_limit(0)) == Result::satisfiable ? shrunk_witness(ring) : cycle;
}

}  // namespace pbnobs::detail
