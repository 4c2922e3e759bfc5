#include "io/syntax/parser.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <tuple>
#include <utility>

#include "io/syntax/level_syntax.hpp"
#include "model/names.hpp"
#include "support/random.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::size_t max_counted = 1'000;

/// A number, or a lone sign.
bool is_numeric(std::string_view word) {
  return std::all_of(word.begin(), word.end(),
                     [](char c) { return is_digit(c) || c == '.' || c == '+' || c == '-'; });
}

bool is_keyword(std::string_view word) {
  if (word.size() > 6 || std::string_view("naoxtfrNAOXTFR").find(word[0]) == std::string_view::npos)
    return false;
  return is_one_of(lower_case(word), {"not", "and", "or", "xor", "true", "false", "random"});
}

/// Puts the true values first, so that entry k says "more than k are true". Batcher's odd-even
/// merge sort keeps both the graph and its text small.
void sort_values(ExpressionGraph& graph, std::vector<Expr>& values) {
  const std::size_t n = values.size();
  for (std::size_t run = 1; run < n; run *= 2) {
    for (std::size_t gap = run; gap > 0; gap /= 2) {
      for (std::size_t i = gap % run; i + gap < n; ++i) {
        const bool upper = (i - gap % run) / gap % 2 != 0;
        if (upper || i / (2 * run) != (i + gap) / (2 * run)) continue;
        const Expr either = graph.disjunction(values[i], values[i + gap]);
        values[i + gap] = graph.conjunction(values[i], values[i + gap]);
        values[i] = either;
      }
    }
  }
}

/// The combining macron and overline.
bool is_bar(std::string_view text) {
  return text.starts_with("\u0304") || text.starts_with("\u0305");
}

/// Any odd number will do.
constexpr std::uint64_t negated_shape = 0x9e37'79b9'7f4a'7c15;

}  // namespace

bool has_overline(std::string_view word) {
  for (std::size_t i = 0; i < word.size(); ++i) {
    if (word[i] == '\xcc' && is_bar(word.substr(i))) return true;
  }
  return false;
}

bool needs_backticks(std::string_view name) {
  return Scanner::word_length(name) != name.size() || is_numeric(name) || is_keyword(name) ||
         has_overline(name) || !without_level(name).empty();
}

bool OddTargets::is_odd(const Word& target) {
  return !target.quoted && needs_backticks(target.text);
}

Expr ExpressionParser::parse(Scanner& in) {
  pending_.clear();
  values_.clear();
  depth_ = 0;
  operand(in);
  while (true) {
    if (const auto sign = binary_operator(in)) {
      push_operator(in, *sign);
      operand(in);
      continue;
    }
    reduce(rank(Op::equivalence));
    if (!pending_.empty() && in.take(")")) {
      close(in);
      continue;
    }
    const bool cell_ends = in.at_end() || std::string_view(",;\"").find(in.rest()[0]) < 3;
    if (pending_.empty()) {
      if (in.rest().starts_with(')')) in.fail("this ')' closes nothing");
      if (!cell_ends && !in.after_tab() && !at_case_word(in)) no_operator(in);
      return values_.back().expr;
    }
    if (pending_.back().op != Op::bracket && in.take(",")) {
      if (bound_argument(in)) continue;
      if (const Pending& call = pending_.back();
          call.op >= Op::maj && values_.size() - call.first_value == max_counted)
        throw OverLimit("arguments to count", max_counted, in.place(call.at));
      operand(in);
    } else if (cell_ends) {
      const bool in_name =
          starts_with_one_of(in.rest(), ",;") && in.rest().find(')') != std::string_view::npos;
      in.fail(std::string("this '(' is never closed") +
                  (in_name ? "; a name with ',' or ';' goes in `backticks`" : ""),
              pending_.back().at);
    } else {
      no_operator(in);
    }
  }
}

Expr ExpressionParser::parse_rule_of(std::string_view target, Scanner in) try {
  Expr expr = parse(in);
  if (!in.rest().empty()) no_operator(in);
  return expr;
} catch (const Error& error) {
  throw Error("in the rule of " + in_quotes(target) + ": " + error.cause(), error.place());
}

bool ExpressionParser::at_case_word(Scanner in) const {
  return compares() && (in.take_word("if") || in.take_word("else"));
}

