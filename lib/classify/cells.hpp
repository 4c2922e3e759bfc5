#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <pbnobs/classify.hpp>

#include "model/model.hpp"

namespace pbnobs::detail {

/// The number of cells. Throws `Error` if the table does not fit the network and the question.
[[nodiscard]] std::size_t count_cells(const Network& network, const Question& question,
                                      const CellTable& cells);

/// What a column that is a reading gives for one cell, in either kind of network.
[[nodiscard]] inline std::optional<Level> cell_level(const CellTable::Column& column,
                                                     std::size_t cell) {
  if (!column.levels.empty()) return column.levels[cell];
  const auto value = column.values[cell];
  return value ? std::optional(Level{*value}) : std::nullopt;
}

/// A range for each target, which is missing where it is unknown.
using TargetRanges = std::vector<std::optional<LevelRange>>;
/// Those of a call, in either kind of network.
[[nodiscard]] TargetRanges ranges_of(const FateCall& call);

/// What a CSV calls the column of each node and then of each output, as a file of readings does,
/// and last the column of the variant. They all differ.
[[nodiscard]] std::vector<std::string> cell_titles(const Model& model);

}  // namespace pbnobs::detail
