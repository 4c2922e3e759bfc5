#include "cover/matrix.hpp"

#include <algorithm>

#include "support/sets.hpp"

namespace pbnobs::detail {

using Bits = boost::dynamic_bitset<>;

CoverMatrix::CoverMatrix(CoverProblem problem, const Budget& budget)
    : problem_(std::move(problem)), budget_(&budget), row_lists_(sets_by_element(problem_)) {
  const std::size_t rows = problem_.sets.size();
  const std::size_t columns = problem_.costs.size();
  budget.require(static_cast<double>(rows) * static_cast<double>(columns) / 4, "the cover problem");
  rows_of_.assign(columns, Bits(rows));
  for (std::size_t row = 0; row < rows; ++row) {
    budget.check();
    columns_of_.push_back(set_of(columns, problem_.sets[row]));
    for (const auto column : problem_.sets[row]) rows_of_[column].set(row);
  }
}

Submatrix CoverMatrix::whole() const { return {~Bits(columns_of_.size()), ~Bits(rows_of_.size())}; }

void CoverMatrix::take(std::uint32_t column, Submatrix& part, Choice& choice) const {
  part.rows -= rows_of_[column];
  part.columns.reset(column);
  choice.cost += problem_.costs[column];
  choice.columns.push_back(column);
}

bool CoverMatrix::reduce(Submatrix& part, Choice& choice, Keep keep) const {
  do {
    if (!reduce_rows(part, choice)) return false;
  } while (drop_dominated_columns(part, keep));
  return true;
}

bool CoverMatrix::reduce_rows(Submatrix& part, Choice& choice) const {
  Bits supersets;
  std::vector<std::uint32_t> offered;
  for (const auto row : members(part.rows)) {
    if (!part.rows[row]) continue;
    budget_->check();
    // Which columns are still on offer cannot be predicted, so they are picked without a branch.
    offered.resize(std::max(offered.size(), problem_.sets[row].size()));
    std::size_t width = 0;
    for (const auto column : problem_.sets[row]) {
      offered[width] = column;
      width += part.columns[column] ? 1U : 0U;
    }
    if (width == 0) return false;
    if (width == 1) {
      take(offered[0], part, choice);
      continue;
    }
    supersets = part.rows;
    for (const auto column : std::span(offered).first(width)) supersets &= rows_of_[column];
    part.rows -= supersets.reset(row);
  }
  return true;
}

bool CoverMatrix::drop_dominated_columns(Submatrix& part, Keep keep) const {
  bool dropped = false;
  Bits rivals;
  for (const auto column : members(part.columns)) {
    budget_->check();
    if (!rows_of_[column].intersects(part.rows)) {
      part.columns.reset(column);
      continue;
    }
    const Cost dearest = problem_.costs[column] - (keep == Keep::every_optimum ? 1 : 0);
    if (dearest < cheapest_) continue;
    rivals = part.columns;
    rivals.reset(column);
    for (const auto row : row_lists_[column]) {
      if (part.rows[row] && (rivals &= columns_of_[row]).none()) break;
    }
    for (auto rival = rivals.find_first(); rival != Bits::npos; rival = rivals.find_next(rival)) {
      if (problem_.costs[rival] > dearest) continue;
      part.columns.reset(column);
      dropped = true;
      break;
    }
  }
  return dropped;
}

std::vector<Submatrix> CoverMatrix::components(const Submatrix& part) const {
  std::vector<Submatrix> pieces;
  for (Submatrix left = part; left.rows.any();) {
    budget_->check();
    Submatrix piece{Bits(left.rows.size()), Bits(left.columns.size())};
    piece.rows.set(left.rows.find_first());
    for (Bits fresh = piece.rows; fresh.any(); fresh = piece.rows & left.rows) {
      left.rows -= fresh;
      for (const auto row : members(fresh)) {
        if (!columns_of_[row].intersects(left.columns)) continue;
        for (const auto column : problem_.sets[row]) {
          if (!left.columns.test_set(column, false)) continue;
          piece.columns.set(column);
          piece.rows |= rows_of_[column];
        }
      }
    }
    piece.rows &= part.rows;
    pieces.push_back(std::move(piece));
  }
  std::stable_sort(pieces.begin(), pieces.end(), [](const Submatrix& a, const Submatrix& b) {
    return a.rows.count() < b.rows.count();
  });
  return pieces;
}

}  // namespace pbnobs::detail
