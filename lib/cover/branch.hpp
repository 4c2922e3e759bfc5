#pragma once

#include <optional>
#include <vector>

#include "cover/matrix.hpp"

namespace pbnobs::detail {

/// Branch and bound on one `CoverMatrix`.
class CoverSearch {
 public:
  explicit CoverSearch(const CoverMatrix& matrix);

  /// A cheapest cover of `part`, if one costs at most `limit`.
  [[nodiscard]] std::optional<Choice> cheapest(Submatrix part, Cost limit);

  /// The first `most` optimal covers of `part` in lexicographic order, given any one of them.
  [[nodiscard]] std::vector<Cover> all_optimal(Submatrix part, const Cover& known,
                                               std::size_t most);

 private:
  std::optional<Choice> cheapest_connected(Submatrix part, Cost limit);
  std::vector<Cover> all_optimal_connected(const Submatrix& part, const Cover& known,
                                           std::size_t most);

  const CoverMatrix& matrix_;
  std::vector<double> prices_;
  bool priced_ = false;
};

/// The first `most` unions of one cover from each list. The lists are in lexicographic order,
/// and have no element in common.
[[nodiscard]] std::vector<Cover> first_unions(const std::vector<Cover>& a,
                                              const std::vector<Cover>& b, std::size_t most);

}  // namespace pbnobs::detail
