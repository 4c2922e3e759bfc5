#include "engines/bitset/searches/targets.hpp"

#include "engines/bitset/bulk/pass.hpp"
#include "engines/bitset/space/groups.hpp"
#include "support/paced.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// Groups of up to this many are cheaper to walk as pairs, and from this many worth sharing out.
constexpr std::size_t largest_walked_group = 4, least_shared_group = 2048;
/// A group that is still wrong this far on most likely holds an obstruction, which a walk finds.
constexpr std::uint64_t deepest_group = 32;

/// A state of a wrong pair, its `origin`, and where it is `now`, some steps later or earlier. All
/// the way it has looked like the other members of its group.
struct Member {
  std::uint64_t readings;
  Point now, origin;
};
using Group = std::span<const Member>;

/// Splits groups along words, for as long as their origins differ on a target.
class GroupDescent {
 public:
  GroupDescent(const Neighbours& neighbours, Mask targets, Mask sensors, const Budget& budget)
      : neighbours_(neighbours),
        space_(neighbours.space),
        targets_(targets),
        sensors_(sensors),
        budget_(budget) {}

  Outcome run() {
    const InitialGroups initial(space_, sensors_);
    parallel_for(initial.slices(), [&](std::size_t slice) {
      if (found_.beaten(0)) return;
      const Groups groups = initial.slice(slice, budget_);
      parallel_for(groups.size(), [&](std::size_t g) {
        std::vector<Member> members;
        for (const Point point : groups[g])
          grow(members, budget_, "a look-alike group").push_back({0, point, point});
        // As for all paths: groups may cost as much as a walk from each of their pairs would.
        // Copies that switch on their own do not move as a group at all.
        const std::size_t worth = space_.hidden() ? 0 : members.size() * members.size() / 2;
        std::atomic<std::int64_t> allowance = static_cast<std::int64_t>(worth);
        descend(members, 1, allowance, walkers_.local());
      });
    });
    auto run = found_.take();
    return run ? Outcome::refuted(std::move(*run)) : Outcome::proved(longest_);
  }

 private:
  [[nodiscard]] bool wrong(const Member& a, const Member& b) const {
    return ((a.origin ^ b.origin) & targets_) != 0;
  }

  /// The paths that end in the group have `length` pairs. `walker` is this thread's.
  void descend(Group group, std::uint64_t length, std::atomic<std::int64_t>& allowance,
               TargetWalker& walker) {
    if (found_.beaten(0) ||
        std::ranges::none_of(group, [&](const Member& m) { return wrong(m, group[0]); }))
      return;
    budget_.check();
    raise_to(longest_, length);
    if (group.size() <= largest_walked_group || length > deepest_group ||
        (allowance -= std::ssize(group)) < 0) {
      return walk(group, length, walker);
    }
    const auto letters = static_cast<std::uint32_t>(space_.letters().size());
    if (group.size() >= least_shared_group) {
      return parallel_tasks(letters, [&](std::size_t letter) {
        step(group, static_cast<std::uint32_t>(letter), length, allowance, walkers_.local());
      });
    }
    for (std::uint32_t letter = 0; letter < letters; ++letter)
      step(group, letter, length, allowance, walker);
  }

  void step(Group group, std::uint32_t letter, std::uint64_t length,
            std::atomic<std::int64_t>& allowance, TargetWalker& walker) {
    const Visible visible(space_, sensors_);
    std::vector<Member> next;
    next.reserve(group.size());
    for (const Member& member : group) {
      budget_.check();
      for (const Point point : neighbours_(letter, member.now))
        next.push_back({visible.key(point), point, member.origin});
    }
    sort_within(next, budget_, [](const Member& a, const Member& b) {
      return std::pair(a.readings, a.now) < std::pair(b.readings, b.now);
    });
    // Points that have merged count once, unless they came from a wrong pair.
    const auto merged = [&](const Member& a, const Member& b) {
      if (a.now == b.now && wrong(a, b)) report(a, b);
      return a.now == b.now;
    };
    next.erase(std::unique(next.begin(), next.end(), merged), next.end());
    for (auto first = next.begin(), last = first; first != next.end(); first = last) {
      while (last != next.end() && last->readings == first->readings) ++last;
      if (last - first > 1) descend({first, last}, length + 1, allowance, walker);
    }
  }

