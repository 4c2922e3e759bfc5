#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <pbnobs/error.hpp>

// CSV whose text must come through unchanged. `CsvReader` suits files of names and numbers: it
// trims cells, skips comments and keeps a row to one line, and each of those would lose data here.

namespace pbnobs::detail {

/// Splits decoded CSV into records and their fields, as RFC 4180 has them.
class RecordReader {
 public:
  /// `text` must outlive the reader.
  RecordReader(std::string_view text, char separator, std::string file)
      : text_(text), separator_(separator), file_(std::move(file)) {}

  /// Moves to the next record; false at the end. An empty line has one empty field. Throws `Error`
  /// for a quoted field that does not end properly, and `skip_line` then leads on.
  bool next();
  /// Moves on to the second line of the current record.
  void skip_line();

  [[nodiscard]] const std::vector<std::string>& fields() const { return fields_; }
  /// The record as it is written, without its line end.
  [[nodiscard]] std::string_view raw() const { return text_.substr(start_, next_ - 1 - start_); }
  /// Where a field starts. This counts the lines from the top, so it is for messages only.
  [[nodiscard]] Place place(std::size_t field = 0) const;

 private:
  [[nodiscard]] std::size_t end_of_field(std::size_t from) const;
  /// Gives the end of the field.
  std::size_t read_quoted(std::size_t quote);

  std::string_view text_;
  char separator_;
  std::string file_;
  std::size_t start_ = 0, next_ = 0;
  std::vector<std::string> fields_;
  std::vector<std::size_t> starts_;
};

/// Appends `text` as a field and a comma. It is unchanged, unless a spreadsheet would run it as a
/// formula: then it gets an apostrophe before it. A number such as -1.5 is no formula.
void add_field(std::string& line, std::string_view text);

}  // namespace pbnobs::detail
