#include <algorithm>
#include <numeric>
#include <utility>

#include <pbnobs/algebra.hpp>
#include <pbnobs/error.hpp>

#include "model/model.hpp"
#include "support/budget.hpp"

namespace pbnobs {
namespace {

/// Room for the ones of a matrix with (a × b) rows and (c × d) columns.
std::vector<std::uint32_t> allocate(std::size_t a, std::size_t b, std::size_t c, std::size_t d) {
  const double columns = static_cast<double>(c) * static_cast<double>(d);
  if (static_cast<double>(a) * static_cast<double>(b) > 0x1p32 || columns > 0x1p32) {
    throw TooLarge("a logical matrix has at most 2^32 rows and 2^32 columns");
  }
  if (columns <= 0x1p20) return std::vector<std::uint32_t>(c * d);
  return detail::within({}, [&](const auto& budget) {
    budget.require(4 * columns, "the matrix");
    return std::vector<std::uint32_t>(c * d);
  });
}

}  // namespace

LogicalMatrix::LogicalMatrix(std::size_t rows, std::vector<std::uint32_t> ones)
    : rows_(rows), ones_(std::move(ones)) {
  if (rows == 0 || rows - 1 > UINT32_MAX) throw Error("a logical matrix has 1 to 2^32 rows");
  for (std::size_t column = 0; column < ones_.size(); ++column) {
    if (ones_[column] < rows) continue;
    throw Error("the 1 of column " + std::to_string(column + 1) + " lies outside the " +
                std::to_string(rows) + " rows of the matrix");
  }
}

LogicalMatrix delta(std::size_t rows, std::vector<std::uint32_t> indices) {
  for (std::uint32_t& i : indices) {
    if (i-- == 0) throw Error("the indices of δ notation count from 1");
  }
  return {rows, std::move(indices)};
}

std::string to_string(const LogicalMatrix& matrix) {
  std::string text = "δ" + std::to_string(matrix.rows()) + '[';
  for (std::size_t column = 0; column < matrix.columns(); ++column) {
    if (column > 0) text += ' ';
    text += std::to_string(std::size_t{matrix[column]} + 1);
  }
  return text + ']';
}

LogicalMatrix identity_matrix(std::size_t size) {
  auto ones = allocate(size, 1, size, 1);
  std::iota(ones.begin(), ones.end(), 0U);
  return {size, std::move(ones)};
}

LogicalMatrix kronecker(const LogicalMatrix& a, const LogicalMatrix& b) {
  auto ones = allocate(a.rows(), b.rows(), a.columns(), b.columns());
  for (std::size_t c = 0; c < ones.size(); ++c) {
    ones[c] = static_cast<std::uint32_t>(a[c / b.columns()] * b.rows() + b[c % b.columns()]);
  }
  return {a.rows() * b.rows(), std::move(ones)};
}

LogicalMatrix semi_tensor(const LogicalMatrix& a, const LogicalMatrix& b) {
  if (a.columns() == 0) throw Error("the left factor of a semi-tensor product has no columns");
  // (a ⊗ I_left)(b ⊗ I_right), without forming either factor.
  const std::size_t common = std::gcd(a.columns(), b.rows());
  const std::size_t left = b.rows() / common;
  const std::size_t right = a.columns() / common;
  auto ones = allocate(a.rows(), left, b.columns(), right);
  for (std::size_t c = 0; c < ones.size(); ++c) {
    const std::size_t middle = b[c / right] * right + c % right;
    ones[c] = static_cast<std::uint32_t>(a[middle / left] * left + middle % left);
  }
  return {a.rows() * left, std::move(ones)};
}

LogicalMatrix khatri_rao(const LogicalMatrix& a, const LogicalMatrix& b) {
  if (a.columns() != b.columns()) {
    throw Error("the factors of a Khatri-Rao product have " + std::to_string(a.columns()) +
                " and " + std::to_string(b.columns()) + " columns");
  }
  auto ones = allocate(a.rows(), b.rows(), a.columns(), 1);
  for (std::size_t c = 0; c < ones.size(); ++c) {
    ones[c] = static_cast<std::uint32_t>(a[c] * b.rows() + b[c]);
  }
  return {a.rows() * b.rows(), std::move(ones)};
}

LogicalMatrix structure_matrix(const TruthTable& table) {
  detail::check_table(table);
  auto ones = allocate(2, 1, table.values.size(), 1);
  std::transform(table.values.rbegin(), table.values.rend(), ones.begin(),
                 [](bool value) { return value ? 0U : 1U; });
  return {2, std::move(ones)};
}

std::span<const std::uint32_t> StochasticMatrix::rows(std::size_t column) const {
  if (column >= size()) throw Error("the matrix has no column " + std::to_string(column));
  return std::span(entry_rows).subspan(starts[column], starts[column + 1] - starts[column]);
}

std::span<const double> StochasticMatrix::values(std::size_t column) const {
  const std::size_t count = rows(column).size();
  return std::span(entry_values).subspan(starts[column], count);
}

double StochasticMatrix::at(std::size_t row, std::size_t column) const {
  const auto listed = rows(column);
  const auto found = std::lower_bound(listed.begin(), listed.end(), row);
  if (found == listed.end() || *found != row) return 0;
  return values(column)[static_cast<std::size_t>(found - listed.begin())];
}

}  // namespace pbnobs
