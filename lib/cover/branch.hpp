#pragma once

#include <optional>
#include <vector>

#include "cover/matrix.hpp"

namespace pbnobs::detail {

/// A cheapest cover, if one costs at most `limit`, by branch and bound.
[[nodiscard]] std::optional<Choice> cheapest_cover(const CoverMatrix& matrix, Cost limit);

/// The first `most` optimal covers in lexicographic order, given any one of them.
[[nodiscard]] std::vector<Cover> first_optimal_covers(const CoverMatrix& matrix, const Cover& known,
                                                      std::size_t most);

/// The same, given a set of columns that has the optimal cost, and that no optimal cover precedes.
[[nodiscard]] std::vector<Cover> optimal_covers_from(const CoverMatrix& matrix, const Cover& start,
                                                     std::size_t most);

/// The first `most` unions of one cover from each list. The lists are in lexicographic order,
/// and have no element in common.
[[nodiscard]] std::vector<Cover> first_unions(const std::vector<Cover>& a,
                                              const std::vector<Cover>& b, std::size_t most,
                                              const Budget& budget);

}  // namespace pbnobs::detail
