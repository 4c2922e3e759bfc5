#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include <pbnobs/algebra.hpp>

#include "io/syntax/math_tokens.hpp"

namespace pbnobs::detail {

/// Of all L together. The rules of that many random columns stay within `max_operators`.
inline constexpr std::size_t max_delta_columns = std::size_t{1} << 22U;

[[nodiscard]] bool has_delta_matrix(Scanner line);

/// A part of the input, with its place. Line 0 means that it is missing.
template <class T>
struct Given {
  T value{};
  Position at{};
};

/// Reads the numbers and the logical matrices of a formula. A copy is a bookmark.
class MatrixParser : public MathTokens {
 public:
  using MathTokens::MathTokens;

  [[noreturn]] void fail(const std::string& cause, Position at) { scanner().fail(cause, at); }
  [[noreturn]] void expected(const std::string& what);
  void expect(const std::string& sign);
  void skip_line_ends();
  /// Whether the bracket that was opened at `at` has another entry.
  bool more(Position at);

  std::uint32_t whole_number();
  /// Such as 0.25, 1/4 or LaTeX's fraction.
  double fraction();
  [[nodiscard]] bool at_fraction() const;
  /// The value of a token that is a decimal number.
  double decimal(const MathToken& token);

  /// "delta4[1 3 2 4]", or the STP toolbox's "lm([1 3 2 4], 4)". It adds to `columns`, which may
  /// not pass `max_delta_columns`.
  LogicalMatrix matrix(std::size_t& columns);
  [[nodiscard]] bool at_matrix() const;

 private:
  template <class Number>
  Number parse(const MathToken& token, const char* what);
  MathToken number_token();
  std::size_t row_count();
  /// As in "∈ L4×8", which adds nothing.
  void skip_membership();
};

}  // namespace pbnobs::detail
