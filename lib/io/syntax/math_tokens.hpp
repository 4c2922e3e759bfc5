#pragma once

#include <string>
#include <string_view>

#include "io/text/scanner.hpp"

namespace pbnobs::detail {

[[nodiscard]] std::string_view leading_letters(std::string_view text);
/// Whether this command of LaTeX, without its backslash, changes only the look.
[[nodiscard]] bool is_latex_layout(std::string_view command);

struct MathToken {
  enum class Kind { end, line_end, word, number, sign };

  Kind kind = Kind::line_end;
  /// Every way to write δ is the word "delta", and subscript digits are plain digits.
  std::string text{};
  Position at{};
  /// It follows a digit and a comma with no blank between, like the 5 of "0,5".
  bool after_comma = false;
};

/// Reads formulas pasted from LaTeX or from a PDF, without their spacing, braces and commas.
class MathTokens {
 public:
  /// Starts where `in` stands.
  explicit MathTokens(Scanner in) : in_(in) { advance(); }

  [[nodiscard]] const MathToken& next() const { return next_; }
  void advance();
  bool take(std::string_view text);
  /// The scanner, just after the next token.
  [[nodiscard]] Scanner& scanner() { return in_; }

 private:
  bool read_token();
  bool read_command();
  bool read_number();

  Scanner in_;
  bool comma_ = false;
  MathToken next_{MathToken::Kind::sign};
};

}  // namespace pbnobs::detail
