#include "search/pool.hpp"

#include <algorithm>
#include <cassert>

namespace pbnobs::detail {
namespace {

std::size_t count_in(const NodeSet& set, const Witness& witness) {
  return static_cast<std::size_t>(
      std::ranges::count_if(witness.nodes, [&](NodeId node) { return set[index(node)]; }));
}

}  // namespace

Pool::Pool(const NodeSet& allowed, std::vector<Cost> costs, const SolveOptions& options)
    : options_(options),
      allowed_(allowed),
      demand_(1 + std::min(options.question.spare, allowed.size())),
      known_{.forced = NodeSet(allowed.size())},
      covering_{std::move(costs), {}, known_.forced},
      common_(allowed.size()) {}

bool Pool::meets(const NodeSet& set, const Witness& witness) const {
  return count_in(set, witness) >= demand_;
}

void Pool::check_meets(const NodeSet& sufficient, const Witness& obstruction) const {
  if (!meets(sufficient, obstruction))
    internal_error("a set that was proved sufficient misses an obstruction");
}

void Pool::record(std::vector<Witness> obstructions) {
  const std::lock_guard lock(mutex_);
  auto& kept = known_.obstructions;
  // The first list may hold a million, so it is taken over and sifted in place.
  std::size_t end = kept.size();
  if (kept.empty()) {
    kept = std::move(obstructions);
  } else {
    kept.insert(kept.end(), std::make_move_iterator(obstructions.begin()),
                std::make_move_iterator(obstructions.end()));
  }
  try {
    for (std::size_t i = end; i < kept.size() && known_.status != Status::infeasible; ++i) {
      if (!count(kept[i])) continue;
      if (i != end) kept[end] = std::move(kept[i]);
      ++end;
    }
  } catch (const std::bad_alloc&) {
    kept.resize(end);
    throw;
  }
  kept.resize(end);
}

bool Pool::count(const Witness& witness) {
  if (meets(known_.forced, witness)) return false;
  if (!known_.sensor_sets.empty()) check_meets(known_.sensor_sets[0], witness);
  const std::size_t choices = count_in(allowed_, witness);
  const std::size_t wanted = demand_ - count_in(known_.forced, witness);
  std::vector<std::uint32_t> open;
  for (const NodeId node : witness.nodes) {
    if (!allowed_[index(node)] || known_.forced[index(node)]) continue;
    if (choices > demand_) {
      open.push_back(static_cast<std::uint32_t>(node));
    } else {
      known_.forced.set(index(node));
      covering_.take(static_cast<std::uint32_t>(node));
    }
  }
  if (choices > demand_) covering_.add(std::move(open), static_cast<std::uint32_t>(wanted));
  if (choices < demand_) known_.status = Status::infeasible;
  return true;
}

void Pool::offer(const Cover& sufficient) {
  if (!sufficient.is_subset_of(allowed_)) return;
  const std::lock_guard lock(mutex_);
  const Cost cost = cost_of(covering_, sufficient);
  if (cost < known_.lower_bound) internal_error("a sufficient set costs less than the lower bound");
  // This is too dear to do for every offer, so release builds leave it to `result`.
  for (std::size_t i = 0; assertions_on && i < known_.obstructions.size(); ++i)
    check_meets(sufficient, known_.obstructions[i]);
  auto& sets = known_.sensor_sets;
  // First, so that `result` need only shorten them.
  known_.horizons.resize(sets.size() + 1);
  known_.horizon_bounds.resize(sets.size() + 1);
  if (sets.empty() || cost < known_.cost) {
    sets = std::vector{sufficient};
    known_.cost = cost;
  } else if (cost == known_.cost) {
    const auto place = std::lower_bound(sets.begin(), sets.end(), sufficient, precedes);
    if (place == sets.end() || *place != sufficient) sets.insert(place, Cover(sufficient));
  }
}

void Pool::raise_bound(Cost bound) {
  const std::lock_guard lock(mutex_);
  known_.lower_bound = std::max(known_.lower_bound, bound);
  if (!known_.sensor_sets.empty() && known_.lower_bound > known_.cost)
    internal_error("the lower bound is above the cost of a sufficient set");
  if (!options_.progress) return;
  Bounds progress = bounds();
  if (progress.meet()) progress.optimal_set = known_.sensor_sets[0];
  options_.progress(progress);
}

void Pool::note_listed() {
  const std::lock_guard lock(mutex_);
  listed_ = true;
}

/// A set is named by its place. That is stable once the first sets are listed, since any that is
/// offered later comes after them.
void Pool::note_horizon(std::size_t set, std::size_t horizon) {
  const std::lock_guard lock(mutex_);
  assert(listed_);
  if (known_.horizons[set].value_or(horizon) != horizon)
    internal_error("two engines disagree on a horizon");
  known_.horizons[set] = horizon;
}

void Pool::note_horizon_bound(const Cover& set, std::optional<std::size_t> bound) {
  const std::lock_guard lock(mutex_);
  if (bound) horizon_bounds_.emplace(set, *bound);
}

void Pool::update(CoverProblem& covering) const {
  const std::lock_guard lock(mutex_);
  if (covering.costs.empty()) covering.costs = covering_.costs;
  covering.taken = covering_.taken;
  covering.taken_cost = covering_.taken_cost;
  for (auto s = covering.sets.size(); s < covering_.sets.size(); ++s)
    covering.add(covering_.sets[s], covering_.demand(s));
}

Pool::Bounds Pool::bounds() const {
  const std::lock_guard lock(mutex_);
  const auto upper = known_.sensor_sets.empty() ? std::nullopt : std::optional(known_.cost);
  return {{known_.lower_bound, upper, known_.obstructions.size()},
          known_.status == Status::infeasible};
}

std::vector<Cover> Pool::best(std::size_t most) const {
  const std::lock_guard lock(mutex_);
  const Cover* const first = known_.sensor_sets.data();
  return {first, first + std::min(most, known_.sensor_sets.size())};
}

bool Pool::is_best(const Cover& cover) const {
  const std::lock_guard lock(mutex_);
  return std::binary_search(known_.sensor_sets.begin(), known_.sensor_sets.end(), cover, precedes);
}

std::optional<std::size_t> Pool::horizon(std::size_t set) const {
  const std::lock_guard lock(mutex_);
  return known_.horizons[set];
}

bool Pool::has_horizon_bound(const Cover& set) const {
  const std::lock_guard lock(mutex_);
  return horizon_bounds_.contains(set);
}

NodeSet Pool::forced() const {
  const std::lock_guard lock(mutex_);
  return known_.forced;
}

/// Every best set must meet every obstruction. The sets are mostly alike, so one pass over the
/// nodes that they share settles nearly all obstructions, and only the rest are tried on each set.
void Pool::check_best_sets() {
  common_.set();
  for (const Cover& set : known_.sensor_sets) common_ &= set;
  for (const Witness& witness : known_.obstructions) {
    if (meets(common_, witness)) continue;
    for (const Cover& set : known_.sensor_sets) check_meets(set, witness);
  }
}

Solution Pool::result() && {
  check_best_sets();
  auto& sets = known_.sensor_sets;
  auto& obstructions = known_.obstructions;
  if (known_.status == Status::infeasible) {
    obstructions.erase(obstructions.begin(), obstructions.end() - 1);
    known_.forced.reset();
    known_.lower_bound = 0;
    known_.complete = true;
  } else {
    const std::size_t most = bounds().meet() ? wanted() : 1;
    if (bounds().meet() && (listed_ || !options_.all)) {
      known_.status = Status::optimal;
      known_.complete = options_.all ? sets.size() <= most : sets[0] == known_.forced;
    }
    sets.resize(std::min(sets.size(), most));
    // An obstruction with a forced node among others adds nothing to the bound.
    std::erase_if(obstructions, [&](const Witness& witness) {
      return witness.nodes.size() > demand_ && count_in(allowed_, witness) > demand_ &&
             meets(known_.forced, witness);
    });
  }
  known_.horizons.resize(sets.size());
  known_.horizon_bounds.resize(sets.size());
  for (std::size_t i = 0; i < sets.size(); ++i) {
    if (const auto bound = horizon_bounds_.find(sets[i]); bound != horizon_bounds_.end())
      known_.horizon_bounds[i] = bound->second;
    if (known_.horizons[i]) known_.horizon_bounds[i] = known_.horizons[i];
  }
  return std::move(known_);
}

}  // namespace pbnobs::detail
