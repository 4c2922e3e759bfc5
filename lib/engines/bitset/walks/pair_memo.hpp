#pragma once

#include <algorithm>
#include <vector>

#include "engines/bitset/space/state_space.hpp"
#include "support/hash_index.hpp"

namespace pbnobs::detail {

/// The same for a pair and its mirror image.
[[nodiscard]] inline std::uint64_t pair_key(Point a, Point b) {
  return std::uint64_t{std::max(a, b)} << 32U | std::min(a, b);
}

/// The move that a depth-first search tries in this place, from this pair. Each pair starts at a
/// move of its own, chosen by a hash. Always starting at the same one would follow a permutation of
/// the N pairs, whose cycles have about N steps, while a random map closes after about √N.
[[nodiscard]] inline Move nth_move(const StateSpace& space, Point a, Point b,
                                   std::uint32_t number) {
  const auto& moves = space.moves();
  const std::size_t move =
      number + ((pair_key(a, b) * 0x9e3779b97f4a7c15ULL >> 32U) * moves.size() >> 32U);
  return moves[move < moves.size() ? move : move - moves.size()];
}

/// The longest paths of the pairs that were dear to work out.
class PairMemo {
 public:
  /// A pair that took fewer moves than this is quicker to work out again than to fetch from memory.
  static constexpr std::uint32_t work_worth_remembering = 32;

  /// 0 if it is not remembered.
  [[nodiscard]] std::uint64_t height(Point a, Point b) {
    const std::uint32_t number = slot(pair_key(a, b));
    return number == HashIndex::none ? 0 : entries_[number].height;
  }

  void remember(Point a, Point b, std::uint64_t height, const Budget& budget) {
    if (entries_.size() >= index_.room()) {
      budget.require(static_cast<double>(3 * entries_.size() * sizeof(Entry)),
                     "the search over pairs");
      index_.rebuild(entries_.size(), [&](std::uint32_t i) {
        budget.check();
        return entries_[i].key;
      });
    }
    entries_.push_back({pair_key(a, b), height});
    slot(entries_.back().key) = static_cast<std::uint32_t>(entries_.size() - 1);
  }

 private:
  struct Entry {
    std::uint64_t key, height;
  };

  std::uint32_t& slot(std::uint64_t key) {
    return index_.slot(key, [&](std::uint32_t i) { return entries_[i].key == key; });
  }

  std::vector<Entry> entries_;
  HashIndex index_;
};

}  // namespace pbnobs::detail
