#include <pbnobs/error.hpp>
#include <pbnobs/paper.hpp>

#include "engines/paper/candidates.hpp"
#include "engines/paper/cuts.hpp"
#include "support/sets.hpp"

namespace pbnobs {
namespace {

using detail::Budget;
using detail::PairSpace;
using detail::within;

std::uint32_t checked(const PairSpace& space, PairIndex pair) {
  if (index(pair) < space.size()) return static_cast<std::uint32_t>(pair);
  throw Error("there is no pair " + std::to_string(delta_number(pair)) + " among " +
              std::to_string(space.size()));
}

const PairSet& checked(const PairSpace& space, const PairSet& pairs) {
  if (pairs.size() != space.size()) {
    throw Error("the set of pairs has " + std::to_string(pairs.size()) + " bits, but there are " +
                std::to_string(space.size()) + " pairs");
  }
  const std::size_t states = space.tables.states();
  for (std::size_t i = 1; i < states; ++i) {
    const std::size_t z = pairs.find_next(i * states - 1);
    if (z >= pairs.size()) break;
    if (z % states >= z / states) continue;
    throw Error("the set holds the pair " + std::to_string(z + 1) + ", which has i > j; fold it");
  }
  return pairs;
}

}  // namespace

PairList list_of(const PairSet& pairs) { return detail::members<PairIndex>(pairs); }

PairSystem::PairSystem(const Network& network, const NodeSet& measured, const Limits& limits)
    : space_(within(limits, [&](const Budget& budget) {
        return std::make_shared<const PairSpace>(network, measured, budget);
      })) {}

PairSystem::PairSystem(std::shared_ptr<const PairSpace> space) : space_(std::move(space)) {}

const Network& PairSystem::network() const { return space_->network; }
std::size_t PairSystem::pair_count() const { return space_->size(); }

std::pair<std::uint32_t, std::uint32_t> PairSystem::states(PairIndex pair) const {
  const std::uint32_t z = checked(*space_, pair);
  return {space_->first(z), space_->second(z)};
}

PairIndex PairSystem::fold(PairIndex pair) const {
  const auto [x, y] = states(pair);
  return PairIndex{space_->folded(x, y)};
}

std::vector<std::pair<PairIndex, double>> PairSystem::column(PairIndex pair) const {
  const auto [x, y] = states(pair);
  const detail::StateTables& tables = space_->tables;
  std::vector<std::pair<std::uint32_t, double>> entries;
  for (std::size_t v = 0; v < tables.next.size(); ++v) {
    entries.emplace_back(tables.next[v][x] << tables.nodes | tables.next[v][y],
                         tables.switchings[v].probability);
  }
  detail::gather_column(entries);
  std::vector<std::pair<PairIndex, double>> result;
  result.reserve(entries.size());
  for (const auto& [row, value] : entries) result.emplace_back(PairIndex{row}, value);
  return result;
}

PairClasses classify_pairs(const PairSystem& system, const Limits& limits) {
  return within(limits, [&](const Budget& budget) {
    return classify_pairs(system.space(), system.space().readings, budget);
  });
}

Reach reach_surely(const PairSystem& system, const PairSet& target, const Limits& limits) {
  return within(limits, [&](const Budget& budget) {
    return reach_surely(system.space(), checked(system.space(), target), budget);
  });
}

PairSet merging_pairs(const PairSystem& system, const PairSet& pairs, const Limits& limits) {
  return within(limits, [&](const Budget& budget) {
    return merging_pairs(system.space(), checked(system.space(), pairs), budget);
  });
}

PairSet fixed_pairs(const PairSystem& system, const PairSet& pairs, const Limits& limits) {
  return within(limits, [&](const Budget& budget) {
    return fixed_pairs(system.space(), checked(system.space(), pairs), budget);
  });
}

PairSet maximum_invariant_set(const PairSystem& system, const PairSet& pairs,
                              const Limits& limits) {
  return within(limits, [&](const Budget& budget) {
    return maximum_invariant_set(system.space(), checked(system.space(), pairs), budget);
  });
}

double Family::size() const {
  double product = 1;
  for (const auto& factor : factors) {
    if (factor.empty()) return 0;
    product *= static_cast<double>(factor.size());
  }
  return product;
}

std::vector<PairList> Family::members(std::size_t most) const {
  std::vector<PairList> listed;
  const double count = size();
  while (listed.size() < most && static_cast<double>(listed.size()) < count) {
    PairList member;
    std::size_t digits = listed.size();
    for (std::size_t f = factors.size(); f-- > 0;) {
      const PairList& pairs = factors[f][digits % factors[f].size()];
      member.insert(member.end(), pairs.begin(), pairs.end());
      digits /= factors[f].size();
    }
    detail::sort_unique(member);
    listed.push_back(std::move(member));
  }
  return listed;
}

Family minimal_cuts(const PairSystem& system, const PairSet& pairs, const Limits& limits) {
  return within(limits, [&](const Budget& budget) {
    return minimal_cuts(system.space(), checked(system.space(), pairs), "of cuts", budget);
  });
}

std::vector<NodeSet> truth_matrix(const PairSystem& system, const PairList& pairs) {
  const PairSpace& space = system.space();
  std::vector<NodeSet> columns;
  for (const PairIndex pair : pairs) {
    columns.push_back(space.tables.nodes_of(space.difference(checked(space, pair))));
  }
  return columns;
}

std::vector<Scheme> cheapest_covers(const PairSystem& system, const PairSet& required,
                                    const Family& thetas, const Costs& costs,
                                    const NodeSet& forbidden, const Limits& limits) {
  const PairSpace& space = system.space();
  for (const auto& factor : thetas.factors) {
    for (const PairList& pairs : factor) {
      for (const PairIndex pair : pairs) checked(space, pair);
    }
  }
  return within(limits, [&](const Budget& budget) {
    return cheapest_covers(space, checked(space, required), thetas,
                           detail::node_costs(space.network, costs), forbidden, budget);
  });
}

Explanation explain(const Network& network, const NodeSet& measured, const Limits& limits) {
  return within(limits, [&](const Budget& budget) {
    Explanation steps{PairSystem(std::make_shared<const PairSpace>(network, measured, budget))};
    const PairSpace& space = steps.system.space();
    find_sets(steps, budget);
    try {
      steps.invariant_cuts = minimal_cuts(space, steps.invariant, "Ω", budget);
      steps.residue_cuts = minimal_cuts(space, steps.residue, "Ω'", budget);
      Family thetas = *steps.invariant_cuts;
      const auto& more = steps.residue_cuts->factors;
      thetas.factors.insert(thetas.factors.end(), more.begin(), more.end());
      steps.schemes = cheapest_covers(space, steps.merging | steps.fixed, thetas,
                                      detail::node_costs(network, {}), {}, budget);
    } catch (const detail::Interrupted& limit) {
      steps.limit = limit.what();
    }
    return steps;
  });
}

}  // namespace pbnobs
