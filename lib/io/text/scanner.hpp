#pragma once

#include <charconv>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "support/budget.hpp"
#include "support/position.hpp"

namespace pbnobs::detail {

/// A name as it stands in the text. One in backticks is never a keyword or a number.
struct Word {
  std::string text;
  bool quoted = false;
  Position at{};
};

/// Walks through decoded text, line by line and token by token. A copy is a bookmark.
/// Every call that looks for a token skips the blanks before it.
class Scanner {
 public:
  /// Starts before the first line. `text` and `file` must outlive the scanner.
  Scanner(std::string_view text, const std::string& file, Meter* meter = nullptr,
          std::uint32_t lines_before = 0)
      : later_(text), file_(&file), meter_(meter), position_{lines_before} {}

  /// Stands on one piece of a line, such as a cell or an attribute, which begins `at` in its file.
  static Scanner on_piece(std::string_view piece, const std::string& file, Position at) {
    Scanner in({}, file);
    in.line_ = piece;
    in.last_tab_end_ = std::string_view::npos;
    in.position_ = at;
    return in;
  }

  /// Moves to the next line that is not empty, a comment, a code fence or a spreadsheet's empty
  /// row.
  bool next_line();
  /// Throws `Interrupted` at a limit. `next_line` does this once for each line.
  void count_work() {
    if (meter_ != nullptr) meter_->spend();
  }
  /// Narrows a line that a spreadsheet saved as one quoted cell to the cell's content.
  void unquote_line();

  /// What is left of the line, from the next token on.
  [[nodiscard]] std::string_view rest() {
    // Nearly every call finds printable ASCII.
    if (offset_ < line_.size() && static_cast<signed char>(line_[offset_]) <= ' ') skip_blanks();
    return {line_.data() + offset_, line_.size() - offset_};
  }
  /// Whether only a comment, if anything, is left of the line.
  [[nodiscard]] bool at_end() { return rest().empty() || line_[offset_] == '#'; }
  /// Whether the blanks before the next token include a tab.
  [[nodiscard]] bool after_tab();
  void skip(std::size_t bytes) { offset_ += bytes; }
  bool take(std::string_view token) {
    if (!rest().starts_with(token)) return false;
    offset_ += token.size();
    return true;
  }
  /// Takes the word `lower`, in any letter case.
  bool take_word(std::string_view lower);
  void expect(std::string_view token);
  /// Takes empty cells, and tells whether the line ends with them.
  bool take_end();
  void expect_end();

  /// The bare word that comes next, without taking it; empty if there is none.
  [[nodiscard]] std::string_view peek_word() { return rest().substr(0, word_length(rest())); }
  /// Takes a name. With `whole` it may hold `⋀`, `⋁` and `˜`, as the name of a target may.
  [[nodiscard]] std::optional<Word> name(bool whole = false);
  /// Whether the next token follows one of those signs with no blank between.
  [[nodiscard]] bool after_soft_sign();
  /// Such as 0.25, 2.5e-1, 1/4 or 25%; also 0,25 with `decimal_comma`.
  [[nodiscard]] double number(std::string_view what, bool decimal_comma = false);

  [[nodiscard]] Position position();
  [[nodiscard]] Place place(Position at) const { return {*file_, at.line, at.column}; }
  [[noreturn]] void fail(const std::string& cause) { fail(cause, position()); }
  [[noreturn]] void fail(const std::string& cause, Position at) const;
  /// Fails with "expected <what>, but found <the next token>".
  [[noreturn]] void expected(std::string_view what, std::string_view advice = {});

  /// The length of the bare word that `text` starts with.
  [[nodiscard]] static std::size_t word_length(std::string_view text, bool whole = false);

 private:
  void skip_blanks();

  std::string_view later_;
  std::string_view line_;
  const std::string* file_;
  Meter* meter_;
  std::size_t offset_ = 0;
  std::size_t last_tab_end_ = 0;  // where the last blanks that held a tab ended
  // Columns count characters, and are kept up as we go, since a line can have megabytes.
  std::size_t counted_ = 0;
  Position position_{};
};

/// Whether `text` starts with a spreadsheet's error value, which must not pass for a comment.
[[nodiscard]] bool starts_with_error_value(std::string_view text);

/// `text` without the blanks at its ends, no-break and zero-width ones included.
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// The bytes of the UTF-8 character that `text` starts with; 1 if it is empty.
[[nodiscard]] std::size_t character_length(std::string_view text);

/// All of `text` as a number; nothing if it is none, or does not fit.
template <class Number>
[[nodiscard]] std::optional<Number> number_in(std::string_view text) {
  Number number{};
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || stop != text.data() + text.size()) return std::nullopt;
  return number;
}

}  // namespace pbnobs::detail
