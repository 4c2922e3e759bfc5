#pragma once

#include <vector>

#include "cover/cover.hpp"

// Exact search for a connected cover problem in which some sets demand several elements.

namespace pbnobs::detail {

/// One optimal cover. `known` is any cover.
[[nodiscard]] Cover cheapest_multicover(const CoverProblem& problem, const Cover& known,
                                        const Budget& budget);

/// The first `most` optimal covers, in the order of `precedes`. `optimal` is any one of them.
[[nodiscard]] std::vector<Cover> first_multicovers(const CoverProblem& problem,
                                                   const Cover& optimal, std::size_t most,
                                                   const Budget& budget);

}  // namespace pbnobs::detail
