#pragma once

// What the files of names, of values and of conditions share: their rows and their cells.

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <istream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <pbnobs/error.hpp>
#include <pbnobs/question.hpp>

#include "io/text/csv.hpp"
#include "model/model.hpp"

namespace pbnobs::detail {

/// The rows of a list that are not empty.
class ListRows {
 public:
  struct Row {
    std::vector<Cell> cells;
    std::size_t line = 0;
  };

  ListRows(const Model& model, std::istream& in, const std::string& file);

  [[nodiscard]] Place place(const Row& row, const Cell& cell) const {
    return {file_, row.line, cell.column};
  }

  std::vector<Row> rows;

 private:
  std::string file_;
};

/// The place of the first cell that `test` takes, or else the number of cells.
template <class Test>
std::size_t first_cell(const ListRows::Row& row, const Test& test) {
  const auto found = std::ranges::find_if(row.cells, test, &Cell::text);
  return static_cast<std::size_t>(found - row.cells.begin());
}

/// Whether `text` is one of these lower-case words, in any case.
[[nodiscard]] bool is_word(std::string_view text, std::initializer_list<std::string_view> words);

/// The node of this name, which may stand in backticks as it does in a model.
[[nodiscard]] std::optional<NodeId> listed_node(const Model& model, std::string_view name);
NodeId require_node(const Model& model, std::string_view name, const Place& place);

/// A whole number, or false or true. A column with blanks in it comes from pandas as 0.0 and 1.0.
[[nodiscard]] std::optional<std::uint64_t> listed_level(std::string_view text);

void add_value(const Model& model, NodeId node, std::string_view text, const Place& place,
               FixedLevels& values);
/// Reads a cell such as "a=1, b=0".
void add_values(const Model& model, std::string_view text, const Place& place, FixedLevels& values);

/// For the levels of a Boolean network.
[[nodiscard]] FixedValues as_values(const FixedLevels& levels);

}  // namespace pbnobs::detail
