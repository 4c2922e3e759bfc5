// The horizon is the number of pairs on the longest look-alike path. A path is extended in a solver
// until it has no solution. Local reasoning gives many nodes a delay within which a difference
// shows, and that keeps most of them out of the formula for a long path.

#include <algorithm>
#include <array>
#include <atomic>
#include <cassert>

#include "engines/sat/local/regions.hpp"
#include "engines/sat/searches/climb.hpp"
#include "engines/sat/searches/region_search.hpp"
#include "support/ablation.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {
namespace {

/// The paths of at least `steps` steps within one region. On such a path a node agrees until its
/// delay before the end, so the longer the path, the fewer nodes can take part.
class LongPaths {
 public:
  /// No path has `too_long` steps.
  LongPaths(const Dynamics& dynamics, const Region& region, const std::vector<std::uint32_t>& delay,
            std::size_t steps, std::size_t too_long, const Budget& budget)
      : dynamics_(dynamics),
        region_(region),
        delay_(delay),
        steps_(steps),
        too_long_(too_long),
        budget_(budget) {}

  /// The number of pairs on the longest of them; `steps` if there is none.
  std::size_t longest() {
    longest_ = steps_;
    std::vector<Region> large;
    std::vector<Region> small;
    for (Region& part : parts()) {
      if (part.size() <= large_part || !is_on("pieces") || dynamics_.modes_apart()) {
        small.push_back(std::move(part));
        continue;
      }
      // One path anywhere may settle it, and a solver is slow to find a small one in a large part.
      for (Region& piece : components(dynamics_, part, Sought::cycle, piece_size)) {
        if (!flow(piece).back().empty()) small.push_back(std::move(piece));
      }
      large.push_back(std::move(part));
    }
    parallel_for(small.size(), [&](std::size_t p) { search(small[p]); });
    parallel_tasks(large.size(), [&](std::size_t p) { search(large[p]); });
    return longest_;
  }

 private:
  [[nodiscard]] bool may_differ(Signal node, std::size_t time) const {
    return time + delay_[place_in(region_, node)] > steps_;
  }

  [[nodiscard]] Region next_within(const Region& nodes, const Region& now) const {
    Region next = dynamics_.reached_from(now);
    if (dynamics_.hidden())
      next = joined(next, without(nodes, without(nodes, dynamics_.unsynchronised())));
    std::erase_if(next, [&](Signal signal) { return !holds(nodes, signal); });
    return next;
  }

  /// Follows the differences along the wiring. Of `nodes`, it gives those that may differ at some
  /// time, and those that may after `steps` steps.
  [[nodiscard]] std::array<Region, 2> flow(const Region& nodes) const {
    Region ever;
    Region now = nodes;
    for (std::size_t time = 0;; now = next_within(nodes, now), ++time) {
      budget_.check();
      std::erase_if(now, [&](Signal node) { return !may_differ(node, time); });
      ever = joined(ever, now);
      if (time == steps_ || now.empty()) return {ever, now};
    }
  }

  [[nodiscard]] std::vector<Region> parts() const {
    auto [ever, last] = flow(region_);
    // A longer path may go on into any node downstream.
    for (Region seen = last, fresh = last; too_long_ > steps_ + 1 && !fresh.empty();) {
      budget_.check();
      fresh = without(next_within(region_, fresh), seen);
      seen = joined(seen, fresh);
      ever = joined(ever, fresh);
    }
    auto all = components(dynamics_, last.empty() ? last : ever, Sought::cycle);
    std::erase_if(all, [&, &ends = last](const Region& part) {
      return std::ranges::none_of(part, [&](Signal node) { return holds(ends, node); });
    });
    return all;
  }

  void search(const Region& part) {
    const auto window = [&](std::size_t place, std::size_t time) {
      return may_differ(part[place], time);
    };
    climb([&] { return Miter::path(dynamics_, part, budget_, window); }, Sought::cycle, too_long_,
          longest_);
  }

  const Dynamics& dynamics_;
  const Region& region_;
  const std::vector<std::uint32_t>& delay_;
  const std::size_t steps_, too_long_;
  const Budget& budget_;
  std::atomic<std::size_t> longest_ = 0;
};

}  // namespace

std::size_t longest_path(const Dynamics& dynamics, const Region& region, std::size_t at_least,
                         const Budget& budget) {
  const auto timer = dynamics.statistics.time("sat/longest path");
  const auto delay = delays(dynamics, region, budget);
  // No path has `too_long` steps.
  std::size_t too_long = *std::max_element(delay.begin(), delay.end());
  std::size_t steps = at_least;
  for (const std::size_t d : delay) {
    if (d != no_delay_known && d > 0) steps = std::max(steps, d - 1);
  }
  // Long paths are the cheapest to rule out, so the search begins at the top.
  for (const std::size_t top = steps; too_long > at_least;) {
    const std::size_t pairs = LongPaths(dynamics, region, delay, steps, too_long, budget).longest();
    assert(pairs <= std::max(too_long, steps));
    if (pairs > steps) return pairs;
    too_long = steps;
    steps -= std::min(1 + (top - steps) / 4, steps - at_least);
  }
  return at_least;
}

std::size_t longest_wrong_path(const Dynamics& dynamics, Sought sought, const Region& region,
                               std::size_t at_least, const Budget& budget) {
  const auto timer = dynamics.statistics.time("sat/longest path");
  std::atomic<std::size_t> longest = at_least;
  climb([&] { return Miter::path(dynamics, region, budget, {}, sought); }, sought, SIZE_MAX,
        longest);
  return longest;
}

}  // namespace pbnobs::detail