void ExpressionParser::no_operator(Scanner& in) const {
  if (at_case_word(in)) in.fail("'if' and 'else' cannot stand inside brackets");
  if (const std::string_view rest = in.rest();
      !meaning_ &&
      (starts_with_one_of(rest, "<>") || rest.starts_with("==") || rest.starts_with("!=") ||
       rest.starts_with("≥") || rest.starts_with("≤") || Scanner(in).take_word("if"))) {
    in.expected("an operator", compares() ? "; a comparison starts with a node, as in 'A >= 2'"
                                          : std::string("; ") + levels_advice);
  }
  if (in.rest().starts_with('[')) in.fail("time delays, such as A[-2], are not supported");
  const bool arithmetic = after_plus_ || in.rest().starts_with('+') || in.rest().starts_with('*');
  in.expected("an operator",
              arithmetic ? arithmetic_advice : "; a name with blanks or signs goes in `backticks`");
}

/// Higher binds tighter, and a bracket has 0.
int ExpressionParser::rank(Op op) const {
  if (op < Op::equivalence) return 0;
  const int own = 2 * static_cast<int>(op);
  if (op != Op::parity || xor_binds_ == XorBinds::between) return own;
  return xor_binds_ == XorBinds::tightest ? own + 3 : own - 3;
}

void ExpressionParser::push_operator(Scanner& in, const Pending& sign) {
  reduce(rank(sign.op) + 1);
  if (!pending_.empty() && pending_.back().op == sign.op && sign.op != Op::parity &&
      (sign.negated || pending_.back().negated)) {
    in.fail("a chain with 'nand' or 'nor' can be read in two ways; add brackets");
  }
  if (sign.op != Op::implication) reduce(rank(sign.op));  // that one groups to the right
  pending_.push_back(sign);
}

std::optional<ExpressionParser::Pending> ExpressionParser::binary_operator(Scanner& in) {
  static constexpr std::array<std::pair<std::string_view, Op>, 19> signs{{
      {"&&", Op::conjunction}, {"&", Op::conjunction},   {"||", Op::disjunction},
      {"|", Op::disjunction},  {"^", Op::parity},        {"->", Op::implication},
      {"=>", Op::implication}, {"<->", Op::equivalence}, {"<=>", Op::equivalence},
      {"∧", Op::conjunction},  {"∨", Op::disjunction},   {"⋀", Op::conjunction},
      {"⋁", Op::disjunction},  {"⊕", Op::parity},        {"⊻", Op::parity},
      {"→", Op::implication},  {"⇒", Op::implication},   {"↔", Op::equivalence},
      {"⇔", Op::equivalence},
  }};
  const std::string_view rest = in.rest();
  if (rest.empty() || rest[0] == ')') return std::nullopt;
  for (const auto& [sign, op] : signs) {
    if (rest[0] == sign[0] && in.take(sign)) return Pending{op, 0, {}};
  }
  for (const auto& [plain, negated, op] :
       {std::tuple("and", "nand", Op::conjunction), std::tuple("or", "nor", Op::disjunction),
        std::tuple("xor", "xnor", Op::parity)}) {
    if (in.take_word(plain)) return Pending{op, 0, {}};
    if (in.take_word(negated)) return Pending{op, 0, {}, true};
  }
  return std::nullopt;
}

std::optional<Word> ExpressionParser::word(Scanner& in) const {
  if (odd_ != nullptr && !odd_->names().empty() && !in.after_soft_sign()) {
    Scanner ahead = in;
    if (auto whole = ahead.name(true); whole && odd_->contains(whole->text)) {
      in = ahead;
      return whole;
    }
  }
  if (compares()) {
    // To the scanner these two signs are letters.
    const std::string_view whole = in.peek_word();
    if (const auto sign = std::min(whole.find("≥"), whole.find("≤")); sign < whole.size()) {
      if (sign == 0) return std::nullopt;
      Word name{std::string(whole.substr(0, sign)), false, in.position()};
      in.skip(sign);
      return name;
    }
  }
  return in.name();
}

bool ExpressionParser::is_node(const Word& word) const {
  return word.quoted ||
         !(has_overline(word.text) || is_numeric(word.text) || is_keyword(word.text)) ||
         (odd_ != nullptr && odd_->contains(word.text));
}

