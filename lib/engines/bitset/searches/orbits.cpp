// With one letter, each state has a single future. What 2k steps do to all states follows from what
// k steps do, so the readings are compared over 1, 2, 4, ... steps. A counter, whose horizon is
// exponential, then takes a linear number of rounds.

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>

#include "engines/bitset/searches/searches.hpp"
#include "engines/bitset/space/groups.hpp"
#include "support/paced.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {
namespace {

/// What some number of steps does to each state.
struct Leap {
  std::uint64_t steps = 0;
  /// The least state that gives the same readings, from the first to the last.
  std::vector<Mask> like;
  std::vector<Mask> end;

  /// Two states that look alike throughout and stay distinct, if there are any.
  [[nodiscard]] std::optional<std::pair<Mask, Mask>> lasting_pair() const {
    for (std::size_t x = 0; x < end.size(); ++x) {
      if (end[x] != end[like[x]]) return std::pair(end[like[x]], end[x]);
    }
    return {};
  }
  [[nodiscard]] std::size_t classes() const {
    std::size_t count = 0;
    for (std::size_t x = 0; x < like.size(); ++x) count += like[x] == x ? 1U : 0U;
    return count;
  }
  [[nodiscard]] std::size_t ends() const {
    std::vector<bool> reached(end.size());
    for (const Mask x : end) reached[x] = true;
    return static_cast<std::size_t>(std::count(reached.begin(), reached.end(), true));
  }
};

Leap no_steps(const StateSpace& space, Mask sensors, const Budget& budget) {
  Leap leap{0, filled_within<Mask>(space.size(), budget), {}};
  std::iota(leap.like.begin(), leap.like.end(), 0U);
  leap.end = leap.like;
  const InitialGroups initial(space, sensors);
  for (std::size_t slice = 0; slice < initial.slices(); ++slice) {
    const Groups groups = initial.slice(slice, budget);
    for (std::size_t g = 0; g < groups.size(); ++g) {
      const Mask least = std::ranges::min(groups[g]) & space.all_nodes();
      for (const Point point : groups[g]) leap.like[point & space.all_nodes()] = least;
    }
  }
  return leap;
}

Leap then(const Leap& first, const Leap& second, const Budget& budget) {
  const std::size_t size = first.end.size();
  budget.require(static_cast<double>(5 * size * sizeof(Mask)), "the refinement of a long horizon");
  Leap both{first.steps + second.steps, filled_within<Mask>(size, budget),
            filled_within<Mask>(size, budget)};
  auto later = filled_within<Mask>(size, budget);
  constexpr std::size_t states_per_task = 4096;
  const auto compose = [&](std::size_t begin, std::size_t end) {
    for (auto x = begin; x < end; ++x) {
      budget.check();
      later[x] = second.like[first.end[x]];
      both.end[x] = second.end[first.end[x]];
    }
  };
  parallel_ranges(size, compose, states_per_task);
  HashIndex index;
  index.reset(size);
  const auto key = [&](Mask x) { return std::uint64_t{first.like[x]} << 32U | later[x]; };
  for (Mask x = 0; x < size; ++x) {
    budget.check();
    std::uint32_t& slot = index.slot(key(x), [&](Mask y) { return key(y) == key(x); });
    both.like[x] = slot = std::min(slot, x);
  }
  return both;
}

/// For two periodic states that look alike for ever. Their joint cycle can be as long as the
/// product of their own, but then one of them also looks like a later state of its own cycle.
PairRun short_cycle(const StateSpace& space, const Leap& leap, Mask a, Mask b,
                    const Budget& budget) {
  const auto next = [&](Mask x) {
    budget.check();
    return space.next(0, x) & space.all_nodes();
  };
  PairRun run{Witness::Kind::cycle, a, b, {Move{}}};
  for (const Mask x : {a, b}) {
    Mask later = next(x);
    while (leap.like[later] != leap.like[x]) later = next(later);
    if (later == x) continue;
    run.first = x;
    run.second = later;
    break;
  }
  run.laps = 0;
  for (a = run.first, b = run.second; run.laps == 0 || a != run.first; ++run.laps) {
    run.nodes |= a ^ b;
    a = next(a);
    b = next(b);
  }
  return run;
}

}  // namespace

Outcome follow_orbits(const StateSpace& space, Mask sensors, const Budget& budget) {
  assert(space.moves().size() == 1);
  budget.require(static_cast<double>(4 * space.size() * sizeof(Mask)), "the refinement");
  const auto timer = space.statistics.time("bitset/orbits");
  Leap lasting = no_steps(space, sensors, budget);
  if (!lasting.lasting_pair()) return Outcome::proved(0);
  Leap step{1, filled_within<Mask>(space.size(), budget),
            filled_within<Mask>(space.size(), budget)};
  for (Mask x = 0; x < space.size(); ++x) {
    budget.check();
    step.end[x] = space.next(0, x) & space.all_nodes();
    step.like[x] = lasting.like[step.end[x]];  // a mere label: `then` turns it into a least state
  }
  std::vector<Leap> doublings{then(lasting, step, budget)};
  step = {};
  for (std::pair<std::size_t, std::size_t> before;;) {
    const Leap& last = doublings.back();
    const auto pair = last.lasting_pair();
    if (!pair) break;
    // Once no class splits and no state drops out of the image, nothing changes any more.
    const std::pair now(last.classes(), last.ends());
    if (std::exchange(before, now) == now) {
      return Outcome::refuted(short_cycle(space, last, pair->first, pair->second, budget));
    }
    doublings.push_back(then(last, last, budget));
  }
  for (doublings.pop_back(); !doublings.empty(); doublings.pop_back()) {
    Leap longer = then(lasting, doublings.back(), budget);
    if (longer.lasting_pair()) lasting = std::move(longer);
  }
  return Outcome::proved(lasting.steps + 1);
}

}  // namespace pbnobs::detail
