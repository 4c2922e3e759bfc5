#pragma once

#include <cstdint>
#include <vector>

#include "engines/paper/pair_space.hpp"

namespace pbnobs::detail {

/// The sensor sets that cover the columns of Φ seen so far, one bit for each of the 2^n sets.
/// A set covers some Θ exactly if it covers an alternative of each factor, so the product of the
/// factors is never formed. Sets and columns are written as the bits of a state.
class Candidates {
 public:
  /// At first, every set without a `forbidden` node.
  Candidates(const PairSpace& space, const NodeSet& forbidden, const Budget& budget);

  /// Keeps the sets that tell all these pairs apart.
  void require(const PairSet& pairs);
  /// Keeps the sets that cover all the columns of at least one alternative.
  void require_one_of(const std::vector<std::vector<std::uint32_t>>& alternatives);

  /// The rows of a column of Φ that may take a sensor.
  [[nodiscard]] std::uint32_t column(std::uint32_t pair) const {
    return space_.difference(pair) & allowed_;
  }
  /// Whether every set that is left covers this column.
  [[nodiscard]] bool all_cover(std::uint32_t column) const { return !sets_[allowed_ & ~column]; }

  /// In the order of `precedes`.
  [[nodiscard]] std::vector<NodeSet> cheapest(const std::vector<Cost>& costs) const;

 private:
  const boost::dynamic_bitset<>& covering(std::uint32_t column);

  const PairSpace& space_;
  const Budget& budget_;
  std::uint32_t allowed_;
  boost::dynamic_bitset<> sets_;
  std::vector<boost::dynamic_bitset<>> covering_;  // by column, made on demand
};

[[nodiscard]] std::vector<Scheme> cheapest_covers(const PairSpace& space, const PairSet& required,
                                                  const Family& thetas,
                                                  const std::vector<Cost>& costs,
                                                  const NodeSet& forbidden, const Budget& budget);

}  // namespace pbnobs::detail
