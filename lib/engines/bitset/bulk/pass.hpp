#pragma once

#include <algorithm>
#include <atomic>
#include <cassert>
#include <cstdint>

#include "engines/bitset/bulk/kernels.hpp"
#include "engines/bitset/space/first_found.hpp"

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
  const Kernels& kernels;
  Mask sensors;
  Direction direction;
  const Budget& budget;
  /// Of all paths seen, in this pass or before.
  std::atomic<std::uint64_t>& longest;
  /// How many more halfway pairs may be kept. Below 0, some were lost, and no more are kept.
  std::atomic<std::int64_t> room = -1;
  FirstFound cycle{};
  /// The steps of a point or a pair that it has taken, and how many it may take.
  std::atomic<std::uint64_t> spent = 0, allowance = 0;

  /// The bulk steps that this many pairs are worth: about what a walk from each of them would cost.
  /// Bulk steps try every word, and the words may multiply faster than the pairs are told apart. So
  /// past this a task, or the whole pass, goes on by walks, which remember the pairs they have
  /// seen.
  [[nodiscard]] std::uint64_t worth_of(double pairs) const {
    constexpr double steps_per_pair_and_letter = 6;
    constexpr double free_steps = 0x1p16;  // too few to be worth a change of method
    const auto letters = static_cast<double>(space.letters().size());
    return static_cast<std::uint64_t>(
        std::min(0x1p62, free_steps + steps_per_pair_and_letter * pairs * letters));
  }
  void spend(std::uint64_t steps) {
    if ((spent += steps) > allowance && !one_letter()) cycle.give_up(0);
  }

  [[nodiscard]] bool one_letter() const { return space.letters().size() == 1; }
  void saw(std::uint64_t length) { raise_to(longest, length); }
  /// Any path that is longer than `longest` has at least this length on one side of its least step.
  [[nodiscard]] std::uint64_t halfway() const {
    return longest.load(std::memory_order_relaxed) / 2 + 2;
  }
  [[nodiscard]] bool take_room(std::size_t pairs) {
    return room.load(std::memory_order_relaxed) >= 0 &&
           (room -= static_cast<std::int64_t>(pairs)) >= 0;
  }

  [[nodiscard]] Visible readings() const { return {space, sensors}; }
  [[nodiscard]] Step step(std::uint32_t letter, Direction way, Floor floor) const {
    assert(letter >= floor.letter && (way == Direction::forward || space.reversible()));
    const Point least = letter == floor.letter ? floor.readings : 0;
    const bool forward = way == Direction::forward;
    return {space.table(letter, way), space.all_nodes(), readings().bits(), forward ? 0 : least,
            forward ? least : 0};
  }
  /// Appends the distinct look-alike images of `pairs`, from `first_row` on, under every letter.
  void step_pairs(const Pairs& pairs, std::size_t first_row, Direction way, Floor floor,
                  Pairs& out) const {
    budget.check();
    const std::size_t first = out.size;
    for (auto letter = floor.letter; letter < space.letters().size(); ++letter) {
      kernels.step_pairs(pairs, first_row, step(letter, way, floor), out);
    }
    if (readings().wide() == nullptr) return;
    for (std::size_t i = first, last = std::exchange(out.size, first); i < last; ++i) {
      if (readings().alike(out.first()[i], out.second()[i]))
        out.push(out.first()[i], out.second()[i]);
    }
  }
};

/// One thread's piece of a pass.
struct Task {
  Pass& pass;
  std::uint64_t rank;
  std::uint64_t halfway = pass.halfway();
  std::uint64_t spent = 0, reported = 0;

  ~Task() { pass.spend(spent - reported); }

  [[nodiscard]] bool stopped() const { return pass.cycle.beaten(rank); }
  void spend(std::uint64_t steps) {
    constexpr std::uint64_t steps_per_report = 1U << 16U;  // since the pass's count is shared
    if ((spent += steps) > reported + steps_per_report)
      pass.spend(spent - std::exchange(reported, spent));
  }
  /// Ends the pass with this cycle. If there is none, the pass gives up undecided.
  void end_with(std::optional<PairRun> cycle) const {
    cycle ? pass.cycle.offer(rank, std::move(*cycle)) : pass.cycle.give_up(rank);
  }
};

}  // namespace pbnobs::detail