Expr ExpressionParser::named(Scanner& in, const Word& word) {
  if (meaning_) return meaning_(word);
  if (draft_->declares_levels()) return read_comparison(in, word, *draft_);
  return word.quoted ? draft_->declare(word.text, word.at) : draft_->variable(word.text, word.at);
}

void ExpressionParser::operand(Scanner& in) {
  draft_->check_size(in.position());
  if (pending_.size() + values_.size() > 16 * max_nesting)
    throw OverLimit("operators and operands that are open at once", 16 * max_nesting,
                    in.place(in.position()));
  while (true) {
    const Position at = in.position();
    if (in.take("(")) {
      open(in, Op::bracket, at);
      continue;
    }
    const bool negated = in.take("!") || in.take("~") || in.take("¬");
    if (const auto name = negated ? std::nullopt : word(in)) {
      after_plus_ = !name->quoted && name->text.ends_with('+');
      if (word_operand(in, *name)) return;
    } else if (negated || in.take("˜") || in.take("∼")) {
      negate();
    } else if (in.rest().starts_with(')') && !pending_.empty() &&
               pending_.back().op == Op::bracket) {
      in.fail("these brackets are empty", pending_.back().at);
    } else {
      in.expected("a name, a constant, '!' or '('");
    }
  }
}

ExpressionParser::Value ExpressionParser::overlined(Scanner& in, const Word& word) {
  std::string name;
  std::size_t before_bar = 0;  // characters
  for (std::string_view rest = word.text; !rest.empty(); rest.remove_prefix(is_bar(rest) ? 2 : 1)) {
    if (!is_bar(rest)) {
      name += rest[0];
    } else if (before_bar == 0) {
      before_bar = name.size() - static_cast<std::size_t>(std::ranges::count_if(name, continues));
      if (before_bar != 1 || needs_backticks(name))
        in.fail("the bar in " + in_quotes(word.text) +
                    " does not start over its first letter; write '!' for not, or put a name in "
                    "`backticks`",
                word.at);
    }
  }
  const Expr variable = named(in, {name, false, word.at});
  return {!variable, variable.code ^ negated_shape};
}

/// Whether the word is a whole operand, and not the start of one.
bool ExpressionParser::word_operand(Scanner& in, const Word& word) {
  static constexpr std::array<std::pair<std::string_view, Op>, 6> functions{{
      {"all", Op::all},
      {"any", Op::any},
      {"maj", Op::maj},
      {"sumgt", Op::sumgt},
      {"sumlt", Op::sumlt},
      {"sumis", Op::sumis},
  }};
  const auto is = [&](Expr value) {
    values_.push_back({value});
    return true;
  };
  if (word.quoted || (!in.rest().starts_with('(') && is_node(word))) return is(named(in, word));
  if (has_overline(word.text)) {
    values_.push_back(overlined(in, word));
    return true;
  }
  const std::string lower = lower_case(word.text);
  if (lower == "not") {
    negate();
    return false;
  }
  if (lower == "1" || lower == "true") return is(Expr::constant(true));
  if (lower == "0" || lower == "false") return is(Expr::constant(false));
  if (lower == "random") {
    in.fail("'Random' in a rule is not supported; give the node rules with probabilities", word.at);
  }
  if (is_numeric(lower) && std::any_of(lower.begin(), lower.end(), is_digit)) {
    in.fail(in_quotes(lower) + " is not 0 or 1; " +
                (meaning_     ? "a level goes with its node, as in 'A:2'"
                 : compares() ? "a level stands after a node, as in 'A >= 2', or in a rule as in "
                                "'2 if A else 0'"
                              : levels_advice),
            word.at);
  }
  if (is_numeric(lower) || is_keyword(lower))
    in.fail("expected a name, a constant, '!' or '(', but found " + in_quotes(word.text), word.at);
  for (const auto& [name, op] : functions) {
    if (lower != name) continue;
    const Position bracket = in.position();
    in.expect("(");
    open(in, op, bracket);
    return false;
  }
  if (is_one_of(lower, {"timeis", "timelt", "timegt"})) {
    in.fail("time delays and time predicates, such as " + lower + ", are not supported", word.at);
  }
  in.fail(in_quotes(word.text) + " is followed by '(', but the only functions are all, any, maj, " +
              "sumgt, sumlt and sumis",
          word.at);
}

