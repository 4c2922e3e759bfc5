#pragma once

#include <pbnobs/solve.hpp>

#include "support/budget.hpp"

namespace pbnobs::detail {

[[nodiscard]] inline bool has_known_variants(const Question& question) {
  return !question.variants.empty() && question.variant == VariantView::known;
}

[[nodiscard]] std::vector<std::string> names_of_variants(const Question& question);

/// The nodes whose values make a reading, given the rules of the cell's own variant: the sensors,
/// the measured nodes and the known inputs, less those that are fixed in every cell.
[[nodiscard]] NodeSet nodes_read(const Network& rules, const Question& question,
                                 const NodeSet& sensors);

/// As `marker_table`. If the sensors are known to be `sufficient`, no row can be ambiguous, which
/// spares a proof for each. A table that is not complete then keeps the rows of the first known
/// variants, as far as all of a variant's rows fit.
[[nodiscard]] MarkerTable tabulate(const Network& network, const NodeSet& sensors,
                                   const Question& question, std::size_t most_rows, bool sufficient,
                                   const Budget& budget);

}  // namespace pbnobs::detail
