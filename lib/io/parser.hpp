#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "io/scanner.hpp"
#include "model/draft.hpp"

namespace pbnobs::detail {

inline constexpr std::size_t max_nesting = 1'000'000;

/// The names that a file gives a rule, though they look like a number or a keyword. With these a
/// node may be called `Not` or `TRUE`.
class OddTargets {
 public:
  /// Any target may be offered.
  void add(const Word& target) {
    if (is_odd(target)) names_.insert(target.text);
  }
  [[nodiscard]] static bool is_odd(const Word& target);
  [[nodiscard]] bool contains(std::string_view name) const { return names_.contains(name); }

 private:
  std::set<std::string, std::less<>> names_;
};

/// The expression parser of every text format. It keeps its own stacks, and never recurses.
class ExpressionParser {
 public:
  explicit ExpressionParser(Draft& draft, const OddTargets* odd = nullptr)
      : draft_(&draft), odd_(odd) {}

  /// Parses as much as is an expression, and stops at the line's end, ',', ';', '"' or a tab.
  [[nodiscard]] Expr parse(Scanner& in);

 private:
  /// Brackets first; then the operators, loosest first.
  enum class Op : std::uint8_t {
    bracket,
    all,
    any,
    maj,
    sumgt,
    sumlt,
    sumis,
    equivalence,
    implication,
    disjunction,
    parity,
    conjunction,
    negation,
  };
  struct Pending {
    Op op;
    std::size_t first_value;
    Position at;
  };

  static std::optional<Op> binary_operator(Scanner& in);
  void operand(Scanner& in);
  bool word_operand(Scanner& in, const Word& word);
  bool bound_argument(Scanner& in);
  void open(Scanner& in, Op op, Position at);
  void close(Scanner& in, std::optional<std::size_t> bound = {});
  void negate();
  void reduce(Op loosest);

  Draft* draft_;
  const OddTargets* odd_;
  std::vector<Pending> pending_;
  std::vector<Expr> values_;
  std::size_t depth_ = 0;
};

/// Whether `name` needs backticks to be read as a node wherever it stands.
[[nodiscard]] bool needs_backticks(std::string_view name);

}  // namespace pbnobs::detail
