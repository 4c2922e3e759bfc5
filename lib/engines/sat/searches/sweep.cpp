#include "engines/sat/searches/sweep.hpp"

#include <algorithm>
#include <cassert>
#include <iterator>

#include "engines/sat/searches/cycles.hpp"
#include "engines/sat/searches/node_by_node.hpp"
#include "engines/sat/simulate/settling.hpp"
#include "support/ablation.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// A small part is mostly decided below this effort, and sooner as a whole than node by node.
constexpr Effort effort_for_clearing = 4;

}  // namespace

Sweep::Sweep(const Dynamics& dynamics, Sought sought, const Region& unread, const Budget& budget,
             std::size_t mode)
    : dynamics_(dynamics),
      sought_(sought),
      mode_(mode),
      budget_(budget),
      candidates_(narrow(dynamics, unread, sought, budget, mode)) {}

Region Sweep::candidates(const NodeSet& sensors) const {
  Region region = candidates_.region;
  std::erase_if(region, [&](Signal node) { return sensors[node]; });
  return region;
}

Findings Sweep::run(const NodeSet& sensors, Effort effort) {
  auto wide_parts = components(dynamics_, candidates(sensors), sought_, ~0U, mode_);
  std::erase_if(wide_parts, [&](const Region& part) { return settled(part).has_value(); });
  std::vector<std::vector<Region>> narrower(wide_parts.size());
  std::vector<std::size_t> rounds(wide_parts.size());
  parallel_for(wide_parts.size(), [&](std::size_t p) {
    const Narrowed narrowed = narrow(dynamics_, wide_parts[p], sought_, budget_, mode_);
    narrower[p] = components(dynamics_, narrowed.region, sought_, ~0U, mode_);
    rounds[p] = narrowed.rounds;
  });
  std::vector<Region> parts;
  for (const auto& some : narrower)
    std::ranges::copy_if(some, std::back_inserter(parts),
                         [&](const Region& part) { return !settled(part); });
  // Solvers are large. So a part's search is dropped after two runs, of at least its own effort, in
  // which the part did not come up.
  for (auto& [part, state] : undecided_) state.idle_runs += state.effort <= effort ? 1U : 0U;
  for (const Region& part : parts) undecided_[part].idle_runs = 0;
  std::erase_if(undecided_, [](const auto& entry) { return entry.second.idle_runs >= 2; });
  std::vector<RegionResult> results(parts.size());
  parallel_for(parts.size(), [&](std::size_t p) {
    Undecided& state = undecided_.at(parts[p]);
    results[p] = search_part(parts[p], state, effort);
    state.effort = std::max(state.effort.value_or(0), effort);
    if (results[p].decision != Decision::undecided) state = {};
  });

  Decision all = Decision::proved;  // until a part says otherwise
  std::vector<Witness> missed;
  NodeSet completion(sensors.size());
  for (std::size_t p = 0; p < parts.size(); ++p) {
    auto& [decision, obstructions, bound] = results[p];
    all = both(all, decision);
    if (decision == Decision::proved) {
      settle(parts[p], bound);
      continue;
    }
    // Every obstruction in this part differs on one of the part's targets.
    for (const Signal node : those_in(parts[p], dynamics_.problem.targets)) completion.set(node);
    for (const Witness& found : obstructions) {
      if (sought_ == Sought::cycle)
        hints_.push_back({list_as<Signal>(found.on), {list_as<Signal>(found.differing)}, {}});
    }
    std::ranges::move(obstructions, std::back_inserter(missed));
  }
  for (std::size_t p = 0; p < wide_parts.size(); ++p) {
    const auto bound = settled(narrower[p]);
    if (bound && !settled(wide_parts[p])) settle(wide_parts[p], rounds[p] + *bound);
  }
  return {all, std::move(missed), std::move(completion)};
}

