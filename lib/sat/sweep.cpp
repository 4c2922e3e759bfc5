#include "sat/sweep.hpp"

#include <algorithm>
#include <iterator>

#include <oneapi/tbb/parallel_for.h>

namespace pbnobs::detail {

Sweep::Sweep(const Dynamics& dynamics, Sought sought, const Region& unread, const Budget& budget)
    : dynamics_(dynamics),
      sought_(sought),
      budget_(budget),
      candidates_(narrow(dynamics, unread, sought, budget)) {}

Region Sweep::candidates(const NodeSet& sensors) const {
  Region region = candidates_;
  std::erase_if(region, [&](Signal node) { return sensors[node]; });
  return region;
}

Hunt Sweep::run(const NodeSet& sensors, Effort effort) {
  const auto wide_parts = unsettled_parts(candidates(sensors));
  std::vector<Region> parts;
  for (const Region& part : wide_parts) {
    for (Region& narrower : unsettled_parts(narrow(dynamics_, part, sought_, budget_))) {
      parts.push_back(std::move(narrower));
    }
  }
  std::vector<Hunt> hunts(parts.size());
  tbb::parallel_for(std::size_t{0}, parts.size(),
                    [&](std::size_t p) { hunts[p] = hunt(parts[p], effort); });

  Hunt all;
  for (std::size_t p = 0; p < parts.size(); ++p) {
    auto& [obstructions, suspects] = hunts[p];
    if (suspects.empty()) {
      settle(parts[p]);
    } else if (obstructions.empty()) {
      Undecided& tried = undecided_[parts[p]];
      tried = {std::max(tried.effort, effort), suspects};
    }
    all.suspects.insert(all.suspects.end(), suspects.begin(), suspects.end());
    std::move(obstructions.begin(), obstructions.end(), std::back_inserter(all.obstructions));
  }
  std::sort(all.suspects.begin(), all.suspects.end());
  for (const Region& part : wide_parts) {
    const auto suspect = [&](Signal node) { return holds(all.suspects, node); };
    if (std::none_of(part.begin(), part.end(), suspect) && !settled(part)) settle(part);
  }
  return all;
}

Hunt Sweep::hunt(const Region& part, Effort effort) const {
  const auto tried = undecided_.find(part);
  const Region& suspects = tried == undecided_.end() ? part : tried->second.suspects;
  if (tried != undecided_.end() && tried->second.effort >= effort) return {{}, suspects};
  return (sought_ == Sought::merge ? hunt_merges : hunt_cycles)(dynamics_, suspects, effort,
                                                                budget_);
}

std::vector<Region> Sweep::unsettled_parts(const Region& region) const {
  auto parts = components(dynamics_, region, sought_);
  std::erase_if(parts, [&](const Region& part) { return settled(part); });
  return parts;
}

bool Sweep::settled(const Region& part) const {
  const auto [first, last] = clean_with_.equal_range(part.front());
  return std::any_of(first, last, [&](const auto& entry) {
    const Region& clean = clean_[entry.second];
    return std::includes(clean.begin(), clean.end(), part.begin(), part.end());
  });
}

void Sweep::settle(const Region& part) {
  for (const Signal node : part) clean_with_.emplace(node, clean_.size());
  clean_.push_back(part);
}

}  // namespace pbnobs::detail
