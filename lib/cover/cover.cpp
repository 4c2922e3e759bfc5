#include "cover/cover.hpp"

#include <algorithm>

#include "support/sets.hpp"

namespace pbnobs::detail {

void CoverProblem::take(std::uint32_t element) {
  taken.resize(costs.size());
  if (!taken.test_set(element)) taken_cost += costs[element];
}

void CoverProblem::demand(std::vector<std::uint32_t> set, std::size_t count, const Cover& tried) {
  if (count == 1) return sets.push_back(std::move(set));
  // The choices are listed from the one that leaves out the first elements, so those of `tried` go
  // first.
  constexpr std::size_t most_sets = 200;
  std::stable_partition(set.begin(), set.end(), [&](std::uint32_t element) {
    return element < tried.size() && tried[element];
  });
  std::vector<char> left_out(set.size());
  std::fill_n(left_out.begin(), count - 1, 1);
  const std::size_t end = sets.size() + most_sets;
  do {
    std::vector<std::uint32_t> rest;
    for (std::size_t i = 0; i < set.size(); ++i) {
      if (left_out[i] == 0) rest.push_back(set[i]);
    }
    std::ranges::sort(rest);
    sets.push_back(std::move(rest));
  } while (sets.size() < end && std::prev_permutation(left_out.begin(), left_out.end()));
}

void CoverPart::add_to(Cover& whole, const Cover& cover) const {
  for (const auto i : members(cover)) whole.set(elements[i]);
}

CoverPart part_with(const CoverProblem& problem, std::vector<std::vector<std::uint32_t>> sets) {
  CoverPart part{{}, {{}, std::move(sets)}};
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
  for (const auto& set : problem.sets) {
    if (set.size() == 1) chosen.set(set[0]);
  }
  std::vector<std::vector<std::uint32_t>> open;
  for (const auto& set : problem.sets) {
    if (!hits(chosen, set)) open.push_back(set);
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
