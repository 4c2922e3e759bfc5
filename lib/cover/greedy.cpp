#include <algorithm>
#include <limits>
#include <numeric>
#include <queue>

#include "cover/cover.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {

Cost cost_of(const CoverProblem& problem, const Cover& cover) {
  Cost total = 0;
  for (const auto element : members(cover)) total += problem.costs[element];
  return total;
}

bool hits(const Cover& cover, const std::vector<std::uint32_t>& set) {
  return std::any_of(set.begin(), set.end(), [&](std::uint32_t e) { return cover[e]; });
}

bool precedes(const Cover& a, const Cover& b) {
  const auto first = (a ^ b).find_first();
  return first != Cover::npos && a[first];
}

Cover greedy_cover(const CoverProblem& problem, const Cover& start) {
  Cover cover = start;
  cover.resize(problem.costs.size());
  for (const auto& set : problem.sets) {
    if (set.size() == 1) cover.set(set[0]);
  }
  std::vector<std::vector<std::uint32_t>> sets_of(cover.size());
  for (std::uint32_t s = 0; s < problem.sets.size(); ++s) {
    if (hits(cover, problem.sets[s])) continue;
    for (const auto element : problem.sets[s]) sets_of[element].push_back(s);
  }

  std::vector<std::uint32_t> times_hit(problem.sets.size());
  const auto gain = [&](std::uint32_t element) {
    const auto open = std::count_if(sets_of[element].begin(), sets_of[element].end(),
                                    [&](std::uint32_t s) { return times_hit[s] == 0; });
    return static_cast<double>(open) / static_cast<double>(problem.costs[element]);
  };
  // Gains only fall, so a stale entry is rechecked when it reaches the top. The element is
  // complemented so that ties go to the least.
  std::priority_queue<std::pair<double, std::uint32_t>> queue;
  for (std::uint32_t element = 0; element < cover.size(); ++element) {
    if (!sets_of[element].empty()) queue.emplace(gain(element), ~element);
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
    const auto& sets = sets_of[element];
    if (std::all_of(sets.begin(), sets.end(), [&](std::uint32_t s) { return times_hit[s] > 1; })) {
      for (const auto s : sets) --times_hit[s];
    } else {
      cover.set(element);
    }
  }
  return cover;
}

Cost cover_lower_bound(const CoverProblem& problem) {
  std::vector<std::uint32_t> order(problem.sets.size());
  std::iota(order.begin(), order.end(), 0U);
  std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return problem.sets[a].size() < problem.sets[b].size();
  });
  // Dual ascent: each set is charged what its cheapest element has left.
  std::vector<Cost> left = problem.costs;
  Cost bound = 0;
  for (const auto s : order) {
    Cost charge = std::numeric_limits<Cost>::max();
    for (const auto element : problem.sets[s]) charge = std::min(charge, left[element]);
    for (const auto element : problem.sets[s]) left[element] -= charge;
    bound += charge;
  }
  return bound;
}

}  // namespace pbnobs::detail
