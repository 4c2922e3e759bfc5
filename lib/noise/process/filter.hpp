#pragma once

#include <cstddef>
#include <limits>
#include <span>

#include "noise/process/process.hpp"

namespace pbnobs::detail {

inline constexpr double log_of_zero = -std::numeric_limits<double>::infinity();

/// A way to carry a *belief*, the distribution of the state given the rows so far, along a series.
/// A belief may be large, so the filter keeps each in a numbered slot, and the caller decides how
/// many slots there are. A row of `probabilities` is laid out as in a `ProbabilityTable`.
class Filter {
 public:
  virtual ~Filter() = default;

  /// The memory that each slot takes once it is used, and that the filter will take beside them.
  [[nodiscard]] virtual double slot_bytes() const = 0;
  [[nodiscard]] virtual double working_bytes() const = 0;

  /// Puts the belief at `row` in the slot `to`. Another slot, `from`, has the belief at the row
  /// before, if there is one; that row's switching must be possible. It fills `probabilities`
  /// unless that is empty, and gives the logarithm of the row's probability given the earlier ones.
  /// The same call always gives the same belief.
  virtual double advance(const Series& series, std::size_t row, std::size_t from, std::size_t to,
                         std::span<double> probabilities) = 0;

  /// Gives the probabilities at `row` given all rows. Call it for each row from the last to the
  /// first, with a `slot` that has that row's belief and a `spare` one that it may overwrite.
  virtual void retreat(const Series& series, std::size_t row, std::size_t slot, std::size_t spare,
                       std::span<double> probabilities) = 0;

  /// Call it after the way back. If it is true, the filter has learnt something, and a second
  /// journey there and back will improve the smoothed probabilities.
  virtual bool refine() { return false; }

  /// How many independent draws the result of the last call is worth.
  [[nodiscard]] virtual double effective_size() const {
    return std::numeric_limits<double>::infinity();
  }
};

}  // namespace pbnobs::detail
