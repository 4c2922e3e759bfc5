#include "engines/sat/sweep.hpp"

#include <algorithm>
#include <cassert>
#include <iterator>

#include "engines/sat/closed.hpp"
#include "engines/sat/lassos.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {

Sweep::Sweep(const Dynamics& dynamics, Sought sought, const Region& unread, const Budget& budget,
             std::size_t mode)
    : dynamics_(dynamics),
      sought_(sought),
      mode_(mode),
      budget_(budget),
      candidates_(narrow(dynamics, unread, sought, budget, mode)) {}

Region Sweep::candidates(const NodeSet& sensors) const {
  Region region = candidates_;
  std::erase_if(region, [&](Signal node) { return sensors[node]; });
  return region;
}

Hunt Sweep::run(const NodeSet& sensors, Effort effort) {
  const auto wide_parts = unsettled_parts(candidates(sensors));
  std::vector<std::vector<Region>> narrower(wide_parts.size());
  parallel_for(wide_parts.size(), [&](std::size_t p) {
    narrower[p] = unsettled_parts(narrow(dynamics_, wide_parts[p], sought_, budget_, mode_));
  });
  std::vector<Region> parts;
  for (auto& some : narrower) std::ranges::move(some, std::back_inserter(parts));
  // Solvers are large, so a state goes once two runs of at least its effort have not used it.
  for (auto& [part, state] : undecided_) state.idle_runs += state.effort <= effort ? 1U : 0U;
  for (const Region& part : parts) undecided_[part].idle_runs = 0;
  std::erase_if(undecided_, [](const auto& entry) { return entry.second.idle_runs >= 2; });
  std::vector<Hunt> hunts(parts.size());
  parallel_for(parts.size(), [&](std::size_t p) {
    Undecided& state = undecided_.at(parts[p]);
    hunts[p] = hunt(parts[p], state, effort);
    state.effort = std::max(state.effort.value_or(0), effort);
    if (hunts[p].suspects.empty() || !hunts[p].obstructions.empty()) state = {};
  });

  Hunt all;

  for (std::size_t p = 0; p < parts.size(); ++p) {
    auto& [obstructions, suspects] = hunts[p];
    assert(obstructions.empty() || !suspects.empty());
    if (suspects.empty()) settle(parts[p]);
    all.suspects.insert(all.suspects.end(), suspects.begin(), suspects.end());
    for (const Witness& found : obstructions) {
      if (sought_ == Sought::cycle) hints_.add(found);
    }
    std::ranges::move(obstructions, std::back_inserter(all.obstructions));
  }
  std::sort(all.suspects.begin(), all.suspects.end());
  for (const Region& part : wide_parts) {
    const auto suspect = [&](Signal node) { return holds(all.suspects, node); };
    if (std::none_of(part.begin(), part.end(), suspect) && !settled(part)) settle(part);
  }
  return all;
}

Hunt Sweep::hunt(const Region& part, Undecided& state, Effort effort) const {
  if (!state.effort) {
    if (auto local = hunt_in_pieces(part); !local.empty()) return {std::move(local), part};
  }
  if (sought_ == Sought::merge) return hunt_merges(dynamics_, part, effort, budget_, mode_);
  if (!state.hunt) state.hunt = start_hunt(part);
  return state.hunt->run(effort);
}

std::unique_ptr<RegionHunt> Sweep::start_hunt(const Region& part) const {
  if (sought_ == Sought::cycle)
    return std::make_unique<CycleHunt>(dynamics_, part, hints_, budget_);
  if (sought_ == Sought::closed_pair)
    return std::make_unique<ClosedHunt>(dynamics_, part, hints_, budget_);
  return std::make_unique<LassoHunt>(dynamics_, sought_, part, budget_);
}

/// Each obstruction costs some solver calls over the whole region. Most are local, so a large
/// region is first searched piece by piece.
std::vector<Witness> Sweep::hunt_in_pieces(const Region& part) const {
  if (part.size() <= large_part || dynamics_.modes_apart()) return {};
  const auto pieces = components(dynamics_, part, sought_, piece_size, mode_);
  std::vector<Hunt> hunts(pieces.size());
  parallel_for(pieces.size(), [&](std::size_t p) {
    const Region piece = narrow(dynamics_, pieces[p], sought_, budget_, mode_);
    if (piece.empty()) return;
    hunts[p] = sought_ == Sought::merge ? hunt_merges(dynamics_, piece, 0, budget_, mode_)
                                        : start_hunt(piece)->run(0);
  });
  std::vector<Witness> all;
  for (Hunt& local : hunts) std::ranges::move(local.obstructions, std::back_inserter(all));
  return all;
}

std::vector<Region> Sweep::unsettled_parts(const Region& region) const {
  auto parts = components(dynamics_, region, sought_, ~0U, mode_);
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
  assert(std::includes(candidates_.begin(), candidates_.end(), part.begin(), part.end()));
  for (const Signal node : part) clean_with_.emplace(node, clean_.size());
  clean_.push_back(part);
}

}  // namespace pbnobs::detail
