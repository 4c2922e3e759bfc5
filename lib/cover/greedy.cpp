#include <algorithm>
#include <numeric>
#include <queue>

#include "cover/cover.hpp"

namespace pbnobs::detail {

Cover greedy_cover(const CoverProblem& whole, const Cover& start) {
  Cover cover = start;
  const CoverPart part = open_part(whole, cover);
  const CoverProblem& problem = part.problem;
  const auto sets_of = sets_by_element(problem);
  std::vector<std::uint32_t> times_hit(problem.sets.size());
  const auto gain = [&](std::uint32_t element) {
    const auto open =
        std::count_if(sets_of[element].begin(), sets_of[element].end(),
                      [&](std::uint32_t s) { return times_hit[s] < problem.demand(s); });
    return static_cast<double>(open) / static_cast<double>(problem.costs[element]);
  };
  // Gains only fall, so a stale entry is rechecked when it reaches the top. The element is
  // complemented so that ties go to the least.
  std::priority_queue<std::pair<double, std::uint32_t>> queue;
  for (std::uint32_t element = 0; element < sets_of.size(); ++element) {
    queue.emplace(gain(element), ~element);
  }
  std::vector<std::uint32_t> added;
  while (!queue.empty()) {
    const auto [promised, key] = queue.top();
    queue.pop();
    if (const double now = gain(~key); now >= promised) {
      added.push_back(~key);
      for (const auto s : sets_of[~key]) ++times_hit[s];
    } else if (now > 0) {
      queue.emplace(now, key);
    }
  }
  std::reverse(added.begin(), added.end());
  for (const auto element : added) {
    const auto sets = sets_of[element];
    if (std::all_of(sets.begin(), sets.end(),
                    [&](std::uint32_t s) { return times_hit[s] > problem.demand(s); })) {
      for (const auto s : sets) --times_hit[s];
    } else {
      cover.set(part.elements[element]);
    }
  }
  return cover;
}

Cost cover_lower_bound(const CoverProblem& whole) {
  Cover forced;
  const CoverProblem problem = open_part(whole, forced).problem;
  std::vector<std::uint32_t> order(problem.sets.size());
  std::iota(order.begin(), order.end(), 0U);
  std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return problem.sets[a].size() < problem.sets[b].size();
  });
  // Dual ascent: a set that demands k elements is charged what its k cheapest have left. Each of
  // its other elements must then set aside as much as the dearest of those.
  std::vector<Cost> left = problem.costs;
  Cost bound = cost_of(whole, forced);
  std::vector<Cost> cheapest;
  for (const auto s : order) {
    cheapest.clear();
    for (const auto element : problem.sets[s]) cheapest.push_back(left[element]);
    const auto last = cheapest.begin() + problem.demand(s) - 1;
    std::ranges::nth_element(cheapest, last);
    for (const auto element : problem.sets[s]) left[element] -= std::min(left[element], *last);
    bound = std::accumulate(cheapest.begin(), last + 1, bound);
  }
  return bound;
}

}  // namespace pbnobs::detail
