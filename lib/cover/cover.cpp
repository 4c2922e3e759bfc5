#include "cover/cover.hpp"

#include <algorithm>

#include "support/sets.hpp"

namespace pbnobs::detail {

void CoverProblem::take(std::uint32_t element) {
  taken.resize(costs.size());
  if (!taken.test_set(element)) taken_cost += costs[element];
}

void CoverProblem::add(std::vector<std::uint32_t> set, std::uint32_t count) {
  // In this order, the two lists stay in step even if memory runs out.
  if (count > 1 || !demands.empty()) {
    demands.resize(sets.size() + 1, 1);
    demands.back() = count;
  }
  sets.push_back(std::move(set));
}

bool CoverProblem::is_met(const Cover& cover, std::size_t first) const {
  for (std::size_t s = first; s < sets.size(); ++s) {
    if (std::ranges::count_if(sets[s], [&](std::uint32_t e) { return cover[e]; }) < demand(s))
      return false;
  }
  return true;
}

void CoverPart::add_to(Cover& whole, const Cover& cover) const {
  for (const auto i : members(cover)) whole.set(elements[i]);
}

CoverPart part_with(const CoverProblem& problem, CoverProblem some) {
  CoverPart part{{}, std::move(some)};
  auto& elements = part.elements;
  for (const auto& set : part.problem.sets) elements.insert(elements.end(), set.begin(), set.end());
  sort_unique(elements);
  for (const auto element : elements) part.problem.costs.push_back(problem.costs[element]);
  for (auto& set : part.problem.sets) {
    for (auto& element : set) {
      element = static_cast<std::uint32_t>(std::ranges::lower_bound(elements, element) -
                                           elements.begin());
    }
  }
  return part;
}

CoverPart open_part(const CoverProblem& problem, Cover& chosen) {
  chosen.resize(problem.costs.size());
  if (!problem.taken.empty()) chosen |= problem.taken;
  for (std::size_t s = 0; s < problem.sets.size(); ++s) {
    if (problem.sets[s].size() > problem.demand(s)) continue;
    for (const auto element : problem.sets[s]) chosen.set(element);
  }
  CoverProblem open;
  const auto is_chosen = [&](std::uint32_t element) { return chosen[element]; };
  for (std::size_t s = 0; s < problem.sets.size(); ++s) {
    const auto held = static_cast<std::uint32_t>(std::ranges::count_if(problem.sets[s], is_chosen));
    if (held >= problem.demand(s)) continue;
    open.add(problem.sets[s], problem.demand(s) - held);
    std::erase_if(open.sets.back(), is_chosen);
  }
  return part_with(problem, std::move(open));
}

Lists<std::uint32_t> sets_by_element(const CoverProblem& problem) {
  return sorted_into_lists<std::uint32_t>(problem.costs.size(), [&](const auto& put) {
    for (std::uint32_t s = 0; s < problem.sets.size(); ++s) {
      for (const auto element : problem.sets[s]) put(element, s);
    }
  });
}

Cost cost_of(const CoverProblem& problem, const Cover& cover) {
  const bool holds_taken = !problem.taken.empty() && problem.taken.is_subset_of(cover);
  Cost total = holds_taken ? problem.taken_cost : 0;
  for (const auto element : members(holds_taken ? cover - problem.taken : cover))
    total += problem.costs[element];
  return total;
}

bool hits(const Cover& cover, const std::vector<std::uint32_t>& set) {
  return std::any_of(set.begin(), set.end(), [&](std::uint32_t e) { return cover[e]; });
}

bool precedes(const Cover& a, const Cover& b) {
  const auto first = (a ^ b).find_first();
  return first != Cover::npos && a[first];
}

}  // namespace pbnobs::detail
