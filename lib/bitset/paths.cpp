#include "bitset/paths.hpp"

#include <algorithm>
#include <bit>
#include <deque>

#include <oneapi/tbb/enumerable_thread_specific.h>
#include <oneapi/tbb/parallel_for.h>

#include "bitset/first_found.hpp"
#include "bitset/groups.hpp"
#include "bitset/pair_walker.hpp"
#include "support/random.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::size_t small_group = 4;
constexpr std::size_t chunk_points = 2048;
constexpr std::uint64_t deepest_split = 64;

struct Pair {
  Point a, b;
};

/// Works through one chunk of groups on one thread.
class Explorer {
 public:
  Explorer(const StateSpace& space, Mask sensors, FirstFound& found, const Budget& budget)
      : space_(space),
        readings_(space, sensors),
        found_(found),
        budget_(budget),
        walker_(space, sensors, budget) {}

  /// `length` is the number of pairs on the paths that lead to these groups, theirs included.
  void explore(const Groups& groups, std::uint64_t length, std::uint64_t rank) {
    rank_ = rank;
    double pairs = 0;
    for (std::size_t g = 0; g < groups.size(); ++g) {
      pairs += static_cast<double>(groups[g].size()) * static_cast<double>(groups[g].size());
    }
    allowance_ = 4 * pairs * static_cast<double>(space_.letters().size());
    if (space_.hidden() || !descend(groups, length, 0)) walk(groups, length);
  }

  std::uint64_t longest = 0;

 private:
  [[nodiscard]] bool stopped() const { return found_.beaten(rank_); }

  void walk(Point a, Point b, std::uint64_t length) {
    if (stopped()) return;
    if (const auto height = walker_.height(a, b)) {
      longest = std::max(longest, length - 1 + *height);
    } else {
      found_.offer(rank_, *walker_.cycle());
    }
  }

  void walk(const Groups& groups, std::uint64_t length) {
    for (std::size_t g = 0; g < groups.size(); ++g) {
      const auto group = groups[g];
      for (std::size_t i = 0; i < group.size() && !stopped(); ++i) {
        for (std::size_t j = 0; j < i; ++j) walk(group[j], group[i], length);
      }
    }
  }

  bool descend(const Groups& groups, std::uint64_t length, std::size_t level) {
    if (groups.size() == 0 || stopped()) return true;
    longest = std::max(longest, length);
    if (level == deepest_split) {
      walk(groups, length);
      return true;
    }
    pairs_.clear();
    for (std::size_t g = 0; g < groups.size(); ++g) {
      const auto group = groups[g];
      if (group.size() > small_group) continue;
      for (std::size_t i = 0; i < group.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) pairs_.push_back({group[j], group[i]});
      }
    }
    sweep(length);
    if (levels_.size() == level) levels_.emplace_back();
    Groups& next = levels_[level];
    for (std::uint32_t letter = 0; letter < space_.letters().size(); ++letter) {
      if ((allowance_ -= static_cast<double>(groups.points.size())) < 0) return false;
      next.clear();
      for (std::size_t g = 0; g < groups.size(); ++g) {
        if (groups[g].size() <= small_group) continue;
        advance(groups[g], space_, letter, readings_, scratch_, next, budget_);
      }
      if (!descend(next, length + 1, level + 1)) return false;
    }
    return true;
  }

  void sweep(std::uint64_t length) {
    double tolerated = static_cast<double>(pairs_.size()) + 16;
    const Mask nodes = space_.all_nodes();
    while (!pairs_.empty() && static_cast<double>(pairs_.size()) < (tolerated *= 0.9) * 1.3) {
      survivors_.resize(pairs_.size() * space_.letters().size());
      std::size_t count = 0;
      for (const Letter& letter : space_.letters()) {
        const Point* const next = letter.next.data();
        for (const Pair pair : pairs_) {
          const Pair image{next[pair.a & nodes], next[pair.b & nodes]};
          survivors_[count] = image;
          count += static_cast<unsigned>(image.a != image.b) &
                   static_cast<unsigned>(readings_.alike(image.a, image.b));
        }
      }
      survivors_.resize(count);
      std::swap(pairs_, survivors_);
      if (count > 0) longest = std::max(longest, ++length);
    }
    for (const Pair pair : pairs_) walk(pair.a, pair.b, length);
  }

  const StateSpace& space_;
  Readings readings_;
  FirstFound& found_;
  const Budget& budget_;
  PairWalker walker_;
  std::uint64_t rank_ = 0;
  double allowance_ = 0;
  std::deque<Groups> levels_;
  std::vector<Point> scratch_;
  std::vector<Pair> pairs_, survivors_;
};

