#include "noise/exact/jumps.hpp"

#include <numeric>

#include "engines/bitset/space/table.hpp"

namespace pbnobs::detail {
namespace {

/// Numbers the distinct values of `successors` in order of appearance, and moves them to the front.
/// Gives their count. `table` has twice as many entries as a tile.
std::uint32_t group_by_successor(std::uint32_t* successors, std::uint16_t* groups,
                                 const Tiling& tiling, std::vector<std::uint16_t>& table) {
  constexpr std::uint16_t unused = 0xffff;
  constexpr std::uint32_t golden_ratio = 0x9e3779b1;
  std::ranges::fill(table, unused);
  std::uint16_t count = 0;
  for (std::size_t i = 0; i < tiling.size; ++i) {
    const std::uint32_t successor = successors[i];
    std::size_t place = successor * golden_ratio >> (31 - tiling.bits);
    while (table[place] != unused && successors[table[place]] != successor)
      place = (place + 1) & (table.size() - 1);
    if (table[place] == unused) successors[table[place] = count++] = successor;
    groups[i] = table[place];
  }
  return count;
}

}  // namespace

Jumps::Jumps(const Process& process, const Tiling& tiling, const Budget& budget) : tiling_(tiling) {
  const auto& subnetworks = process.model().subnetworks;
  for (std::uint32_t s = 0; s < subnetworks.size(); ++s) {
    if (subnetworks[s] == 0) continue;
    routes_.push_back(plan(process, s, budget));
    routes_.back().first = parcels_;
    parcels_ += routes_.back().places.size();
  }
}

Jumps::Route Jumps::plan(const Process& process, std::uint32_t subnetwork,
                         const Budget& budget) const {
  const std::size_t size = tiling_.size;
  budget.require(6 * static_cast<double>(tiling_.states()), "the exact filter");
  WordTable next =
      tabulate(process.graph(), process.next_state(subnetwork, 0), process.bits(), budget);
  Route route{subnetwork, 0, LargeArray<std::uint16_t>(tiling_.states())};
  route.sent.resize(tiling_.count + 1);
  parallel_ranges(tiling_.count, [&](std::size_t begin, std::size_t end) {
    std::vector<std::uint16_t> table(2 * size);
    for (std::size_t tile = begin; tile < end; ++tile) {
      budget.check();
      route.sent[tile + 1] =
          group_by_successor(&next[tile * size], &route.groups[tile * size], tiling_, table);
    }
  });
  std::partial_sum(route.sent.begin(), route.sent.end(), route.sent.begin());
  budget.require(6.0 * route.sent.back(), "the exact filter");

  // A counting sort of the groups, by the tile of their successor.
  const auto each_successor = [&](const auto& use) {
    for (std::size_t tile = 0; tile < tiling_.count; ++tile) {
      budget.check();
      for (std::size_t g = 0; g < route.sent[tile + 1] - route.sent[tile]; ++g)
        use(next[tile * size + g]);
    }
  };
  route.received.resize(tiling_.count + 1);
  each_successor([&](std::uint32_t state) { ++route.received[(state >> tiling_.bits) + 1]; });
  std::partial_sum(route.received.begin(), route.received.end(), route.received.begin());
  std::vector<std::uint32_t> free_places = route.received;
  route.places.reserve(route.sent.back());
  route.addresses.resize(route.sent.back());
  each_successor([&](std::uint32_t state) {
    route.places.push_back(free_places[state >> tiling_.bits]++);
    route.addresses[route.places.back()] = static_cast<std::uint16_t>(state & (size - 1));
  });
  return route;
}

}  // namespace pbnobs::detail
