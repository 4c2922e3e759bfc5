#pragma once

// The tokens and expressions that MaBoSS's two files, .bnd and .cfg, have in common.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/scanner.hpp"

namespace pbnobs::detail::maboss {

/// Walks through text in which line ends and comments count as blanks. A copy is a bookmark.
class Cursor {
 public:
  /// `text` and `file` must outlive the cursor.
  Cursor(std::string_view text, const std::string& file, Meter& meter)
      : rest_(text), file_(&file), meter_(&meter) {}

  /// What is left of the text, from the next token on.
  [[nodiscard]] std::string_view rest();
  [[nodiscard]] bool at_end() { return rest().empty(); }
  void skip(std::size_t bytes);
  bool take(std::string_view sign);
  /// Takes the word `lower`, in any letter case.
  bool take_word(std::string_view lower);
  void expect(std::string_view sign);
  /// The letters, digits and '_' that come next, without taking them.
  [[nodiscard]] std::string_view peek_word();
  /// The same, taken. It fails, naming `what`, if there are none.
  std::string_view word(std::string_view what);
  /// A name as our other formats spell one, such as IL-2. A bare one ends after `most` bytes.
  [[nodiscard]] std::optional<Word> wide_name(std::size_t most = std::string_view::npos);
  /// Goes on to the next of these signs that is in no string or comment, or to the end.
  void skip_to(std::string_view signs);

  [[nodiscard]] Position position();
  [[nodiscard]] const std::string& file() const { return *file_; }
  [[noreturn]] void fail(const std::string& cause, Position at) const;
  [[noreturn]] void expected(std::string_view what);

 private:
  std::string_view rest_;
  const std::string* file_;
  Meter* meter_;
  Position position_{1, 1};
};

enum class Op : std::uint8_t {
  // No operand.
  number,
  node,
  parameter,
  attribute,
  // One.
  minus,
  negation,
  log,
  exp,
  // Two.
  log_base,
  exp_base,
  product,
  quotient,
  sum,
  difference,
  below,
  above,
  at_most,
  at_least,
  equal,
  unequal,
  conjunction,
  disjunction,
  parity,
  // Three.
  choice,
};

struct Step {
  Op op = Op::number;
  Position at{};
  double number = 0;
  /// Of a node, a parameter or an attribute, without its '$' or '@'.
  std::string name{};
};

/// An expression in postfix order, so that a loop evaluates it however deeply it is nested.
using Formula = std::vector<Step>;

/// Takes the name of a known node if one comes next, however much it looks like something else.
using TakeNode = std::function<std::optional<std::string>(Cursor&)>;

/// Parses as much as is an expression.
[[nodiscard]] Formula parse_formula(Cursor& in, const TakeNode& take_node = {});

}  // namespace pbnobs::detail::maboss
