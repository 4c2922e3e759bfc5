#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include <pbnobs/algebra.hpp>

#include "model/model.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail {

/// A network written out state by state, in δ order: of n nodes, node i is bit n - 1 - i of a
/// state's number, and that bit is 0 for true.
struct StateTables {
  std::size_t nodes = 0;
  std::vector<WeightedSwitching> switchings;
  /// `next[v][x]`, for `switchings[v]`.
  std::vector<std::vector<std::uint32_t>> next;
  /// Below `states()`, and equal for two states exactly if all their outputs are.
  std::vector<std::uint32_t> output;

  [[nodiscard]] std::uint32_t states() const { return 1U << nodes; }
  /// The bits of these nodes in a state's number, and back.
  [[nodiscard]] std::uint32_t bits_of(const NodeSet& set) const;
  [[nodiscard]] NodeSet nodes_of(std::uint32_t bits) const;
  /// Below `states()`, and equal for two states exactly if the outputs and the `read` nodes are.
  [[nodiscard]] std::vector<std::uint32_t> readings(const NodeSet& read,
                                                    const Budget& budget) const;
};

/// Throws `Interrupted`, ending in `advice`, before it allocates more than the budget allows.
[[nodiscard]] StateTables tabulate(const Model& model, const Budget& budget,
                                   std::string_view advice = {});

/// Column x of the Khatri-Rao product of the structure matrices of at most 32 `functions`.
[[nodiscard]] std::vector<std::uint32_t> tabulate(const Model& model,
                                                  std::span<const Expr> functions,
                                                  const Budget& budget);

/// `from_matrices` under a limit.
[[nodiscard]] Network network_of(const AlgebraicForm& form, Meter& meter);

/// Sorts the entries of a sparse column by row, and adds up those of one row.
void gather_column(std::vector<std::pair<std::uint32_t, double>>& entries);

}  // namespace pbnobs::detail
