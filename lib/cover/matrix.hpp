#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "cover/cover.hpp"

namespace pbnobs::detail {

/// The rows (sets) that are still to be hit, and the columns (elements) still on offer.
struct Submatrix {
  boost::dynamic_bitset<> rows;
  boost::dynamic_bitset<> columns;
};

/// Some columns, and their cost.
struct Choice {
  Cost cost = 0;
  std::vector<std::uint32_t> columns{};

  void add(const Choice& other) {
    cost += other.cost;
    columns.insert(columns.end(), other.columns.begin(), other.columns.end());
  }
};

/// A cover problem as bitsets in both directions, with the reductions that work on them.
class CoverMatrix {
 public:
  /// Which covers a reduction must leave.
  enum class Keep { one_optimum, every_optimum };

  CoverMatrix(CoverProblem problem, const Budget& budget);

  [[nodiscard]] const CoverProblem& problem() const { return problem_; }
  [[nodiscard]] const Budget& budget() const { return *budget_; }
  [[nodiscard]] Submatrix whole() const;
  [[nodiscard]] std::span<const std::uint32_t> rows_of(std::uint32_t column) const {
    return row_lists_[column];
  }

  void take(std::uint32_t column, Submatrix& part, Choice& choice) const;
  /// Takes forced columns, and drops dominated rows and columns, until nothing changes.
  /// False if some row has no column left.
  [[nodiscard]] bool reduce(Submatrix& part, Choice& choice, Keep keep) const;
  /// The pieces that share no column, smallest first.
  [[nodiscard]] std::vector<Submatrix> components(const Submatrix& part) const;

 private:
  [[nodiscard]] bool reduce_rows(Submatrix& part, Choice& choice) const;
  [[nodiscard]] bool drop_dominated_columns(Submatrix& part, Keep keep) const;

  CoverProblem problem_;
  const Budget* budget_;
  Cost cheapest_ = problem_.costs.empty() ? 0 : std::ranges::min(problem_.costs);
  Lists<std::uint32_t> row_lists_;
  std::vector<boost::dynamic_bitset<>> columns_of_;
  std::vector<boost::dynamic_bitset<>> rows_of_;
};

}  // namespace pbnobs::detail
