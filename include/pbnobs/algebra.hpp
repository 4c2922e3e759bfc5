#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <pbnobs/network.hpp>
#include <pbnobs/question.hpp>

// The algebraic form of a network. States are in δ order: the first node is the most significant
// and true comes first. Rows and columns count from 0; only `delta`, `to_string` and
// `delta_number` count from 1, as papers do. A result that would not fit in memory, or would pass
// one of the `Limits`, is refused with `TooLarge`.

namespace pbnobs {

/// A matrix with a single 1 in each column, kept as the list of the rows of those ones.
class LogicalMatrix {
 public:
  /// One row and no columns.
  LogicalMatrix() = default;
  /// Throws `Error` unless there is a row, and every entry of `ones` is below `rows`.
  LogicalMatrix(std::size_t rows, std::vector<std::uint32_t> ones);

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return ones_.size(); }
  [[nodiscard]] const std::vector<std::uint32_t>& ones() const { return ones_; }
  /// The row of the 1 in this column.
  [[nodiscard]] std::uint32_t operator[](std::size_t column) const { return ones_[column]; }
  bool operator==(const LogicalMatrix&) const = default;

 private:
  std::size_t rows_ = 1;
  std::vector<std::uint32_t> ones_;
};

/// δ_rows[indices], with indices from 1.
[[nodiscard]] LogicalMatrix delta(std::size_t rows, std::vector<std::uint32_t> indices);
/// Such as "δ2[2 1 1 2]".
[[nodiscard]] std::string to_string(const LogicalMatrix& matrix);

[[nodiscard]] LogicalMatrix identity_matrix(std::size_t size);
/// a ⊗ b.
[[nodiscard]] LogicalMatrix kronecker(const LogicalMatrix& a, const LogicalMatrix& b);
/// a ⋉ b, for any sizes. Where a has as many columns as b has rows, this is the usual product.
[[nodiscard]] LogicalMatrix semi_tensor(const LogicalMatrix& a, const LogicalMatrix& b);
/// a * b: the Kronecker product, column by column. Both need the same number of columns.
[[nodiscard]] LogicalMatrix khatri_rao(const LogicalMatrix& a, const LogicalMatrix& b);

/// The 2 × 2^k matrix M with f(x1, ..., xk) = M ⋉ x1 ⋉ ... ⋉ xk.
[[nodiscard]] LogicalMatrix structure_matrix(const TruthTable& table);
/// The 2 × 2^n structure matrix of the rule that `switching` picks for `node`.
[[nodiscard]] LogicalMatrix structure_matrix(const Network& network, NodeId node,
                                             const Switching& switching = {});

/// x(t+1) = L[v] x(t) with probability p[v], and y(t) = H x(t).
struct AlgebraicForm {
  std::vector<LogicalMatrix> L{};
  /// Without columns, or with one row, there are no outputs.
  LogicalMatrix H{};
  /// May be empty if there is one L.
  std::vector<double> p{};
};

/// The network on x1..xn with one subnetwork for each L. Its outputs y1..yq are the binary digits
/// of the row of H, which may have any number of rows.
[[nodiscard]] Network from_matrices(const AlgebraicForm& form);

/// One L for each switching value of positive probability, with per-node rules multiplied out.
[[nodiscard]] AlgebraicForm algebraic_form(const Network& network, const Limits& limits = {});

/// The pair (δ^i, δ^j) of states of n nodes has the position (i - 1) 2^n + j - 1.
enum class PairIndex : std::uint32_t {};

[[nodiscard]] constexpr std::size_t index(PairIndex pair) { return static_cast<std::size_t>(pair); }
/// The pair's number in δ notation, from 1.
[[nodiscard]] constexpr std::size_t delta_number(PairIndex pair) { return index(pair) + 1; }

/// A square matrix of probabilities as sparse column lists. Column j has the entries from
/// `starts[j]` up to `starts[j + 1]`, by ascending row.
struct StochasticMatrix {
  std::vector<std::size_t> starts{0};
  std::vector<std::uint32_t> entry_rows{};
  std::vector<double> entry_values{};

  [[nodiscard]] std::size_t size() const { return starts.size() - 1; }
  /// Where `column` leads with a positive probability.
  [[nodiscard]] std::span<const std::uint32_t> rows(std::size_t column) const;
  /// The probabilities of those rows.
  [[nodiscard]] std::span<const double> values(std::size_t column) const;
  [[nodiscard]] double at(std::size_t row, std::size_t column) const;
};

/// P = Σ p[v] L[v]: entry (i, j) is the probability of a step from state j to state i.
[[nodiscard]] StochasticMatrix transition_matrix(const AlgebraicForm& form,
                                                 const Limits& limits = {});
/// Q = Σ p[v] L[v] ⊗ L[v]: the same for two copies that switch alike, by `PairIndex`.
[[nodiscard]] StochasticMatrix pair_matrix(const AlgebraicForm& form, const Limits& limits = {});

}  // namespace pbnobs