std::optional<std::size_t> Sweep::horizon_bound(const NodeSet& sensors) const {
  std::size_t most = 0;
  for (const Region& part : components(dynamics_, candidates(sensors), sought_)) {
    auto bound = settled(part);
    if (!bound) {
      const Narrowed narrowed = narrow(dynamics_, part, sought_, budget_);
      bound = settled(components(dynamics_, narrowed.region, sought_));
      if (!bound) return {};
      *bound += narrowed.rounds;
    }
    most = std::max(most, *bound);
  }
  return candidates_.rounds + most;
}

RegionResult Sweep::search_part(const Region& part, Undecided& state, Effort effort) const {
  if (!state.effort) {
    if (auto quick = search_large_part(part); quick.decision != Decision::undecided) return quick;
  }
  if (sought_ == Sought::merge) return find_merges(dynamics_, part, effort, budget_, mode_);
  if (sought_ == Sought::cycle && part.size() <= large_part && effort >= effort_for_clearing &&
      state.effort < effort_for_clearing) {
    if (auto proof = clear_from_the_top(dynamics_, part, budget_);
        proof.decision == Decision::proved)
      return proof;
  }
  if (!state.search) state.search = start_search(part);
  return state.search->run(effort);
}

std::unique_ptr<RegionSearch> Sweep::start_search(const Region& part) const {
  if (sought_ == Sought::cycle)
    return std::make_unique<CycleSearch>(dynamics_, part, hints_, lemmas_, budget_);
  if (sought_ == Sought::closed_pair)
    return closed_pair_search(dynamics_, part, hints_, lemmas_, budget_);
  return lasso_search(dynamics_, sought_, part, lemmas_, budget_);
}

/// What can be told of a large part without a solver that holds all of it.
RegionResult Sweep::search_large_part(const Region& part) const {
  if (part.size() <= large_part || dynamics_.modes_apart()) return {};
  RegionResult result;
  if (sought_ == Sought::stem) result = stems_by_target(dynamics_, part, budget_);
  if (sought_ == Sought::cycle) result = clear_from_the_top(dynamics_, part, budget_);
  const auto take = [&](std::vector<Witness> found) {
    for (Witness& obstruction : found) result.add(std::move(obstruction));
  };
  if (result.decision == Decision::undecided && sought_ != Sought::merge &&
      sought_ != Sought::closed_pair && is_on("settling"))
    take(settled_cycles(dynamics_, sought_, part, budget_));
  if (result.decision == Decision::undecided && is_on("pieces")) take(search_in_pieces(part));
  return result;
}

/// Each obstruction costs some solver calls over the whole region. Most are local, so a large
/// region is first searched piece by piece.
std::vector<Witness> Sweep::search_in_pieces(const Region& part) const {
  const auto pieces = components(dynamics_, part, sought_, piece_size, mode_);
  std::vector<RegionResult> results(pieces.size());
  parallel_for(pieces.size(), [&](std::size_t p) {
    const Region piece = narrow(dynamics_, pieces[p], sought_, budget_, mode_).region;
    if (piece.empty()) return;
    results[p] = sought_ == Sought::merge ? find_merges(dynamics_, piece, 0, budget_, mode_)
                                          : start_search(piece)->run(0);
  });
  std::vector<Witness> all;
  for (RegionResult& local : results)
    std::ranges::move(local.obstructions, std::back_inserter(all));
  return all;
}

std::optional<std::size_t> Sweep::settled(const Region& part) const {
  for (auto [entry, last] = clean_with_.equal_range(part.front()); entry != last; ++entry) {
    const auto& [clean, bound] = clean_[entry->second];
    if (std::includes(clean.begin(), clean.end(), part.begin(), part.end())) return bound;
  }
  return {};
}

std::optional<std::size_t> Sweep::settled(const std::vector<Region>& parts) const {
  std::size_t most = 0;
  for (const Region& part : parts) {
    const auto bound = settled(part);
    if (!bound) return {};
    most = std::max(most, *bound);
  }
  return most;
}

void Sweep::settle(const Region& part, std::size_t bound) {
  assert(std::ranges::includes(candidates_.region, part));
  for (const Signal node : part) clean_with_.emplace(node, clean_.size());
  clean_.emplace_back(part, bound);
}

}  // namespace pbnobs::detail
