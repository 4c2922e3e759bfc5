#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <pbnobs/observer.hpp>

#include "model/model.hpp"

namespace pbnobs::detail {

inline constexpr std::size_t max_steps = 1'000'000;

/// Throws `Error` unless the table has a row, and its columns are the model's, each once.
void validate(const Model& model, const Readings& readings);

/// The table as text: its header, and one of its rows.
[[nodiscard]] std::vector<std::string> column_titles(const Model& model, const Readings& readings);
[[nodiscard]] std::vector<std::string> row_cells(const Readings& readings, std::size_t step);

/// The trimmed text of a reading, as spreadsheets and data frames write it: "NA", "1.0", "TRUE".
[[nodiscard]] bool is_unknown(std::string_view text);
[[nodiscard]] std::optional<bool> truth_value(const std::string& text);

/// The nodes that are set afresh at every step.
[[nodiscard]] inline NodeSet driven_nodes(const Network& network, Inputs inputs,
                                          const FixedValues& fixed) {
  return inputs == Inputs::known ? network.inputs() - fixed_nodes(network.model(), fixed)
                                 : NodeSet(network.node_count());
}

/// The most rules that the node has in any one subnetwork.
[[nodiscard]] std::size_t most_rules(const Model& model, std::size_t node);

/// A row's entry; those past its end are unknown.
template <class T>
[[nodiscard]] std::optional<T> entry(const std::vector<std::optional<T>>& row, std::size_t column) {
  return column < row.size() ? row[column] : std::nullopt;
}

}  // namespace pbnobs::detail
