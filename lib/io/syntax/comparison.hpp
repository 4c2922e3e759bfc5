#pragma once

#include <span>

#include "model/expression.hpp"

namespace pbnobs::detail {

/// One of the six comparisons, by the cases in which it holds.
struct Relation {
  bool less = false, equal = false, greater = false;

  /// The same with its two sides swapped.
  [[nodiscard]] constexpr Relation mirrored() const { return {greater, equal, less}; }
};

/// A level, as the conditions that it is at least 1, at least 2 and so on up to its top.
using Thresholds = std::span<const Expr>;

/// That the level is at least `bound`, which may be any number.
[[nodiscard]] Expr reaches(Thresholds level, double bound);

[[nodiscard]] Expr compare_levels(ExpressionGraph& graph, Thresholds left, Relation relation,
                                  double right);
[[nodiscard]] Expr compare_levels(ExpressionGraph& graph, Thresholds left, Relation relation,
                                  Thresholds right);

}  // namespace pbnobs::detail
