#include "engines/paper/candidates.hpp"

#include <limits>

#include "cover/cover.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {

Candidates::Candidates(const PairSpace& space, const NodeSet& forbidden, const Budget& budget)
    : space_(space),
      budget_(budget),
      allowed_(space.tables.bits_of(
          ~sized(forbidden, space.network.model(), "the set of forbidden nodes"))),
      sets_(space.tables.states()),
      covering_(space.tables.states()) {
  for (std::uint32_t set = 0; set < sets_.size(); ++set) sets_[set] = (set & ~allowed_) == 0;
}

const boost::dynamic_bitset<>& Candidates::covering(std::uint32_t column) {
  budget_.check();
  auto& sets = covering_[column];
  if (sets.empty()) {
    sets.resize(sets_.size(), true);
    const std::uint32_t others = (space_.tables.states() - 1) & ~column;
    for (std::uint32_t missing = others; missing != 0; missing = (missing - 1) & others) {
      sets.reset(missing);
    }
    sets.reset(0);
  }
  return sets;
}

void Candidates::require(const PairSet& pairs) {
  for (auto z = pairs.find_first(); z < pairs.size(); z = pairs.find_next(z)) {
    budget_.check();
    const std::uint32_t rows = column(static_cast<std::uint32_t>(z));
    if (!all_cover(rows)) sets_ &= covering(rows);
  }
}

void Candidates::require_one_of(const std::vector<std::vector<std::uint32_t>>& alternatives) {
  boost::dynamic_bitset<> kept(sets_.size());
  boost::dynamic_bitset<> sets;
  for (const auto& columns : alternatives) {
    sets = sets_;
    for (const auto rows : columns) sets &= covering(rows);
    kept |= sets;
  }
  sets_ = std::move(kept);
}

std::vector<NodeSet> Candidates::cheapest(const std::vector<Cost>& costs) const {
  std::vector<NodeSet> best;
  Cost least = std::numeric_limits<Cost>::max();
  for (const auto bits : members(sets_)) {
    NodeSet set = space_.tables.nodes_of(bits);
    Cost cost = 0;
    for (const auto node : members(set)) cost += costs[node];
    if (cost < least) best.clear();
    least = std::min(least, cost);
    if (cost == least) best.push_back(std::move(set));
  }
  std::sort(best.begin(), best.end(), precedes);
  return best;
}

std::vector<Scheme> cheapest_covers(const PairSpace& space, const PairSet& required,
                                    const Family& thetas, const std::vector<Cost>& costs,
                                    const NodeSet& forbidden, const Budget& budget) {
  Candidates candidates(space, forbidden, budget);
  const auto column = [&](PairIndex z) { return candidates.column(static_cast<std::uint32_t>(z)); };
  candidates.require(required);
  for (const auto& factor : thetas.factors) {
    std::vector<std::vector<std::uint32_t>> alternatives;
    for (const PairList& pairs : factor) {
      auto& columns = alternatives.emplace_back(pairs.size());
      std::transform(pairs.begin(), pairs.end(), columns.begin(), column);
    }
    sort_unique(alternatives);
    candidates.require_one_of(alternatives);
  }
  std::vector<Scheme> schemes;
  for (NodeSet& sensors : candidates.cheapest(costs)) {
    budget.check();
    const std::uint32_t bits = space.tables.bits_of(sensors);
    const auto covered = [&](const PairList& pairs) {
      return std::all_of(pairs.begin(), pairs.end(),
                         [&](PairIndex z) { return (column(z) & bits) != 0; });
    };
    PairList theta;
    for (const auto& factor : thetas.factors) {
      const PairList& pairs = *std::find_if(factor.begin(), factor.end(), covered);
      theta.insert(theta.end(), pairs.begin(), pairs.end());
    }
    sort_unique(theta);
    schemes.push_back({std::move(sensors), std::move(theta)});
  }
  return schemes;
}

}  // namespace pbnobs::detail
