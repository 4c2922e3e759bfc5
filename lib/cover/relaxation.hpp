#pragma once

#include <cstdint>
#include <vector>

#include "cover/matrix.hpp"

namespace pbnobs::detail {

/// The Lagrangian relaxation of a submatrix (as in Beasley's set-covering heuristic): give each
/// row a price, and let columns be bought freely at their cost less the prices of their rows.
/// Any prices give a lower bound, and the best ones give that of the linear programme.
class Relaxation {
 public:
  /// `prices` has one entry for each row of the matrix, and carries over between relaxations.
  Relaxation(const CoverMatrix& matrix, const Submatrix& part, std::vector<double>& prices);

  /// Improves the prices by subgradient steps, until the bound passes `limit` at the latest.
  void tighten(Cost limit, int steps);

  [[nodiscard]] Cost bound() const { return rounded(value_); }
  /// The columns of the submatrix; the functions below take positions in this list.
  [[nodiscard]] const std::vector<std::uint32_t>& columns() const { return columns_; }
  /// The bounds on the covers that hold that column, and on those that do not.
  [[nodiscard]] Cost bound_with(std::size_t i) const;
  [[nodiscard]] Cost bound_without(std::size_t i) const;

  /// A good cover, guided by the reduced costs.
  [[nodiscard]] Choice round() const;
  /// The column that the prices lean on most.
  [[nodiscard]] std::uint32_t branching_column() const;

 private:
  double evaluate(const std::vector<double>& prices, std::vector<double>& reduced) const;
  [[nodiscard]] Cost rounded(double value) const;

  const CoverMatrix& matrix_;
  std::vector<double>& shared_prices_;
  std::vector<std::uint32_t> rows_;
  std::vector<std::uint32_t> columns_;
  std::vector<std::vector<std::uint32_t>> rows_of_;  // by position, both ways
  std::vector<double> costs_;
  std::vector<double> ceilings_;  // a row is never worth more than its cheapest column
  std::vector<double> prices_;
  std::vector<double> reduced_;
  double value_ = 0;
  double slack_ = 0;
};

}  // namespace pbnobs::detail
