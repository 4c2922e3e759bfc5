#include "bitset/all_pairs.hpp"

#include <algorithm>

#include "bitset/first_found.hpp"
#include "bitset/pair_table.hpp"
#include "bitset/pair_walker.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {

Outcome walk_all_pairs(const StateSpace& space, Mask sensors, const Budget& budget) {
  const InitialGroups initial(space, sensors);
  auto table = PairTable::make(space, initial, budget);
  struct Share {
    PairWalker walker;
    std::uint64_t longest = 0;
  };
  PerThread<Share> shares([&] {
    return Share{{space, sensors, Direction::forward, budget, table ? &*table : nullptr}};
  });
  FirstFound cycle;
  parallel_for(initial.slices(), [&](std::uint64_t slice) {
    if (cycle.beaten(slice << 32U)) return;
    const Groups groups = initial.slice(slice, budget);
    const auto& points = groups.points;
    // A row holds the pairs of one point with the later ones of its group.
    parallel_ranges(points.size(), [&](std::size_t first_row, std::size_t last_row) {
      auto& [walker, longest] = shares.local();
      auto end = std::upper_bound(groups.ends.begin(), groups.ends.end(), first_row);
      for (auto i = first_row; i < last_row; ++i) {
        if (i == *end) ++end;
        const std::uint64_t rank = slice << 32U | i;
        for (auto j = i + 1; j < *end && !cycle.beaten(rank); ++j) {
          const auto height = walker.height(points[i], points[j]);
          if (!height) cycle.offer(rank, walker.cycle().value());
          longest = std::max(longest, height.value_or(0));
        }
      }
    });
  });
  Outcome outcome{cycle.take()};
  for (const Share& share : shares) outcome.horizon = std::max(outcome.horizon, share.longest);
  return outcome;
}

}  // namespace pbnobs::detail
