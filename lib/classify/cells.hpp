#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <pbnobs/classify.hpp>

#include "model/model.hpp"

namespace pbnobs::detail {

/// The number of cells. Throws `Error` if the table does not fit the network and the question.
[[nodiscard]] std::size_t count_cells(const Network& network, const Question& question,
                                      const CellTable& cells);

/// What a CSV calls the column of each node and then of each output, as a file of readings does,
/// and last the column of the variant. They all differ.
[[nodiscard]] std::vector<std::string> cell_titles(const Model& model);

}  // namespace pbnobs::detail