  void walk(Group group, std::uint64_t length, TargetWalker& walker) {
    const auto walk_row = [&](std::size_t i, TargetWalker& own) {
      budget_.check();
      for (std::size_t j = 0; j < i && !found_.beaten(0); ++j) {
        if (!wrong(group[i], group[j])) continue;
        const auto height = own.height(group[i].now, group[j].now);
        height ? raise_to(longest_, length - 1 + *height) : report(group[i], group[j]);
      }
    };
    if (group.size() >= least_shared_group)
      return parallel_for(group.size(), [&](std::size_t i) { walk_row(i, walkers_.local()); });
    for (std::size_t i = 1; i < group.size(); ++i) walk_row(i, walker);
  }

  /// An endless path leads from the origins of these two, and a walk from there gives it whole.
  void report(const Member& a, const Member& b) {
    if (found_.beaten(0)) return;
    TargetWalker walker(neighbours_, sensors_, budget_);
    walker.height(a.origin, b.origin);
    found_.offer(0, walker.obstruction().value());
  }

  const Neighbours& neighbours_;
  const StateSpace& space_;
  Mask targets_, sensors_;
  const Budget& budget_;
  PerThread<TargetWalker> walkers_{[this] { return TargetWalker(neighbours_, sensors_, budget_); }};
  FirstFound found_;
  std::atomic<std::uint64_t> longest_ = 0;
};

}  // namespace

Outcome TargetSearch::run(Mask sensors) const {
  if ((targets_ & ~sensors) == 0) return Outcome::proved(0);
  auto timer = space_.statistics.time("bitset/targets");
  Outcome outcome = GroupDescent(neighbours_, targets_, sensors, budget_).run();
  timer.found(outcome.obstruction.has_value());
  return outcome;
}

Outcome TargetSearch::sample(Mask sensors, std::uint64_t steps) const {
  const auto timer = space_.statistics.time("bitset/sampling");
  const auto targets = members(NodeSet(StateSpace::most_nodes, targets_ & ~sensors));
  const auto unread = members(NodeSet(StateSpace::most_nodes, space_.all_nodes() & ~sensors));
  TargetWalker walker(neighbours_, sensors, budget_);
  Random random(sensors);
  for (std::uint64_t tries = 0; !targets.empty() && tries + walker.steps() < steps; ++tries) {
    const Mask x = static_cast<Mask>(random.word()) & space_.all_nodes();
    const Mask second = random.bit() ? Mask{1} << unread[random.below(unread.size())] : 0;
    const Point a = space_.point(x);
    const Point b = space_.point(x ^ (Mask{1} << targets[tries % targets.size()] | second));
    if (!Visible(space_, sensors).alike(a, b) || walker.height(a, b, sampled_walk_patience * steps))
      continue;
    auto run = walker.obstruction();
    return run ? Outcome::refuted(std::move(*run)) : Outcome{Decision::undecided};
  }
  return {};
}

std::optional<PairRun> TargetSearch::from_wrong_pair(PairRun cycle) const {
  if ((cycle.nodes & targets_) == 0) return {};
  std::size_t turn = 0;
  for (; ((cycle.first ^ cycle.second) & targets_) == 0; turn = (turn + 1) % cycle.moves.size()) {
    cycle.first = space_.next(cycle.moves[turn].first, cycle.first) & space_.all_nodes();
    cycle.second = space_.next(cycle.moves[turn].second, cycle.second) & space_.all_nodes();
  }
  std::rotate(cycle.moves.begin(), cycle.moves.begin() + static_cast<std::ptrdiff_t>(turn),
              cycle.moves.end());
  return cycle;
}

}  // namespace pbnobs::detail
