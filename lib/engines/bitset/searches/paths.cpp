// Follows every look-alike path, to find a cycle or else the longest path. States that have looked
// alike so far move as one group, which splits as their readings part. This file cuts that work
// into tasks, and bulk/ does each task.

#include "engines/bitset/searches/paths.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

#include "support/ablation.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// A pass may always take this many steps before it gives up, since starting again has a cost too.
constexpr std::uint64_t least_allowance = 1U << 20U;
/// A large group that does not split is copied at every step of its path. These bound the steps,
/// and the memory of the copies, measured in tables of all states.
constexpr std::uint64_t deepest_shared_split = 64;
constexpr std::size_t most_tables_of_copies = 16;
/// With smaller groups, two passes from least steps cost more than one over all paths.
constexpr std::size_t least_group_for_least_steps = 16;
/// The halfway pairs may take the memory of about this many pairs for each state.
constexpr std::size_t halfway_pairs_per_state = 4;
constexpr std::size_t halfway_pairs_per_task = 64;
/// With one letter, the cycle that a sampled walk is on its way to may be as long as there are
/// pairs.
constexpr std::uint64_t longest_sampled_orbit = 1U << 20U;

/// A task's rank is its place in the order that one thread would follow. Each task has a range of
/// ranks, and shares it out among its subtasks.
struct Ranks {
  std::uint64_t first = 0;
  std::uint64_t count = std::uint64_t{1} << 63U;
};

/// From its least step, a path is followed only while no step is below its first.
enum class Method { forward_from_least_step, backward_from_least_step, all_paths };

/// Cuts a pass into tasks.
class Spreader {
 public:
  Spreader(Pass& pass, PerThread<Workspace>& workspaces, PerThread<PathWalker>& walkers,
           Method method, std::size_t chunk_points)
      : pass_(pass),
        workspaces_(workspaces),
        walkers_(walkers),
        method_(method),
        chunk_points_(chunk_points) {}

  void run() {
    // Groups move as one only if both copies take the same letter. Least steps need the backward
    // pass, and so a network in which every step can be undone.
    assert(!pass_.space.hidden());
    assert(method_ == Method::all_paths || pass_.space.reversible());
    const InitialGroups initial(pass_.space, pass_.sensors);
    share({}, initial.slices(), [&](std::size_t slice, Ranks ranks) {
      const Groups groups = initial.slice(slice, pass_.budget);
      const double pairs = groups.pairs() * static_cast<double>(initial.slices());
      raise_to(pass_.allowance, least_allowance + pass_.worth_of(pairs));
      spread(groups, 1, {}, ranks);
    });
  }

 private:
  template <class Work>
  void share(Ranks ranks, std::size_t tasks, const Work& task) {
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
    const bool first_step = method_ != Method::all_paths && length == 1;
    if (!first_step &&
        (groups.points.size() <= chunk_points_ || ranks.count < groups.size() + letters)) {
      return explore({pass_, ranks.first}, groups, length, floor, workspaces_.local(),
                     walkers_.local());
    }
    if (groups.size() > 1) return spread_chunks(groups, length, floor, ranks, first_step);
    if (length > deepest_shared_split ||
        groups[0].size() * length * length > most_tables_of_copies * pass_.space.size()) {
      // If there is a cycle, a group that will not split most likely leads to it.
      if (Task task{pass_, ranks.first}; letters > 1)
        walkers_.local().walk(task, groups[0], length);
      return pass_.cycle.give_up(ranks.first);
    }
    if (length >= pass_.halfway()) pass_.room = -1;
    share(ranks, letters - floor.letter, [&](std::size_t i, Ranks own) {
      const auto letter = floor.letter + static_cast<std::uint32_t>(i);
      const Groups next = advance(groups[0], letter, floor);
      if (!first_step) return spread(next, length + 1, floor, own);
      share(own, next.size(), [&](std::size_t g, Ranks group_ranks) {
        Groups one;
        one.add(next[g]);
        // If a path has several least steps, it is found from the earliest. So the backward pass
        // may take only steps that are strictly greater.
        const Point bits = pass_.readings().bits();
        const Point least =
            pass_.direction == Direction::forward ? next[g][0] & bits : (groups[0][0] & bits) + 1;
        spread(one, 2, {letter, least}, group_ranks);
      });
    });
  }

