// A depth-first walk from every look-alike pair. Where a table of the pairs is affordable, the
// threads share their results in it, so each pair and move is visited about once, however the paths
// multiply.

#include <algorithm>

#include "engines/bitset/searches/searches.hpp"
#include "engines/bitset/space/first_found.hpp"
#include "engines/bitset/walks/pair_walker.hpp"
#include "support/ablation.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {

Outcome walk_all_pairs(const StateSpace& space, Mask sensors, const Budget& budget) {
  auto timer = space.statistics.time("bitset/all pairs");
  const auto slices = InitialGroups(space, sensors).all_slices(budget);
  auto table = is_on("table of pairs") ? PairTable::make(space, slices, budget) : std::nullopt;
  struct Share {
    PairWalker walker;
    std::uint64_t longest = 0;
  };
  PerThread<Share> shares([&] {
    return Share{{space, sensors, Direction::forward, budget, table ? &*table : nullptr}};
  });
  FirstFound cycle;
  parallel_for(slices.size(), [&](std::uint64_t slice) {
    if (cycle.beaten(slice << 32U)) return;
    const auto& points = slices[slice].points;
    const auto& ends = slices[slice].ends;
    // A row holds the pairs of one point with the later ones of its group.
    parallel_ranges(points.size(), [&](std::size_t first_row, std::size_t last_row) {
      auto& [walker, longest] = shares.local();
      auto end = std::upper_bound(ends.begin(), ends.end(), first_row);
      for (auto i = first_row; i < last_row; ++i) {
        if (i == *end) ++end;
        budget.check();
        const std::uint64_t rank = slice << 32U | i;
        for (auto j = i + 1; j < *end && !cycle.beaten(rank); ++j) {
          const auto height = walker.height(points[i], points[j]);
          if (!height) cycle.offer(rank, walker.cycle().value());
          longest = std::max(longest, height.value_or(0));
        }
      }
    });
  });
  auto found = cycle.take();
  timer.found(found.has_value());
  std::uint64_t longest = 0;
  for (const Share& share : shares) longest = std::max(longest, share.longest);
  return found ? Outcome::refuted(std::move(*found)) : Outcome::proved(longest);
}

}  // namespace pbnobs::detail