/// A range of task ranks, to be shared out among subtasks.
struct Ranks {
  std::uint64_t first = 0;
  std::uint64_t count = std::uint64_t{1} << 63U;

  [[nodiscard]] Ranks share(std::size_t i, std::size_t of) const {
    return {first + i * (count / of), count / of};
  }
};

class PathSearch {
 public:
  PathSearch(const StateSpace& space, Mask sensors, const Budget& budget)
      : space_(space),
        sensors_(sensors),
        budget_(budget),
        explorers_([this] { return Explorer(space_, sensors_, found_, budget_); }) {}

  Outcome run() {
    const InitialGroups initial(space_, sensors_);
    tbb::parallel_for(std::size_t{0}, initial.slices(), [&](std::size_t slice) {
      const Ranks ranks = Ranks{}.share(slice, initial.slices());
      if (!found_.beaten(ranks.first)) spread(initial.slice(slice, budget_), 1, ranks);
    });
    Outcome outcome{found_.take()};
    for (const Explorer& explorer : explorers_) {
      outcome.horizon = std::max(outcome.horizon, explorer.longest);
    }
    return outcome;
  }

 private:
  void spread(const Groups& groups, std::uint64_t length, Ranks ranks) {
    const std::size_t letters = space_.letters().size();
    if (groups.points.size() <= chunk_points || space_.hidden() || length > deepest_split ||
        ranks.count < std::max(groups.size(), letters)) {
      return explorers_.local().explore(groups, length, ranks.first);
    }
    if (groups.size() == 1) {
      explorers_.local().longest = std::max(explorers_.local().longest, length);
      return tbb::parallel_for(std::size_t{0}, letters, [&](std::size_t letter) {
        const Ranks share = ranks.share(letter, letters);
        if (found_.beaten(share.first)) return;
        Groups next;
        {
          std::vector<Point> scratch;
          advance(groups[0], space_, static_cast<std::uint32_t>(letter), Readings(space_, sensors_),
                  scratch, next, budget_);
        }
        spread(next, length + 1, share);
      });
    }
    std::vector<std::size_t> cuts{0};
    for (std::size_t g = 0, points = 0; g < groups.size(); ++g) {
      if (g > 0 && points + groups[g].size() > chunk_points) {
        cuts.push_back(g);
        points = 0;
      }
      points += groups[g].size();
    }
    cuts.push_back(groups.size());
    tbb::parallel_for(std::size_t{1}, cuts.size(), [&](std::size_t c) {
      const Ranks share = ranks.share(c - 1, cuts.size() - 1);
      if (found_.beaten(share.first)) return;
      Groups chunk;
      for (std::size_t g = cuts[c - 1]; g < cuts[c]; ++g) chunk.add(groups[g]);
      spread(chunk, length, share);
    });
  }

  const StateSpace& space_;
  Mask sensors_;
  const Budget& budget_;
  FirstFound found_;
  tbb::enumerable_thread_specific<Explorer> explorers_;
};

}  // namespace

Outcome follow_all_paths(const StateSpace& space, Mask sensors, const Budget& budget) {
  return PathSearch(space, sensors, budget).run();
}

std::optional<Run> probe_for_cycle(const StateSpace& space, Mask sensors, std::uint64_t steps,
                                   const Budget& budget) {
  std::vector<Mask> flips;
  for (Mask left = space.all_nodes() & ~sensors; left != 0; left &= left - 1) {
    flips.push_back(left & (0U - left));
  }
  if (flips.empty()) return {};
  const Readings readings(space, sensors);
  PairWalker walker(space, sensors, budget);
  Random random(sensors);
  for (std::uint64_t tries = 0; tries + walker.steps() < steps; ++tries) {
    const Mask x = static_cast<Mask>(random.word()) & space.all_nodes();
    const Mask flip = flips[tries % flips.size()];
    const Mask second = random.bit() ? flips[random.below(flips.size())] : 0;
    const Point a = space.point(x);
    const Point b = space.point(x ^ (flip | second));
    if (!readings.alike(a, b) || walker.height(a, b, steps - walker.steps())) continue;
    return walker.cycle();
  }
  return {};
}

}  // namespace pbnobs::detail
