#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "cover/matrix.hpp"

namespace pbnobs::detail {

/// One for each row of a matrix; or none, which stands for all 0.
using Prices = std::vector<double>;

/// The Lagrangian relaxation of a submatrix (as in Beasley's set-covering heuristic): give each
/// row a price, and let columns be bought freely at their cost less the prices of their rows.
/// Any prices give a lower bound, and the best ones give that of the linear programme.
class Relaxation {
 public:
  Relaxation(const CoverMatrix& matrix, const Submatrix& part, const Prices& start);

  /// Improves the prices by subgradient steps, until the bound passes `limit` at the latest.
  void tighten(Cost limit, int steps);

  [[nodiscard]] Prices prices() const;
  [[nodiscard]] Cost bound() const { return rounded(value_); }
  /// The columns of the submatrix; the functions below take positions in this list.
  [[nodiscard]] const std::vector<std::uint32_t>& columns() const { return columns_; }
  /// The bounds on the covers that hold that column, and on those that do not.
  [[nodiscard]] Cost bound_with(std::size_t i) const;
  [[nodiscard]] Cost bound_without(std::size_t i) const;

  /// A good cover, guided by the reduced costs.
  [[nodiscard]] Choice round() const;
  /// Of the columns in `among`, one in many short rows that the steps bought often, but not always.
  [[nodiscard]] std::optional<std::uint32_t> branching_column(const Cover& among) const;

 private:
  double evaluate(const std::vector<double>& prices, std::vector<double>& reduced) const;
  [[nodiscard]] Cost rounded(double value) const;

  const CoverMatrix& matrix_;

  std::vector<std::uint32_t> rows_;
  std::vector<std::uint32_t> columns_;
  Lists<std::uint32_t> rows_of_;  // by position, both ways
  std::vector<double> costs_;
  std::vector<double> ceilings_;  // a row is never worth more than its cheapest column
  std::vector<double> prices_;
  std::vector<double> reduced_;
  std::vector<int> bought_;  // in how many of the steps
  int steps_ = 0;
  double value_ = 0;
  double slack_ = 0;
};

}  // namespace pbnobs::detail
