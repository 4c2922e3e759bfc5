#pragma once

#include <cstddef>

#include "noise/exact/tiling.hpp"
#include "noise/process/process.hpp"

namespace pbnobs::detail {

/// One application of the rules to an array with a number for each state. Going forward, each
/// state's number is shared out among its successors. Going backward, each state gets the mean of
/// its successors' numbers.
template <class Number>
struct RuleStep {
  const RuleOdds& odds;
  const Number* from;
  Number* to;
  /// The result is multiplied by `factor`, and is either added to `to` or takes its place.
  double factor;
  bool adds;
  Workers<Number>& workers;
};

}  // namespace pbnobs::detail
