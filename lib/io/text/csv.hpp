#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <pbnobs/error.hpp>

namespace pbnobs::detail {

struct Cell {
  std::string text;
  std::size_t column = 0;
};

/// Reads decoded CSV row by row, as people and spreadsheets save it. Cells are trimmed, and empty
/// cells at the end of a row are dropped. A quoted cell ends on its own line.
class CsvReader {
 public:
  /// `text` must outlive the reader. The separator is a comma, a semicolon or a tab: the one that
  /// gives most cells that are `known`, in the first lines where any does.
  CsvReader(std::string_view text, std::string file,
            const std::function<bool(const std::string&)>& known);

  /// For a caller that knows better.
  void use_separator(char separator) { separator_ = separator; }

  /// Moves to the next line; false at the end. A comment line has no cells, like an empty one.
  bool next_line();
  /// The same, but skips lines without cells.
  bool next_row();
  [[nodiscard]] const std::vector<Cell>& cells() const { return cells_; }
  [[nodiscard]] std::string_view raw_line() const { return line_; }
  [[nodiscard]] char separator() const { return separator_; }
  [[nodiscard]] Place place(std::size_t column = 0) const { return {file_, line_number_, column}; }

 private:
  /// False if a quoted cell is left open or has text after it.
  bool split();
  void advance();

  std::string_view later_;
  std::string_view line_;
  std::string file_;
  std::size_t line_number_ = 0;
  std::size_t first_known_line_ = 0;
  char separator_ = ',';
  std::vector<Cell> cells_;
};

/// `text` as a cell that a spreadsheet shows and does not run: after an apostrophe, if need be.
[[nodiscard]] std::string csv_cell(std::string_view text);

}  // namespace pbnobs::detail
