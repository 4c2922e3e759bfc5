#include "engines/sat/searches/cycles.hpp"

#include <algorithm>
#include <utility>

#include "engines/sat/local/regions.hpp"
#include "engines/sat/simulate/closing.hpp"
#include "support/ablation.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

using Result = Miter::Result;

/// Once the path is this deep, it is so slow that rings are worth a try even in a large cone.
constexpr std::size_t depth_for_any_ring = 64;
/// Below this effort, a small region gets neither a second thread nor sampling. Its search is over
/// too soon for those, and mostly ends with a ring.
constexpr Effort first_long_effort = 2;
constexpr std::size_t small_region = 48;
/// Rings can find a cycle but prove nothing, so they get only one part in this many of the path's
/// work, counted in conflicts times steps.
constexpr std::size_t ring_thrift = 4;
/// The gates that are simulated in vain at effort 0, in about a millisecond, and after each find.
constexpr std::size_t first_sampling_work = 250'000, sampling_work_after_find = 1'000'000;
/// The steps for which a sample is simulated again, to see that it closes.
constexpr std::size_t sample_patience = 1024;

std::size_t doubled(std::size_t work, Effort effort) { return work << std::min(effort, 24U); }

/// Lowers the flag on an exception too, or the other task would go on with rings for ever.
class Raised {
 public:
  explicit Raised(std::atomic<bool>& flag) : flag_(flag) { flag_ = true; }
  Raised(const Raised&) = delete;
  ~Raised() { flag_ = false; }

 private:
  std::atomic<bool>& flag_;
};

}  // namespace

CycleSearch::CycleSearch(const Dynamics& dynamics, Region region, const CycleHints& hints,
                         LemmaStore& lemmas, const Budget& budget)
    : dynamics_(dynamics),
      region_(std::move(region)),
      cone_(dynamics.cone(region_, small_cone)),
      hints_(hints),
      budget_(budget),
      replay_(lemmas),
      rings_(dynamics, region_, budget) {}

RegionResult CycleSearch::run(Effort effort) {
  for (; next_effort_ <= effort && !over_; ++next_effort_) run_level(next_effort_);
  return result_;
}

void CycleSearch::run_level(Effort effort) {
  if (is_on("rings") && (has_small_cone() || depth_ >= depth_for_any_ring)) rings_.widen(effort);
  const std::size_t ring_work =
      rings_.work() +
      std::max<std::size_t>(Rings::longest_period(effort), doubled(depth_, effort) / ring_thrift);
  const bool is_long = effort >= first_long_effort || region_.size() > small_region;
  Disjoint sought{region_};
  Disjoint closed{region_};
  const auto seek = [&] {
    if (is_long && has_small_cone() && is_on("sampling")) try_samples(effort, sought);
    const auto has_time = [&] {
      return rings_.work() < ring_work || (effort >= first_long_effort && deepening_);
    };
    while (!over_ && rings_.open() && has_time()) {
      for (Witness& cycle : rings_.search()) keep(std::move(cycle), sought);
    }
  };
  const auto prove = [&] { deepen(effort, closed); };
  if (is_long) {
    // On one thread the likelier goes first. A small region that had no ring mostly has no cycle.
    const std::size_t seeker = region_.size() > small_region ? 0 : 1;
    parallel_tasks(2, [&](std::size_t task) { task == seeker ? seek() : prove(); });
  } else {
    seek();
    prove();
  }
  for (Disjoint* found : {&sought, &closed}) {
    for (Witness& cycle : found->cycles) result_.add(std::move(cycle));
  }
}

void CycleSearch::keep(Witness cycle, Disjoint& found) {
  over_ = true;
  found.left = without(found.left, list_as<Signal>(cycle.nodes));
  found.cycles.push_back(std::move(cycle));
}

void CycleSearch::deepen(Effort effort, Disjoint& found) {
  if (over_) return;
  const Raised raised(deepening_);
  auto timer = dynamics_.statistics.time("sat/paths");
  if (!path_) path_.emplace(Miter::path(dynamics_, region_, budget_));
  while (!over_ && depth_ <= depth_limit(effort)) {
    if (replay_.catch_up(*path_, depth_, over_)) {
      depth_ = deeper(depth_);
      continue;
    }
    const Result result = path_->solve_with_lemmas(effort, over_);
    replay_.store(*path_);
    if (result == Result::unsatisfiable && !over_.exchange(true))
      result_ = {Decision::proved, {}, path_->steps_implied()};
    if (result != Result::satisfiable) return;
    if (is_on("closing paths")) timer.found(close(effort, found));
    depth_ = deeper(depth_);
  }
}

/// Simulates the path's run, and others beside it, for as long as they close. Gives their number.
std::size_t CycleSearch::close(Effort effort, Disjoint& found) {
  std::size_t count = 0;
  while (auto cycle =
             close_path(dynamics_, Sought::cycle, found.left, path_->trace(), effort, budget_)) {
    ++count;
    keep(std::move(*cycle), found);
    if (path_->solve(found.left, conflict_limit(0)) != Result::satisfiable) break;
  }
  return count;
}

void CycleSearch::try_samples(Effort effort, Disjoint& found) {
  auto timer = dynamics_.statistics.time("sat/sampling");
  if (!sampler_) sampler_.emplace(dynamics_, cone_, budget_, hints_.size());
  for (std::size_t end = sampler_->work() + doubled(first_sampling_work, effort);
       sampler_->work() < end && !found.left.empty() && (!over_ || !found.cycles.empty());) {
    const auto pair = sampler_->sample(found.left, hints_);
    auto cycle =
        pair ? close_loop(dynamics_, Sought::cycle, found.left, *pair, sample_patience, budget_)
             : std::nullopt;
    if (!cycle) continue;
    timer.found(1);
    keep(std::move(*cycle), found);
    end = sampler_->work() + sampling_work_after_find;
  }
}

}  // namespace pbnobs::detail
