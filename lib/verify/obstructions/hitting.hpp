#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "support/budget.hpp"

namespace pbnobs::detail::audit {

struct Optimum {
  Cost cost = 0;
  /// The hitting sets of that cost, counted up to a cap. 0 if there is none within the ceiling.
  std::size_t count = 0;
};

/// The cheapest sets of elements that meet each of `sets`, among those that cost at most
/// `ceiling`. The sets are ascending and the costs positive; `cap` is at least 1.
[[nodiscard]] Optimum cheapest_hitting_sets(const std::vector<std::vector<std::uint32_t>>& sets,
                                            const std::vector<Cost>& costs, Cost ceiling,
                                            std::size_t cap, const Budget& budget);

}  // namespace pbnobs::detail::audit
