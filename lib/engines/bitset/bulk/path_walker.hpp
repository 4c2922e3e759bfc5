#pragma once

#include "engines/bitset/bulk/halfway.hpp"
#include "engines/bitset/bulk/labelled.hpp"
#include "engines/bitset/walks/pair_walker.hpp"

namespace pbnobs::detail {

/// One thread's walks within a search for paths. It follows pairs one by one, and reports to the
/// pass what it sees. It ignores the floor, which is safe: it only sees more paths than it has to.
class PathWalker {
 public:
  PathWalker(const StateSpace& space, Mask sensors, const Budget& budget)
      : ahead_(space, sensors, Direction::forward, budget),
        behind_(space, sensors, Direction::backward, budget) {}

  /// The paths that end in these pairs have `length` pairs.
  void walk(Task& task, Point a, Point b, std::uint64_t length) {
    if (task.stopped()) return;
    PairWalker& walker = task.pass.direction == Direction::forward ? ahead_ : behind_;
    const std::uint64_t before = walker.steps();
    const auto height = walker.height(a, b, task.pass.one_letter() ? longest_orbit_walk : ~0ULL);
    task.spend(cost_of_step * (1 + walker.steps() - before));
    if (!height) return task.end_with(walker.cycle());
    const std::uint64_t reached = length - 1 + *height;
    task.pass.saw(reached);
    if (length <= task.halfway && reached >= task.halfway) halfway.keep(task.pass, length, a, b);
  }

  void walk(Task& task, std::span<const Point> group, std::uint64_t length) {
    if (task.pass.one_letter() && group.size() > largest_orbit_group) task.end_with({});
    for_each_pair(group, [&](Point a, Point b) {
      walk(task, a, b, length);
      return !task.stopped();
    });
  }

  /// The length of the longest path through a pair. There must be no cycle.
  [[nodiscard]] std::uint64_t longest_through(Point a, Point b) {
    return ahead_.height(a, b).value() + behind_.height(a, b).value() - 1;
  }

  HalfwayPairs halfway;

 private:
  /// In steps of a pair in bulk.
  static constexpr std::uint64_t cost_of_step = 8;
  /// With one letter, `follow_orbits` does better on a longer path or a larger group.
  static constexpr std::uint64_t longest_orbit_walk = 4096;
  static constexpr std::size_t largest_orbit_group = 32;

  PairWalker ahead_, behind_;
};

}  // namespace pbnobs::detail
