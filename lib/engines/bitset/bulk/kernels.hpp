#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "engines/bitset/space/state_space.hpp"

// The inner loops of the search for paths, in the widest vectors that the processor has. None
// branches on a single point, since a group or a pair lives or dies at random.

namespace pbnobs::detail {

/// Two arrays of one length, with room for a whole vector before them and after.
class Columns {
 public:
  static constexpr std::size_t margin = 32;

  /// Keeps the contents.
  void reserve(std::size_t rows) {
    if (first_.size() >= rows + 2 * margin) return;
    first_.resize(rows + rows / 2 + 2 * margin);
    second_.resize(first_.size());
  }
  void push(std::uint32_t a, std::uint32_t b) {
    reserve(size + 1);
    first()[size] = a;
    second()[size++] = b;
  }
  void append(const Columns& more) {
    reserve(size + more.size);
    std::copy_n(more.first(), more.size, first() + size);
    std::copy_n(more.second(), more.size, second() + size);
    size += more.size;
  }
  [[nodiscard]] std::uint32_t* first() { return first_.data() + margin; }
  [[nodiscard]] std::uint32_t* second() { return second_.data() + margin; }
  [[nodiscard]] const std::uint32_t* first() const { return first_.data() + margin; }
  [[nodiscard]] const std::uint32_t* second() const { return second_.data() + margin; }

  std::size_t size = 0;

 private:
  std::vector<std::uint32_t> first_ = std::vector<std::uint32_t>(2 * margin);
  std::vector<std::uint32_t> second_ = first_;
};

/// Look-alike pairs: a point in each column.
using Pairs = Columns;

/// Groups: a point, and the label of its group. The rows of a group are adjacent.
struct Labelled : Columns {
  Labelled() = default;  // GCC 12 frees the base of an aggregate twice if a later allocation fails
  static constexpr std::uint64_t most_labels = std::uint64_t{1} << 31U;
  /// Every label is below this.
  std::uint64_t labels = 1;
};

/// Groups of up to this many points are cheaper to follow as pairs.
constexpr std::size_t small_group = 6;

/// One letter, in one direction.
struct Step {
  const Point* table;
  Mask nodes;
  Point reading_bits;
  /// The least readings allowed before the step, and after it.
  Point least_before, least_after;
};

/// The loops for one instruction set.
struct Kernels {
  /// Appends the images of `pairs`, from `first_row` on, that are allowed, distinct and agree on
  /// the reading bits.
  void (*step_pairs)(const Pairs& pairs, std::size_t first_row, Step step, Pairs& out);
  /// Appends the allowed images of `groups`, with `offset` added to their labels.
  void (*step_groups)(const Labelled& groups, Step step, std::uint32_t offset, Labelled& out);
  /// The bits in which some two neighbours of one group differ.
  Point (*varying_bits)(const Labelled& groups);
  /// Splits every group by one bit of its points, which doubles `labels`.
  void (*split_by_bit)(Labelled& groups, Point bit, Columns& scratch);
  /// Replaces `large` by the groups above `small_group`, and appends the others' pairs to `pairs`.
  void (*sort_out)(Labelled& groups, Labelled& large, Pairs& pairs);
};

/// Those that this processor can run, fastest first. The last runs on any.
[[nodiscard]] std::vector<const Kernels*> usable_kernels();

}  // namespace pbnobs::detail
