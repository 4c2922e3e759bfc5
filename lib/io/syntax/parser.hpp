#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/scanner.hpp"
#include "model/draft.hpp"

namespace pbnobs::detail {

inline constexpr std::size_t max_nesting = 1'000'000;

/// The names that a file gives a rule, though they look like a number, a keyword or an expression.
/// With these a node may be called `Not` or `TRUE`.
class OddTargets {
 public:
  using Names = std::map<std::string, Position, std::less<>>;

  /// Keeps the target if it is odd, and ignores it otherwise.
  void add(const Word& target) {
    if (is_odd(target)) names_.emplace(target.text, target.at);
  }
  [[nodiscard]] static bool is_odd(const Word& target);
  [[nodiscard]] bool contains(std::string_view name) const { return names_.contains(name); }
  [[nodiscard]] const Names& names() const { return names_; }

 private:
  Names names_;
};

/// Where exclusive or binds among "and" and "or", on which the tools disagree.
enum class XorBinds { loosest, between, tightest };

/// The expression parser of every text format. It keeps its own stacks, and never recurses.
class ExpressionParser {
 public:
  explicit ExpressionParser(Draft& draft, const OddTargets* odd = nullptr,
                            XorBinds xor_binds = XorBinds::between)
      : draft_(&draft), odd_(odd), xor_binds_(xor_binds) {}

  /// Parses as much as is an expression, and stops at the line's end, ',', ';', '"' or a tab.
  /// Once the draft declares levels, it takes comparisons, and stops at "if" and "else" too.
  [[nodiscard]] Expr parse(Scanner& in);
  /// Parses all that is left of the line. An error names `target`.
  [[nodiscard]] Expr parse_rule_of(std::string_view target, Scanner in);

  /// For a format in which a name may stand for more than a node, as "A:2" does. Such a format has
  /// no comparisons.
  void give_names_meaning(std::function<Expr(const Word&)> meaning) {
    meaning_ = std::move(meaning);
  }

  /// Takes the word that comes next, as it would be taken for an operand.
  [[nodiscard]] std::optional<Word> word(Scanner& in) const;
  /// Whether the word is a name, and not a number, a keyword or a name with a bar over it.
  [[nodiscard]] bool is_node(const Word& word) const;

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
    bool negated = false;  // as in "nand"
  };
  struct Value {
    Expr expr{};
    /// A hash of the parse tree, and the operator whose list of operands may still grow.
    std::uint64_t shape = expr.code;
    Op open = Op::bracket;
  };

  static std::optional<Pending> binary_operator(Scanner& in);
  [[nodiscard]] int rank(Op op) const;
  void push_operator(Scanner& in, const Pending& sign);
  [[noreturn]] void no_operator(Scanner& in) const;
  [[nodiscard]] bool compares() const { return draft_->declares_levels() && !meaning_; }
  [[nodiscard]] bool at_case_word(Scanner in) const;
  [[nodiscard]] Expr named(Scanner& in, const Word& word);
  void operand(Scanner& in);
  [[nodiscard]] Value overlined(Scanner& in, const Word& word);
  bool word_operand(Scanner& in, const Word& word);
  bool bound_argument(Scanner& in);
  void open(Scanner& in, Op op, Position at);
  void close(Scanner& in, std::optional<std::size_t> bound = {});
  void negate();
  void reduce(int loosest);

  Draft* draft_;
  const OddTargets* odd_;
  XorBinds xor_binds_;
  std::function<Expr(const Word&)> meaning_;
  std::vector<Pending> pending_;
  std::vector<Value> values_;
  bool after_plus_ = false;  // the last word ended in one
  std::size_t depth_ = 0;
};

/// Whether a bar stands over one of its letters, which negates it.
[[nodiscard]] bool has_overline(std::string_view word);

/// Whether `name` needs backticks to be read as a node wherever it stands.
[[nodiscard]] bool needs_backticks(std::string_view name);

}  // namespace pbnobs::detail
