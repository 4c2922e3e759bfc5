#pragma once

#include <atomic>
#include <cassert>
#include <cstdint>

#include "bitset/first_found.hpp"
#include "bitset/kernels.hpp"

namespace pbnobs::detail {

/// The steps that a path may take. Steps are ordered by their letter, and then by the readings
/// that they lead to (going forward in time); those below this one are barred.
struct Floor {
  std::uint32_t letter = 0;
  Point readings = 0;
};

inline void raise_to(std::atomic<std::uint64_t>& maximum, std::uint64_t value) {
  auto known = maximum.load(std::memory_order_relaxed);
  while (known < value && !maximum.compare_exchange_weak(known, value)) {
  }
}

/// What the threads of one pass over the paths share. A path's *length* is its number of pairs.
struct Pass {
  const StateSpace& space;
  Mask sensors;
  Direction direction;
  const Budget& budget;
  /// Of all paths seen, in this pass or before.
  std::atomic<std::uint64_t>& longest;
  /// How many more halfway pairs may be kept. Below 0, the lists are incomplete and end.
  std::atomic<std::int64_t> room = -1;
  /// One without moves says that the pass gave up, since groups do not pay.
  FirstFound cycle{};
  /// The steps of a point or a pair that it has taken, and how many it may take.
  std::atomic<std::uint64_t> spent = 0, allowance = 0;

  void saw(std::uint64_t length) { raise_to(longest, length); }
  void spend(std::uint64_t steps) {
    if ((spent += steps) > allowance) cycle.offer(0, PairRun{});
  }
  /// A path longer than `longest` has this length on one side of its least step.
  [[nodiscard]] std::uint64_t halfway() const {
    return longest.load(std::memory_order_relaxed) / 2 + 2;
  }
  [[nodiscard]] Visible readings() const { return {space, sensors}; }
  /// For a letter that is not below the floor's.
  [[nodiscard]] Step step(std::uint32_t letter, Direction way, Floor floor) const {
    assert(letter >= floor.letter && (way == Direction::forward || space.reversible()));
    const Point least = letter == floor.letter ? floor.readings : 0;
    const bool forward = way == Direction::forward;
    return {space.table(letter, way), space.all_nodes(), readings().bits(), forward ? 0 : least,
            forward ? least : 0};
  }
};

}  // namespace pbnobs::detail