  /// What one large group splits into after a step. Points that merge count once.
  [[nodiscard]] Groups advance(std::span<const Point> group, std::uint32_t letter,
                               Floor floor) const {
    const Step step = pass_.step(letter, pass_.direction, floor);
    Groups next;
    if ((group[0] & step.reading_bits) < step.least_before) return next;
    pass_.spend(4 * group.size());
    std::vector<Point> images(group.size());
    const bool injective = pass_.space.letters()[letter].injective;
    HashIndex index;
    if (!injective) index.reset(group.size());
    std::uint32_t count = 0;
    for (const Point point : group) {
      const Point image = images[count] = step.table[point & step.nodes];
      if (!injective) {
        std::uint32_t& slot = index.slot(image, [&](auto i) { return images[i] == image; });
        if (slot != HashIndex::none) continue;
        slot = count;  // only invertible networks have a floor, so it is kept
      }
      count += (image & step.reading_bits) >= step.least_after ? 1U : 0U;
    }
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
  PerThread<Workspace>& workspaces_;
  PerThread<PathWalker>& walkers_;
  Method method_;
  std::size_t chunk_points_;
};

/// Raises `pass.longest` to the longest path through any pair that got halfway.
void measure_halfway_paths(Pass& pass, PerThread<PathWalker>& walkers) {
  assert(pass.room >= 0);  // or some halfway pairs were not kept
  Pairs pairs;
  for (PathWalker& walker : walkers) walker.halfway.take_candidates(pass, pairs);
  const auto measure = [&](std::size_t begin, std::size_t end) {
    PathWalker& walker = walkers.local();
    for (auto i = begin; i < end; ++i) {
      pass.saw(walker.longest_through(pairs.first()[i], pairs.second()[i]));
    }
  };
  parallel_ranges(pairs.size, measure, halfway_pairs_per_task);
}

}  // namespace

/// One pass over all paths would do. In an invertible network two far smaller passes do the same.
///
/// Order the steps by their letter, and then by the readings that they lead to. The forward pass
/// follows a path only while no step is below its first, which leaves about one in k of the paths
/// with k steps. It still meets every cycle, by starting at that cycle's least step.
///
/// The longest path may have its least step anywhere, so no such pass sees all of it. But at least
/// half of it lies on one side of that step, and the backward pass covers the other side. Each pass
/// keeps the pairs at which its paths get halfway, and the whole path through each is then
/// measured. If those pairs are too many to keep, we fall back on the pass over all paths.
Outcome PathSearch::run(Mask sensors, std::uint64_t known_length) {
  if (space_.hidden() || !is_on("groups")) return walk_all_pairs(space_, sensors, budget_);
  std::atomic<std::uint64_t> longest = known_length;
  PerThread<PathWalker> walkers([&] { return PathWalker(space_, sensors, budget_); });
  const bool by_least_step = is_on("least steps") && space_.reversible() &&
                             space_.size() >> std::popcount(sensors) >= least_group_for_least_steps;
  for (Method method = by_least_step ? Method::forward_from_least_step : Method::all_paths;;) {
    const bool all = method == Method::all_paths;
    const bool back = method == Method::backward_from_least_step;
    auto timer = space_.statistics.time(all ? "bitset/all paths" : "bitset/least steps");
    const auto room = all ? -1 : static_cast<std::int64_t>(halfway_pairs_per_state * space_.size());
    Pass pass{space_,  kernels_, sensors, back ? Direction::backward : Direction::forward,
              budget_, longest,  room};
    Spreader(pass, workspaces_, walkers, method, chunk_points_).run();
    if (pass.cycle.gave_up()) break;
    auto cycle = pass.cycle.take();
    timer.found(cycle.has_value());
    if (cycle) return Outcome::refuted(std::move(*cycle));
    if (all) return Outcome::proved(longest);
    if (pass.room >= 0) measure_halfway_paths(pass, walkers);
    if (pass.room >= 0 && back) return Outcome::proved(longest);
    method = pass.room >= 0 ? Method::backward_from_least_step : Method::all_paths;
  }
  // The pass gave up, since its groups did not split fast enough.
  return space_.letters().size() == 1 && is_on("doubling")
             ? follow_orbits(space_, sensors, budget_)
             : walk_all_pairs(space_, sensors, budget_);
}

Outcome sample_paths(const StateSpace& space, Mask sensors, std::uint64_t steps,
                     const Budget& budget) {
  const auto timer = space.statistics.time("bitset/sampling");
  const auto flips = members(NodeSet(StateSpace::most_nodes, space.all_nodes() & ~sensors));
  if (flips.empty() || !is_on("random walks")) return {};
  const Visible readings(space, sensors);
  PairWalker walker(space, sensors, Direction::forward, budget);
  const std::uint64_t patience = std::min<std::uint64_t>(
      sampled_walk_patience * steps, space.moves().size() == 1 ? longest_sampled_orbit : ~0ULL);
  Outcome seen;
  Random random(sensors);
  for (std::uint64_t tries = 0; tries + walker.steps() < steps; ++tries) {
    const Mask x = static_cast<Mask>(random.word()) & space.all_nodes();
    const Mask flip = Mask{1} << flips[tries % flips.size()];
    const Mask second = random.bit() ? Mask{1} << flips[random.below(flips.size())] : 0;
    const Point a = space.point(x);
    const Point b = space.point(x ^ (flip | second));
    if (!readings.alike(a, b)) continue;
    const auto height = walker.height(a, b, patience);
    if (!height) {
      auto cycle = walker.cycle();
      return cycle ? Outcome::refuted(std::move(*cycle)) : seen;
    }
    seen.horizon = std::max(seen.horizon, *height);
  }
  return seen;
}

}  // namespace pbnobs::detail
