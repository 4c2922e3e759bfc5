#include "bitset/paths.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>

#include "bitset/all_pairs.hpp"
#include "bitset/explorer.hpp"
#include "bitset/orbits.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::uint64_t deepest_shared_split = 64;
constexpr double steps_per_pair_and_letter = 6;
constexpr std::uint64_t longest_lone_probe = 1U << 20U;

/// A range of task ranks, to be shared out among subtasks.
struct Ranks {
  std::uint64_t first = 0;
  std::uint64_t count = std::uint64_t{1} << 63U;
};

using Explorers = PerThread<Explorer>;

enum class Method {
  from_least_step,  ///< by groups, and a path is followed only while no step is below its first
  by_groups,
};

/// Cuts a pass into tasks.
class Spreader {
 public:
  Spreader(Pass& pass, Explorers& explorers, Method method, std::size_t chunk_points)
      : pass_(pass), explorers_(explorers), method_(method), chunk_points_(chunk_points) {}

  void run() {
    // Groups move as one only if both copies take the same letter. And only where every step can
    // be undone does a path that is followed from its least step give the rest of itself.
    assert(!pass_.space.hidden());
    assert(method_ != Method::from_least_step || pass_.space.reversible());
    const InitialGroups initial(pass_.space, pass_.sensors);
    share({}, initial.slices(), [&](std::size_t slice, Ranks ranks) {
      const Groups groups = initial.slice(slice, pass_.budget);
      allow_for(groups.pairs() * static_cast<double>(initial.slices()));
      spread(groups, 1, {}, ranks);
    });
  }

 private:
  /// With many letters, words can multiply faster than pairs part. So a pass may cost only as much
  /// as `walk_all_pairs` would, if that has its table.
  void allow_for(double pairs) {
    const auto letters = static_cast<double>(pass_.space.letters().size());
    const double steps = 0x1p20 + steps_per_pair_and_letter * pairs * letters;
    if (steps <= static_cast<double>(pass_.allowance)) return;
    const bool limited = letters > 1 && PairTable::affordable(pass_.space, pairs, pass_.budget);
    raise_to(pass_.allowance, limited ? static_cast<std::uint64_t>(steps) : ~0ULL);
  }

  template <class Task>
  void share(Ranks ranks, std::size_t tasks, const Task& task) {
    parallel_tasks(tasks, [&](std::size_t i) {
      const Ranks own{ranks.first + i * (ranks.count / tasks), ranks.count / tasks};
      if (!pass_.cycle.beaten(own.first)) task(i, own);
    });
  }

  void spread(const Groups& groups, std::uint64_t length, Floor floor, Ranks ranks) {
    if (groups.size() == 0) return;
    pass_.saw(length);
    const std::size_t letters = pass_.space.letters().size();
    // Each first step sets a floor of its own.
    const bool first_step = method_ == Method::from_least_step && length == 1;
    if (!first_step &&
        (groups.points.size() <= chunk_points_ || ranks.count < groups.size() + letters)) {
      return explorers_.local().explore(pass_, groups, length, floor, ranks.first);
    }
    if (groups.size() > 1) return spread_chunks(groups, length, floor, ranks, first_step);
    if (stalled(groups[0].size(), length)) {
      // If there is a cycle, a group that will not split most likely leads to it.
      if (letters > 1) explorers_.local().walk_pairs(pass_, groups, length, ranks.first);
      return pass_.cycle.offer(ranks.first, PairRun{});
    }
    if (length >= pass_.halfway()) pass_.room = -1;
    share(ranks, letters - floor.letter, [&](std::size_t i, Ranks own) {
      const auto letter = floor.letter + static_cast<std::uint32_t>(i);
      const Groups next = advance(groups[0], letter, floor);
      if (!first_step) return spread(next, length + 1, floor, own);
      share(own, next.size(), [&](std::size_t g, Ranks group_ranks) {
        Groups one;
        one.add(next[g]);
        // A path is found from the earliest of its least steps, so going back a tie is barred.
        const Point bits = pass_.readings().bits();
        const Point least =
            pass_.direction == Direction::forward ? next[g][0] & bits : (groups[0][0] & bits) + 1;
        spread(one, 2, {letter, least}, group_ranks);
      });
    });
  }

  /// Whether a group is still so large at this length that splitting does not pay: with several
  /// letters, because the words cost more than all the pairs; with one, because of the memory.
  [[nodiscard]] bool stalled(std::size_t points, std::uint64_t length) const {
    const std::size_t letters = pass_.space.letters().size();
    const std::size_t states = pass_.space.size();
    if (letters == 1)
      return length > deepest_shared_split || points * length * length > 16 * states;
    const double words = std::pow(static_cast<double>(letters), static_cast<double>(length) - 2);
    return words > static_cast<double>(4 * (states >> std::popcount(pass_.sensors)));
  }

