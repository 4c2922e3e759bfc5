#pragma once

#include <cstddef>
#include <type_traits>

#include "noise/exact/kernels.hpp"
#include "noise/process/process.hpp"
#include "support/budget.hpp"
#include "support/large_array.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {

/// The tests change these, so that small networks take the paths of large ones.
struct ExactTuning {
  /// From 4 to 15. A tile of 2^14 doubles and two more like it fit the second-level cache.
  unsigned tile_bits = 14;
  /// A sparse matrix is worth keeping while it fits the last-level cache.
  double most_listed_transitions = 0x1p21;
  const BeliefKernels* kernels = usable_belief_kernels().front();
};

/// Cuts the states into *tiles*, which share their upper bits. A thread takes a tile through as
/// many stages as it can while the tile is in its cache. Sums over tiles are taken in the tiles'
/// order, so no result depends on the number of threads.
struct Tiling {
  Tiling(const Process& process, const ExactTuning& tuning) : kernels(*tuning.kernels) {
    for (const BitField& field : process.fields()) {
      if (field.first + field.width > tuning.tile_bits) break;
      bits += field.width;
      ++fields;
    }
    size = std::size_t{1} << bits;
    count = std::size_t{1} << (process.bits() - bits);
  }

  [[nodiscard]] std::size_t states() const { return size * count; }

  /// The bits and the fields that vary within a tile.
  unsigned bits = 0;
  std::size_t fields = 0;
  /// The states in a tile, and the tiles.
  std::size_t size = 1, count = 1;
  const BeliefKernels& kernels;
};

/// Whether the `BeliefKernels` take arrays of this type at all.
template <class Number>
inline constexpr bool has_kernels = std::is_same_v<Number, double>;

/// Runs parallel loops whose bodies each get scratch space.
template <class Number>
class Workers {
 public:
  Workers(std::size_t scratch_size, const Budget& budget)
      : budget_(budget), scratch_([scratch_size] { return LargeArray<Number>(scratch_size); }) {}

  /// Calls `body(i, scratch)` for each i below `count`.
  template <class Body>
  void each(std::size_t count, const Body& body) {
    const auto range = [&](std::size_t begin, std::size_t end) {
      Number* const scratch = scratch_.local().data();
      for (std::size_t i = begin; i < end; ++i) {
        budget_.check();
        body(i, scratch);
      }
    };
    count == 1 ? range(0, 1) : parallel_ranges(count, std::cref(range));
  }
  [[nodiscard]] const Budget& budget() const { return budget_; }

 private:
  const Budget& budget_;
  PerThread<LargeArray<Number>> scratch_;
};

}  // namespace pbnobs::detail