/// Takes the "k)" that ends sumgt, sumlt and sumis.
bool ExpressionParser::bound_argument(Scanner& in) {
  if (pending_.back().op < Op::sumgt) return false;
  Scanner ahead = in;
  const std::string_view word = ahead.peek_word();
  const auto bound = number_in<std::size_t>(word);
  ahead.skip(word.size());
  if (!bound || !ahead.take(")")) return false;
  in = ahead;
  close(in, std::min(*bound, max_counted + 1));
  return true;
}

void ExpressionParser::open(Scanner& in, Op op, Position at) {
  if (++depth_ > max_nesting) {
    throw OverLimit("the nesting of brackets is over the limit of " + std::to_string(max_nesting),
                    in.place(at));
  }
  pending_.push_back({op, values_.size(), at});
}

void ExpressionParser::close(Scanner& in, std::optional<std::size_t> bound) {
  const Pending call = pending_.back();
  pending_.pop_back();
  --depth_;
  values_.back().open = Op::bracket;
  if (call.op == Op::bracket) return;
  if (call.op >= Op::sumgt && !bound) {
    in.fail("the last argument of sumgt, sumlt and sumis must be a whole number", call.at);
  }
  const bool counts = call.op >= Op::maj;
  std::vector<Expr> arguments;
  std::set<std::pair<std::uint32_t, std::uint64_t>> seen;
  std::uint64_t shape = mix(static_cast<std::uint64_t>(call.op) + (bound.value_or(0) << 8U));
  for (const Value& argument : std::span(values_).subspan(call.first_value)) {
    if (counts && !seen.emplace(argument.expr.code, argument.shape).second) continue;
    arguments.push_back(argument.expr);
    shape = mix(shape) + argument.shape;
  }
  if (call.first_value + arguments.size() < values_.size())
    draft_->warn("a repeated argument counts once, as in BoolNet", call.at);
  values_.resize(call.first_value);
  ExpressionGraph& graph = draft_->graph();
  if (!counts) {
    const bool dual = call.op == Op::any;
    Expr all = Expr::constant(true);
    for (const Expr argument : arguments) all = graph.conjunction(all, argument.negated_if(dual));
    values_.push_back({all.negated_if(dual), shape});
    return;
  }
  sort_values(graph, arguments);
  draft_->check_size(call.at);
  const auto at_least = [&](std::size_t count) {
    return count == 0 || count > arguments.size() ? Expr::constant(count == 0)
                                                  : arguments[count - 1];
  };
  const std::size_t k = bound.value_or(arguments.size() / 2);
  values_.push_back({call.op == Op::sumlt   ? !at_least(k)
                     : call.op == Op::sumis ? graph.conjunction(at_least(k), !at_least(k + 1))
                                            : at_least(k + 1),
                     shape});
}

void ExpressionParser::negate() {
  if (!pending_.empty() && pending_.back().op == Op::negation) {
    pending_.pop_back();
  } else {
    pending_.push_back({Op::negation, 0, {}});
  }
}

void ExpressionParser::reduce(int loosest) {
  ExpressionGraph& graph = draft_->graph();
  for (; !pending_.empty() && rank(pending_.back().op) >= loosest; pending_.pop_back()) {
    const Op op = pending_.back().op;
    const Value right = values_.back();
    if (op != Op::negation) {
      values_.pop_back();
      const auto [a, shape, open] = values_.back();
      const Expr b = right.expr;
      values_.back() = {
          op == Op::conjunction   ? graph.conjunction(a, b)
          : op == Op::disjunction ? graph.disjunction(a, b)
          : op == Op::implication ? graph.disjunction(!a, b)
                                  : graph.parity(a, b).negated_if(op == Op::equivalence),
          mix(open == op ? shape : mix(shape) + static_cast<std::uint64_t>(op)) + right.shape, op};
    }
    if (op == Op::negation || pending_.back().negated)
      values_.back() = {!values_.back().expr, values_.back().shape ^ negated_shape};
  }
}

}  // namespace pbnobs::detail