  /// What one large group splits into after a step. Points that merge count once.
  [[nodiscard]] Groups advance(std::span<const Point> group, std::uint32_t letter,
                               Floor floor) const {
    const Step step = pass_.step(letter, pass_.direction, floor);
    Groups next;
    if ((group[0] & step.reading_bits) < step.least_before) return next;
    pass_.spend(4 * group.size());
    std::vector<Point> images(group.size());
    std::size_t count = 0;
    for (const Point point : group) {
      const Point image = images[count] = step.table[point & step.nodes];
      count += (image & step.reading_bits) >= step.least_after ? 1U : 0U;
    }
    if (!pass_.space.letters()[letter].injective) count = drop_repeats(images, count);
    next.points.reserve(count);
    split(std::span(images).first(count), pass_.readings(), next, pass_.budget);
    return next;
  }

  void spread_chunks(const Groups& groups, std::uint64_t length, Floor floor, Ranks ranks,
                     bool singly) {
    std::vector<std::size_t> cuts{0};
    for (std::size_t g = 0, points = 0; g < groups.size(); points += groups[g++].size()) {
      if (g == 0 || (!singly && points + groups[g].size() <= chunk_points_)) continue;
      cuts.push_back(g);
      points = 0;
    }
    cuts.push_back(groups.size());
    share(ranks, cuts.size() - 1, [&](std::size_t c, Ranks own) {
      Groups chunk;
      for (std::size_t g = cuts[c]; g < cuts[c + 1]; ++g) chunk.add(groups[g]);
      spread(chunk, length, floor, own);
    });
  }

  Pass& pass_;
  Explorers& explorers_;
  Method method_;
  std::size_t chunk_points_;
};

/// Raises `pass.longest` to the longest path through any pair that got halfway.
void measure_halfway_paths(Pass& pass, Explorers& explorers) {
  assert(pass.room >= 0);  // or some halfway pairs were not kept
  Pairs pairs;
  for (Explorer& explorer : explorers) explorer.take_candidates(pairs);
  const auto measure = [&](std::size_t begin, std::size_t end) {
    Explorer& explorer = explorers.local();
    for (auto i = begin; i < end; ++i) {
      pass.saw(explorer.longest_through(pairs.first()[i], pairs.second()[i]));
    }
  };
  parallel_ranges(pairs.size, measure, 64);
}

}  // namespace

PathSearch::PathSearch(const StateSpace& space, const Kernels& kernels, const Budget& budget,
                       std::size_t chunk_points)
    : space_(space),
      budget_(budget),
      chunk_points_(chunk_points),
      workspaces_([&kernels] { return Workspace{&kernels}; }) {}

Outcome PathSearch::run(Mask sensors, std::uint64_t known_length) {
  if (space_.hidden()) return walk_all_pairs(space_, sensors, budget_);
  std::atomic<std::uint64_t> longest = known_length;
  Explorers explorers([&] { return Explorer(space_, sensors, workspaces_.local(), budget_); });
  // Every cycle has a least step, so it is enough to follow paths that never go below their first
  // step: about one in k of those of k steps. The longest path may have its least step anywhere,
  // but at least half of it lies on one side, so a pass in each direction meets it.
  std::optional<PairRun> cycle;
  bool measured = space_.reversible() && space_.size() >> std::popcount(sensors) >= 16;
  for (const Direction direction : {Direction::forward, Direction::backward}) {
    if (!measured) break;
    Pass pass{space_,  sensors, direction,
              budget_, longest, static_cast<std::int64_t>(4 * space_.size())};
    Spreader(pass, explorers, Method::from_least_step, chunk_points_).run();
    cycle = pass.cycle.take();
    measured = !cycle && pass.room >= 0;
    if (measured) measure_halfway_paths(pass, explorers);
  }
  if (!measured && !cycle) {
    Pass pass{space_, sensors, Direction::forward, budget_, longest};
    Spreader(pass, explorers, Method::by_groups, chunk_points_).run();
    cycle = pass.cycle.take();
  }
  if (!cycle || !cycle->moves.empty()) return {std::move(cycle), longest};
  return space_.letters().size() == 1 ? follow_orbits(space_, sensors, budget_)
                                      : walk_all_pairs(space_, sensors, budget_);
}

Outcome probe_paths(const StateSpace& space, Mask sensors, std::uint64_t steps,
                    const Budget& budget) {
  std::vector<Mask> flips;
  for (Mask left = space.all_nodes() & ~sensors; left != 0; left &= left - 1) {
    flips.push_back(left & (0U - left));
  }
  if (flips.empty()) return {};
  const Visible readings(space, sensors);
  PairWalker walker(space, sensors, Direction::forward, budget);
  // A walk that goes on and on is most likely on its way to a cycle; but with one letter, the
  // cycle may be as long as there are pairs.
  const std::uint64_t patience =
      space.moves().size() == 1 ? std::min(32 * steps, longest_lone_probe) : 32 * steps;
  Outcome seen;
  Random random(sensors);
  for (std::uint64_t tries = 0; tries + walker.steps() < steps; ++tries) {
    const Mask x = static_cast<Mask>(random.word()) & space.all_nodes();
    const Mask flip = flips[tries % flips.size()];
    const Mask second = random.bit() ? flips[random.below(flips.size())] : 0;
    const Point a = space.point(x);
    const Point b = space.point(x ^ (flip | second));
    if (!readings.alike(a, b)) continue;
    const auto height = walker.height(a, b, patience);
    if (!height) return {walker.cycle(), seen.horizon};
    seen.horizon = std::max(seen.horizon, *height);
  }
  return seen;
}

}  // namespace pbnobs::detail
