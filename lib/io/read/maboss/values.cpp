#include "io/read/maboss/values.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "model/draft.hpp"

namespace pbnobs::detail::maboss {
namespace {

using Kind = Number::Kind;

bool is_exact(Number a) { return a.kind == Kind::exact; }
/// Whether it is known for sure to be zero, or not to be.
bool is_decided(Number a) { return a.kind == Kind::exact || a.kind == Kind::sign; }
bool is_true(Number a) { return is_decided(a) && a.value != 0; }
bool is_false(Number a) { return is_decided(a) && a.value == 0; }
Number truth(bool value) { return {Kind::exact, value ? 1.0 : 0.0}; }
double sign_of(Number a) { return a.value > 0 ? 1 : a.value < 0 ? -1 : 0; }

/// Equal for equal numbers, even if they are NaN.
std::pair<Kind, std::uint64_t> key_of(Number a) {
  return {a.kind, std::bit_cast<std::uint64_t>(a.value)};
}

/// As MaBoSS computes it.
double calculated(Op op, double a, double b) {
  switch (op) {
    case Op::log_base:
      return std::log(a) / std::log(b);
    case Op::exp_base:
      return std::exp(a * std::log(b));
    case Op::product:
      return a * b;
    case Op::quotient:
      return a / b;
    case Op::sum:
      return a + b;
    case Op::difference:
      return a - b;
    case Op::below:
      return a < b ? 1 : 0;
    case Op::above:
      return a > b ? 1 : 0;
    case Op::at_most:
      return a <= b ? 1 : 0;
    case Op::at_least:
      return a >= b ? 1 : 0;
    case Op::equal:
      return a == b ? 1 : 0;
    default:
      return a != b ? 1 : 0;
  }
}

Number logical(Op op, Number a, Number b) {
  if (op == Op::conjunction && (is_false(a) || is_false(b))) return truth(false);
  if (op == Op::disjunction && (is_true(a) || is_true(b))) return truth(true);
  if (is_decided(a) && is_decided(b))
    return truth(op == Op::parity ? is_true(a) != is_true(b) : is_true(a));
  const bool lost = op == Op::parity || a.kind == Kind::unknown || b.kind == Kind::unknown;
  return lost ? unknown_number : assumed_number;
}

/// What the signs alone tell. `Op::choice` stands for "one of the two".
Number by_signs(Op op, Number a, Number b) {
  if (a.kind == Kind::unknown || b.kind == Kind::unknown || !std::isfinite(a.value) ||
      !std::isfinite(b.value))
    return unknown_number;
  const bool assumed = a.kind == Kind::assumed || b.kind == Kind::assumed;
  const auto with_sign = [&](double sign) {
    if (sign == 0) return Number{Kind::exact, sign};
    return !assumed ? Number{Kind::sign, sign} : sign > 0 ? assumed_number : unknown_number;
  };
  const double x = sign_of(a);
  const double y = op == Op::difference ? -sign_of(b) : sign_of(b);
  switch (op) {
    case Op::choice:
      return x == y ? with_sign(x) : unknown_number;
    case Op::sum:
    case Op::difference:
      return x * y < 0 ? unknown_number : with_sign(x == 0 ? y : x);
    case Op::product:
      return with_sign(x * y);
    case Op::quotient:
      return y == 0 ? unknown_number : with_sign(x * y);
    case Op::exp_base:
      return y > 0 ? with_sign(1) : unknown_number;
    case Op::log_base:
      return unknown_number;
    default:
      return assumed || x == y ? unknown_number : Number{Kind::exact, calculated(op, x, y)};
  }
}

Number applied(Op op, Number a, Number b) {
  if (op == Op::choice) return key_of(a) == key_of(b) ? a : by_signs(op, a, b);
  if (op >= Op::conjunction) return logical(op, a, b);
  if (is_exact(a) && is_exact(b)) return {Kind::exact, calculated(op, a.value, b.value)};
  return by_signs(op, a, b);
}

Number applied(Op op, Number a) {
  if (op == Op::minus) return applied(Op::difference, {}, a);
  if (op == Op::negation) return is_decided(a) ? truth(is_false(a)) : unknown_number;
  if (is_exact(a)) return {Kind::exact, op == Op::log ? std::log(a.value) : std::exp(a.value)};
  return op == Op::log || a.kind == Kind::unknown ? unknown_number : Number{a.kind, 1};
}

}  // namespace

Cases indicator(Expr condition) {
  if (condition.is_constant()) return {{truth(condition.negated())}};
  return {{truth(false), !condition}, {truth(true), condition}};
}

Expr Evaluator::where(const Cases& cases, bool (*test)(Number)) {
  meter_.spend(cases.size());
  // Joining the fewer cases gives the plainer condition: that of `L ? (A ? 2 : 1) : 0` is just L.
  const auto passing = static_cast<std::size_t>(std::ranges::count_if(cases, test, &Case::number));
  const bool others = 2 * passing > cases.size();
  Expr found = Expr::constant(false);
  for (const Case& each : cases) {
    if (test(each.number) != others) found = graph_.disjunction(found, each.when);
  }
  return found.negated_if(others);
}

Cases Evaluator::merged(Cases cases) {
  std::erase_if(cases, [](const Case& each) { return each.when == Expr::constant(false); });
  std::ranges::sort(
      cases, {}, [](const Case& each) { return std::pair(key_of(each.number), each.when.code); });
  std::size_t kept = 0;
  std::size_t in_first = 0;
  for (const Case each : cases) {
    meter_.spend();
    if (kept > 0 && key_of(cases[kept - 1].number) == key_of(each.number)) {
      cases[kept - 1].when = graph_.disjunction(cases[kept - 1].when, each.when);
    } else {
      cases[kept++] = each;
    }
    if (kept == 1) ++in_first;
  }
  if (kept == 1) cases[0].when = Expr::constant(true);
  if (kept == 2) {
    const std::size_t plainer = 2 * in_first <= cases.size() ? 0 : 1;
    cases[1 - plainer].when = !cases[plainer].when;
  }
  cases.resize(kept);
  return cases;
}

Cases Evaluator::signs(Cases cases) {
  shortened_ = true;
  for (Case& each : cases) {
    Number& number = each.number;
    if (is_exact(number) && std::isfinite(number.value) && number.value != 0)
      number = {Kind::sign, sign_of(number)};
  }
  return merged(std::move(cases));
}

Cases Evaluator::each_pair(Op op, Cases left, Cases right) {
  for (int turn = 0; turn < 2; ++turn) {
    if (left.size() * right.size() <= 2 * most_cases_ && graph_.size() <= max_operators) break;
    Cases& longer = left.size() > right.size() ? left : right;
    longer = signs(std::move(longer));
  }
  Cases result;
  result.reserve(left.size() * right.size());
  for (const Case& a : left) {
    meter_.spend(right.size());
    for (const Case& b : right)
      result.push_back({applied(op, a.number, b.number), graph_.conjunction(a.when, b.when)});
  }
  return merged(std::move(result));
}

Cases Evaluator::binary(Op op, Cases left, Cases right) {
  if (op < Op::conjunction || !std::ranges::all_of(left, is_decided, &Case::number) ||
      !std::ranges::all_of(right, is_decided, &Case::number))
    return each_pair(op, std::move(left), std::move(right));
  // Plain logic becomes the gate that was written.
  const Expr a = where(left, is_true);
  const Expr b = where(right, is_true);
  return indicator(op == Op::conjunction   ? graph_.conjunction(a, b)
                   : op == Op::disjunction ? graph_.disjunction(a, b)
                                           : graph_.parity(a, b));
}

Cases Evaluator::choice(const Cases& condition, const Cases& if_true, const Cases& if_false) {
  Cases result;
  const auto add = [&](Expr when, const Cases& cases) {
    meter_.spend(cases.size());
    for (const Case& each : cases)
      result.push_back({each.number, graph_.conjunction(when, each.when)});
  };
  const Expr yes = where(condition, is_true);
  const Expr open = !where(condition, is_decided);
  add(yes, if_true);
  add(graph_.conjunction(!yes, !open), if_false);
  if (open != Expr::constant(false)) add(open, each_pair(Op::choice, if_true, if_false));
  return merged(std::move(result));
}

Cases Evaluator::evaluate(const Formula& formula, const std::function<Cases(const Step&)>& leaf) {
  std::vector<Cases> stack;
  const auto pop = [&] {
    Cases top = std::move(stack.back());
    stack.pop_back();
    return top;
  };
  for (const Step& step : formula) {
    Cases result;
    if (step.op == Op::number) {
      result = {{{Kind::exact, step.number}}};
    } else if (step.op <= Op::attribute) {
      result = leaf(step);
    } else if (step.op <= Op::exp) {
      result = pop();
      for (Case& each : result) each.number = applied(step.op, each.number);
      result = merged(std::move(result));
    } else if (step.op != Op::choice) {
      Cases right = pop();
      result = binary(step.op, pop(), std::move(right));
    } else {
      const Cases if_false = pop();
      const Cases if_true = pop();
      result = choice(pop(), if_true, if_false);
    }
    meter_.spend(result.size());
    if (result.size() > most_cases_ || graph_.size() > max_operators)
      result = signs(std::move(result));
    stack.push_back(std::move(result));
  }
  return pop();
}

}  // namespace pbnobs::detail::maboss
