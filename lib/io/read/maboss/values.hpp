#pragma once

// MaBoSS's expressions are numeric, and we need to know in which states they are positive. So an
// expression is evaluated for all states at once, as a list of the numbers that it can be, each
// with the Boolean condition under which it is. A + B is 0 where !A & !B, 1 where A ^ B, and 2
// where A & B. A sum of n nodes has n + 1 such cases, though it has 2^n states.
//
// A sum with unequal weights can have 2^n values too. Where a list grows too long, only the signs
// of its numbers are kept, which is all that most rates need. What the signs cannot decide becomes
// `unknown`, and is never guessed.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "io/read/maboss/syntax.hpp"
#include "model/expression.hpp"

namespace pbnobs::detail::maboss {

struct Number {
  enum class Kind : std::uint8_t {
    exact,
    /// Only its sign is known; `value` is 1 or -1.
    sign,
    /// A parameter that has no value, and is taken to be positive; `value` is 1. That is a fair
    /// guess for a rate, but not for a switch such as `$mutant ? 0 : 1`, which becomes `unknown`.
    assumed,
    /// `value` is 0.
    unknown,
  };
  Kind kind = Kind::exact;
  double value = 0;
};

inline constexpr Number unknown_number{Number::Kind::unknown, 0};
inline constexpr Number assumed_number{Number::Kind::assumed, 1};

struct Case {
  Number number;
  Expr when = Expr::constant(true);
};

/// In every state exactly one case holds.
using Cases = std::vector<Case>;

/// 1 where `condition` holds, and 0 elsewhere.
[[nodiscard]] Cases indicator(Expr condition);

class Evaluator {
 public:
  /// The conditions go into `graph`. A list of more than `most_cases` keeps only its signs.
  Evaluator(ExpressionGraph& graph, std::size_t most_cases, Meter& meter)
      : graph_(graph), most_cases_(most_cases), meter_(meter) {}

  /// `leaf` gives the value of each node, parameter and attribute.
  [[nodiscard]] Cases evaluate(const Formula& formula,
                               const std::function<Cases(const Step&)>& leaf);
  /// The states in which the number passes `test`.
  [[nodiscard]] Expr where(const Cases& cases, bool (*test)(Number));
  /// Whether a list has lost its exact values.
  [[nodiscard]] bool shortened() const { return shortened_; }

 private:
  [[nodiscard]] Cases binary(Op op, Cases left, Cases right);
  [[nodiscard]] Cases choice(const Cases& condition, const Cases& if_true, const Cases& if_false);
  [[nodiscard]] Cases each_pair(Op op, Cases left, Cases right);
  /// With one case for each number.
  [[nodiscard]] Cases merged(Cases cases);
  [[nodiscard]] Cases signs(Cases cases);

  ExpressionGraph& graph_;
  std::size_t most_cases_;
  Meter& meter_;
  bool shortened_ = false;
};

}  // namespace pbnobs::detail::maboss
