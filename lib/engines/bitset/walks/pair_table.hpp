#pragma once

#include <algorithm>
#include <atomic>
#include <cassert>
#include <cstdint>
#include <optional>
#include <vector>

#include "engines/bitset/space/groups.hpp"

namespace pbnobs::detail {

/// A number for every look-alike pair, 0 at first. Threads may share it.
class PairTable {
 public:
  /// For the groups of all slices; nothing, if the table is not worth its memory.
  [[nodiscard]] static std::optional<PairTable> make(const StateSpace& space,
                                                     const std::vector<Groups>& slices,
                                                     const Budget& budget);

  /// The points must be distinct and look-alike.
  [[nodiscard]] std::atomic_ref<std::uint32_t> at(Point a, Point b) {
    const Place first = places_[a & nodes_];
    const Place second = places_[b & nodes_];
    assert(first.column != second.column);
    return std::atomic_ref(
        numbers_[std::max(first.row, second.row) + std::min(first.column, second.column)]);
  }

 private:
  /// The pairs of a group form a triangle, with a row for each point and its predecessors.
  struct Place {
    std::uint32_t row, column;
  };

  Mask nodes_ = 0;
  std::vector<Place> places_;
  WordTable numbers_;
};

}  // namespace pbnobs::detail
