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

/// Throws `Error` unless the table has a row, and its columns are the model's, each once, and
/// each reading is a level of its node.
void validate(const Model& model, const Readings& readings);

/// The table as text: its header, and one of its rows.
[[nodiscard]] std::vector<std::string> column_titles(const Model& model, const Readings& readings);
[[nodiscard]] std::vector<std::string> row_cells(const Readings& readings, std::size_t step);

/// The trimmed text of a reading, as spreadsheets and data frames write it: "NA", "1.0", "TRUE".
[[nodiscard]] bool is_unknown(std::string_view text);
[[nodiscard]] std::optional<bool> truth_value(const std::string& text);

/// The same for a node with any levels. The number need not be one of them.
[[nodiscard]] std::optional<Level> level_value(const std::string& text);
/// The message for a text that is neither a level of a node with this top, nor unknown.
[[nodiscard]] std::string not_a_reading(std::string_view text, Level top);

/// The nodes that are set afresh at every step.
[[nodiscard]] inline NodeSet driven_nodes(const Network& network, Inputs inputs,
                                          const FixedLevels& fixed) {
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

/// What a row gives for one of `Readings::sensors`, in either kind of network.
[[nodiscard]] inline std::optional<Level> sensor_level(const Readings::Row& row,
                                                       std::size_t column) {
  if (!row.levels.empty()) return entry(row.levels, column);
  return entry(row.sensors, column);
}

/// A Boolean node's reading. The standard conversion would say whether there is a reading at all.
[[nodiscard]] inline std::optional<bool> as_truth(std::optional<Level> level) {
  return level ? std::optional(*level != 0) : std::nullopt;
}

/// Appends a sensor's reading to the list that this kind of network has.
inline void add_reading(const Model& model, Readings::Row& row, std::optional<Level> level) {
  if (model.has_levels()) return row.levels.push_back(level);
  row.sensors.push_back(as_truth(level));
}

}  // namespace pbnobs::detail
