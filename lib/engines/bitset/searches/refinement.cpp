// Moore's partition refinement, as in the minimisation of automata. States begin in classes by
// their readings, and a class splits if some letter sends its states to different classes. Two
// states that stay together to the end are a closed pair.

#include <algorithm>
#include <bit>
#include <cassert>
#include <numeric>
#include <utility>

#include "engines/bitset/searches/searches.hpp"
#include "engines/bitset/space/groups.hpp"
#include "support/paced.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// Where the pairs reachable from (a, b) differ. Pairs that follow from others by transitivity
/// add no node, so union-find keeps this near-linear (Hopcroft and Karp).
PairRun closed_run(const StateSpace& space, Mask a, Mask b, const Budget& budget) {
  PairRun run{Witness::Kind::closed, a, b};
  Partition joined(space.size());
  for (std::vector<std::pair<Mask, Mask>> stack{{a, b}}; !stack.empty();) {
    budget.check();
    const auto [x, y] = stack.back();
    stack.pop_back();
    if (!joined.unite(x, y)) continue;
    run.nodes |= x ^ y;
    for (const Letter& letter : space.letters()) {
      stack.emplace_back(letter.next[x] & space.all_nodes(), letter.next[y] & space.all_nodes());
    }
  }
  return run;
}

/// Of some neighbours within the classes, the pair that differs on the fewest nodes.
PairRun closest_pair(const StateSpace& space, const std::vector<Groups>& parts,
                     const Budget& budget) {
  std::pair<Mask, Mask> best{0, ~0U};
  for (const Groups& groups : parts) {
    for (std::size_t g = 0; g < groups.size(); ++g) {
      for (const Point other : groups[g].subspan(1)) {
        const Mask a = groups[g][0] & space.all_nodes();
        const Mask b = other & space.all_nodes();
        if (std::popcount(a ^ b) < std::popcount(best.first ^ best.second)) best = {a, b};
      }
    }
  }
  return closed_run(space, best.first, best.second, budget);
}

/// Splits each group by the classes that its points enter under `letter`.
Groups refine(const Groups& groups, const StateSpace& space, std::uint32_t letter,
              const std::vector<Mask>& class_of, const Budget& budget) {
  Groups finer;
  std::vector<std::uint64_t> keyed;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    keyed.clear();
    keyed.reserve(groups[g].size());
    for (const Point point : groups[g]) {
      budget.check();
      const Mask image = space.next(letter, point) & space.all_nodes();
      keyed.push_back(std::uint64_t{class_of[image]} << 32U | point);
    }
    if (!std::is_sorted(keyed.begin(), keyed.end())) sort_within(keyed, budget);
    for (std::size_t first = 0, last = 0; first < keyed.size(); first = last) {
      while (last < keyed.size() && keyed[last] >> 32U == keyed[first] >> 32U) ++last;
      if (last - first == 1) continue;
      for (auto i = first; i < last; ++i) finer.points.push_back(static_cast<Point>(keyed[i]));
      finer.ends.push_back(finer.points.size());
    }
  }
  return finer;
}

}  // namespace

Outcome refine_partition(const StateSpace& space, Mask sensors, const Budget& budget) {
  assert(!space.hidden());  // or looking alike for ever would not be transitive
  const auto timer = space.statistics.time("bitset/refinement");
  auto parts = InitialGroups(space, sensors).all_slices(budget);

  // A class is named after its first member; a state outside every group is a class of its own.
  auto class_of = filled_within<Mask>(space.size(), budget);
  std::size_t surplus = space.size();  // the states less the classes
  for (std::uint64_t round = 0;; ++round) {
    std::size_t now = 0;
    for (const Groups& groups : parts) now += groups.points.size() - groups.size();
    if (now == 0) return Outcome::proved(round);
    if (std::exchange(surplus, now) == now)
      return Outcome::refuted(closest_pair(space, parts, budget));

    std::iota(class_of.begin(), class_of.end(), 0U);
    parallel_for(parts.size(), [&](std::size_t p) {
      for (std::size_t g = 0; g < parts[p].size(); ++g) {
        const auto group = parts[p][g];
        budget.check();
        for (const Point point : group) {
          class_of[point & space.all_nodes()] = group[0] & space.all_nodes();
        }
      }
    });
    parallel_for(parts.size(), [&](std::size_t p) {
      for (std::uint32_t letter = 0; letter < space.letters().size(); ++letter) {
        parts[p] = refine(parts[p], space, letter, class_of, budget);
      }
    });
  }
}

}  // namespace pbnobs::detail
