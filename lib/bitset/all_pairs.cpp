#include "bitset/all_pairs.hpp"

#include <algorithm>

#include <oneapi/tbb/enumerable_thread_specific.h>
#include <oneapi/tbb/parallel_for.h>

#include "bitset/first_found.hpp"
#include "bitset/pair_table.hpp"
#include "bitset/pair_walker.hpp"

namespace pbnobs::detail {

Outcome walk_all_pairs(const StateSpace& space, Mask sensors, const Budget& budget) {
  const InitialGroups initial(space, sensors);
  auto table = PairTable::make(space, initial, budget);
  struct Share {
    PairWalker walker;
    std::uint64_t longest = 0;
  };
  tbb::enumerable_thread_specific<Share> shares([&] {
    return Share{{space, sensors, Direction::forward, budget, table ? &*table : nullptr}};
  });
  FirstFound cycle;
  tbb::parallel_for(std::uint64_t{0}, std::uint64_t{initial.slices()}, [&](std::uint64_t slice) {
    if (cycle.beaten(slice << 32U)) return;
    const Groups groups = initial.slice(slice, budget);
    const auto& points = groups.points;
    // A row holds the pairs of one point with the later ones of its group.
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, points.size()), [&](const auto& rows) {
      auto& [walker, longest] = shares.local();
      auto end = std::upper_bound(groups.ends.begin(), groups.ends.end(), rows.begin());
      for (auto i = rows.begin(); i != rows.end(); ++i) {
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
