#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "support/budget.hpp"

namespace pbnobs::detail::audit {

struct Optimum {
  /// Whether there is a hitting set within the ceiling.
  enum class Outcome { undecided, none, found } outcome{};
  Cost cost = 0;
  /// The hitting sets of that cost, counted up to the cap.
  std::size_t count = 0;
};

/// The cheapest sets of elements that meet each of `sets` this many `times`, among those that cost
/// at most `ceiling`. The sets are ascending and the costs positive; `cap` is at least 1.
[[nodiscard]] Optimum cheapest_hitting_sets(const std::vector<std::vector<std::uint32_t>>& sets,
                                            const std::vector<Cost>& costs, Cost ceiling,
                                            std::size_t cap, const Budget& budget,
                                            std::size_t times = 1);

}  // namespace pbnobs::detail::audit
