#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "noise/exact/tiling.hpp"
#include "support/prefetch.hpp"

// Nodes flip independently, so the dense matrix of all flips is a Kronecker product of one small
// matrix for each node. It is applied one node at a time, as in a fast Fourier transform: n passes
// of butterflies over 2^n states. The matrix is symmetric, so the same passes serve both
// directions.
//
// A perturbation needs the same matrix without the case that no node flips. Subtracting that case
// afterwards would cancel the small probabilities that matter. So the passes keep two arrays: the
// `source`, of which a known share has not flipped so far, and the probability that has flipped.

namespace pbnobs::detail {

class Flips {
 public:
  /// `odds` has an entry for each field.
  Flips(const Process& process, const Tiling& tiling, std::span<const Odds> odds)
      : tiling_(tiling) {
    const auto& fields = process.fields();
    for (std::size_t f = 0; f < fields.size(); ++f) {
      if (odds[f].move == 0) continue;
      const Stage stage{fields[f], odds[f], unflipped_};
      unflipped_ *= odds[f].keep;
      if (f < tiling.fields) {
        inner_.push_back(stage);
        continue;
      }
      if (outer_.empty() || stage.end() - outer_.back()[0].field.first > most_outer_bits())
        outer_.emplace_back();
      outer_.back().push_back(stage);
    }
  }

  /// The scratch space that `across_tiles` needs.
  [[nodiscard]] static std::size_t scratch_size(const Tiling& tiling) {
    return 2 * panel_size(tiling);
  }
  /// The probability that nothing flips.
  [[nodiscard]] double unflipped() const { return unflipped_; }

  /// Flips the fields that vary within a tile. With a `source`, this must come first.
  template <class Number>
  void within_tile(Number* tile, const Number* source = nullptr) const {
    apply(inner_, 0, tile, source, tiling_.size);
  }

  /// Flips the other fields, whose partners lie far apart. A *panel* is a short run of states from
  /// each of those places, copied together so that one trip to memory serves up to ten bits.
  template <class Number>
  void across_tiles(Workers<Number>& workers, Number* values,
                    const Number* source = nullptr) const {
    for (const std::vector<Stage>& stages : outer_) {
      const std::size_t stride = std::size_t{1} << stages[0].field.first;
      const std::size_t rows = (std::size_t{1} << stages.back().end()) / stride;
      const std::size_t run = std::min(stride, panel_size(tiling_) / rows);
      const auto shift = static_cast<unsigned>(std::countr_zero(stride / run));
      workers.each(tiling_.states() / (rows * run), [&](std::size_t number, Number* panel) {
        const std::size_t first = number * run / stride * stride * rows + number * run % stride;
        Number* const other = source ? panel + rows * run : nullptr;
        copy_runs(values + first, stride, panel, run, rows, run);
        if (source) copy_runs(source + first, stride, other, run, rows, run);
        apply<Number>(stages, shift, panel, other, rows * run);
        copy_runs<Number>(panel, run, values + first, stride, rows, run);
      });
    }
  }

 private:
  struct Stage {
    BitField field;
    Odds odds;
    /// The probability that no earlier stage has flipped.
    double unflipped;

    [[nodiscard]] unsigned end() const { return field.first + field.width; }
  };

  /// Twice a tile, and room for at least one field of any width.
  [[nodiscard]] static std::size_t panel_size(const Tiling& tiling) {
    return std::max<std::size_t>(2 * tiling.size, max_level + 1);
  }
  /// More would leave runs of under four cache lines.
  [[nodiscard]] unsigned most_outer_bits() const { return std::max(tiling_.bits, 7U) - 4; }

  template <class Number>
  static void copy_runs(const Number* from, std::size_t from_stride, Number* to,
                        std::size_t to_stride, std::size_t rows, std::size_t run) {
    // The processor does not foresee so long a stride.
    constexpr std::size_t line = 64 / sizeof(Number), rows_ahead = 4, most_lines = 4;
    const Number* const far = from_stride > to_stride ? from : to;
    const std::size_t far_stride = std::max(from_stride, to_stride);
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t i = 0; i < std::min(run, most_lines * line) && row + rows_ahead < rows;
           i += line)
        prefetch(far + (row + rows_ahead) * far_stride + i);
      std::copy_n(from + row * from_stride, run, to + row * to_stride);
    }
  }

  /// In `values`, each field lies `shift` bits lower than in a state.
  template <class Number>
  void apply(std::span<const Stage> stages, unsigned shift, Number* values, const Number* source,
             std::size_t size) const {
    for (std::size_t s = 0; s < stages.size(); ++s) {
      const auto& [field, odds, unflipped] = stages[s];
      const unsigned bit = field.first - shift;
      if constexpr (has_kernels<Number>) {
        const bool vectors = field.top == 1 && size >= BeliefKernels::least_size;
        if (vectors && source) {
          tiling_.kernels.perturb_bit(values, source, size, bit, odds.keep, odds.move, unflipped);
          continue;
        }
        if (vectors && odds.move <= odds.keep) {
          while (s + 1 < stages.size() && stages[s + 1].field.top == 1 &&
                 stages[s + 1].odds == odds && stages[s + 1].field.first == stages[s].end())
            ++s;
          tiling_.kernels.flip_bits(values, size, bit, stages[s].end() - field.first, odds.keep,
                                    odds.move);
          continue;
        }
      }
      flip_field(stages[s], std::size_t{1} << bit, values, source, size);
    }
  }

  /// The plain loop, for any levels and any kind of number.
  template <class Number>
  static void flip_field(const Stage& stage, std::size_t stride, Number* values,
                         const Number* source, std::size_t size) {
    const Level top = stage.field.top;
    const Number keep = stage.odds.keep, move = stage.odds.move, share = stage.unflipped;
    const std::size_t field_bits = (stride << stage.field.width) - stride;
    std::array<Number, max_level + 1> leaving{}, from_below{};
    for (std::size_t i = 0; i < size; i = (i + 1 + field_bits) & ~field_bits) {
      Number sum = 0;
      for (Level level = 0; level <= top; ++level) {
        const std::size_t state = i + level * stride;
        leaving[level] = source ? values[state] + share * source[state] : values[state];
        from_below[level] = sum;
        sum += leaving[level];
      }
      Number from_above = 0;
      for (Level level = top + 1; level-- > 0;) {
        Number& value = values[i + level * stride];
        value = keep * value + move * (from_below[level] + from_above);
        from_above += leaving[level];
      }
    }
  }

  const Tiling& tiling_;
  std::vector<Stage> inner_;
  std::vector<std::vector<Stage>> outer_;
  double unflipped_ = 1;
};

}  // namespace pbnobs::detail
