#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/scanner.hpp"

namespace pbnobs::detail {

struct EquationToken {
  /// Braces may group, or be mere layout.
  enum class Kind { word, sign, open_brace, close_brace, equals };
  /// The time of "x(0)".
  static constexpr int initial = -1'000'000;

  Kind kind;
  /// As `ExpressionParser` takes it, but for the backticks of a name.
  std::string text;
  Position at;
  bool quoted = false;
  /// For a word: 1 for "(t+1)", and so on.
  std::optional<int> time{};
};

/// Turns equations from LaTeX or from a PDF into plain tokens.
class EquationTokens {
 public:
  static constexpr std::size_t max_symbols = 10'000'000;

  /// `most` is the limit on the tokens of one equation.
  EquationTokens(std::string_view text, const std::string& file, Meter& meter,
                 std::size_t most = max_symbols);
  EquationTokens(const EquationTokens&) = delete;

  /// Adds to `tokens`, up to the next '='. False if the text ended first.
  bool read_past_equals();
  /// The last word, if only closing braces follow it.
  [[nodiscard]] EquationToken* last_word();
  [[noreturn]] void fail(const std::string& cause, Position at) const { in_.fail(cause, at); }

  std::vector<EquationToken> tokens;

 private:
  enum class Reached { token, equals, end };

  Reached step();
  void check_length();
  void read_token();
  void read_command(Position at);
  void read_word(Position at);
  bool read_time();
  bool skip_equation_number();
  void add_sign(std::string_view sign, Position at);

  const std::string text_;
  const bool latex_;
  const std::size_t most_;
  Scanner in_;
};

}  // namespace pbnobs::detail
