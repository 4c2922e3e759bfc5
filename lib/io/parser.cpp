#include "io/parser.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <unordered_set>
#include <utility>

#include "model/names.hpp"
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

[[noreturn]] void no_operator(Scanner& in) {
  if (in.rest().starts_with('[')) in.fail("time delays, such as A[-2], are not supported");
  const bool arithmetic = in.rest().starts_with('+') || in.rest().starts_with('*');
  in.expected("an operator", arithmetic ? "; write '|' for or, and '&' for and"
                                        : "; a name with blanks or signs goes in `backticks`");
}

}  // namespace

bool needs_backticks(std::string_view name) {
  return Scanner::word_length(name) != name.size() || is_numeric(name) || is_keyword(name);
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
    if (const auto op = binary_operator(in)) {
      // Implication groups to the right.
      reduce(*op == Op::implication ? Op::disjunction : *op);
      pending_.push_back({*op, 0, {}});
      operand(in);
      continue;
    }
    reduce(Op::equivalence);
    if (!pending_.empty() && in.take(")")) {
      close(in);
      continue;
    }
    const bool cell_ends = in.at_end() || std::string_view(",;\"").find(in.rest()[0]) < 3;
    if (pending_.empty()) {
      if (in.rest().starts_with(')')) in.fail("this ')' closes nothing");
      if (!cell_ends && !in.after_tab()) no_operator(in);
      return values_.back();
    }
    if (pending_.back().op != Op::bracket && in.take(",")) {
      if (!bound_argument(in)) operand(in);
    } else if (cell_ends) {
      in.fail("this '(' is never closed", pending_.back().at);
    } else {
      no_operator(in);
    }
  }
}

std::optional<ExpressionParser::Op> ExpressionParser::binary_operator(Scanner& in) {
  static constexpr std::array<std::pair<std::string_view, Op>, 17> signs{{
      {"&&", Op::conjunction},
      {"&", Op::conjunction},
      {"||", Op::disjunction},
      {"|", Op::disjunction},
      {"^", Op::parity},
      {"->", Op::implication},
      {"=>", Op::implication},
      {"<->", Op::equivalence},
      {"<=>", Op::equivalence},
      {"∧", Op::conjunction},
      {"∨", Op::disjunction},
      {"⊕", Op::parity},
      {"⊻", Op::parity},
      {"→", Op::implication},
      {"⇒", Op::implication},
      {"↔", Op::equivalence},
      {"⇔", Op::equivalence},
  }};
  const std::string_view rest = in.rest();
  if (rest.empty() || rest[0] == ')') return std::nullopt;
  for (const auto& [sign, op] : signs) {
    if (rest[0] == sign[0] && in.take(sign)) return op;
  }
  if (in.take_word("and")) return Op::conjunction;
  if (in.take_word("or")) return Op::disjunction;
  if (in.take_word("xor")) return Op::parity;
  return std::nullopt;
}

void ExpressionParser::operand(Scanner& in) {
  draft_->check_size(in.position());
  if (pending_.size() + values_.size() > 16 * max_nesting)
    in.fail("the nesting of operators is over the limit");
  while (true) {
    const Position at = in.position();
    if (in.take("(")) {
      open(in, Op::bracket, at);
    } else if (in.take("!") || in.take("~") || in.take("¬")) {
      negate();
    } else if (const auto word = in.name()) {
      if (word_operand(in, *word)) return;
    } else {
      in.expected("a name, a constant, '!' or '('");
    }
  }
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
    values_.push_back(value);
    return true;
  };
  if (word.quoted) return is(draft_->declare(word.text, word.at));
  const bool called = in.rest().starts_with('(');
  const bool special = is_numeric(word.text) || is_keyword(word.text);
  if (!called && (!special || (odd_ != nullptr && odd_->contains(word.text)))) {
    return is(draft_->variable(word.text, word.at));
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
    in.fail(in_quotes(lower) + " is not 0 or 1; multi-valued nodes are not supported", word.at);
  }
  if (special)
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
  std::size_t bound = 0;
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), bound);
  ahead.skip(word.size());
  if (error != std::errc{} || stop != word.data() + word.size() || !ahead.take(")")) return false;
  in = ahead;
  close(in, std::min(bound, max_counted + 1));
  return true;
}

void ExpressionParser::open(Scanner& in, Op op, Position at) {
  if (++depth_ > max_nesting) {
    in.fail("the nesting of brackets is over the limit of " + std::to_string(max_nesting), at);
  }
  pending_.push_back({op, values_.size(), at});
}

void ExpressionParser::close(Scanner& in, std::optional<std::size_t> bound) {
  const Pending call = pending_.back();
  pending_.pop_back();
  --depth_;
  if (call.op == Op::bracket) return;
  if (call.op >= Op::sumgt && !bound) {
    in.fail("the last argument of sumgt, sumlt and sumis must be a whole number", call.at);
  }
  std::vector<Expr> arguments(values_.data() + call.first_value, values_.data() + values_.size());
  values_.resize(call.first_value);
  ExpressionGraph& graph = draft_->graph();
  if (call.op == Op::all || call.op == Op::any) {
    const bool dual = call.op == Op::any;
    Expr all = Expr::constant(true);
    for (const Expr argument : arguments) all = graph.conjunction(all, argument.negated_if(dual));
    values_.push_back(all.negated_if(dual));
    return;
  }
  if (arguments.size() > max_counted) {
    in.fail("the arguments to count are over the limit of " + std::to_string(max_counted), call.at);
  }
  std::unordered_set<std::uint32_t> seen;
  if (std::erase_if(arguments, [&](Expr e) { return !seen.insert(e.code).second; }) > 0) {
    draft_->warn("a repeated argument counts once, as in BoolNet", call.at);
  }
  sort_values(graph, arguments);
  draft_->check_size(call.at);
  const auto at_least = [&](std::size_t count) {
    return count == 0 || count > arguments.size() ? Expr::constant(count == 0)
                                                  : arguments[count - 1];
  };
  const std::size_t k = bound.value_or(arguments.size() / 2);
  values_.push_back(call.op == Op::sumlt   ? !at_least(k)
                    : call.op == Op::sumis ? graph.conjunction(at_least(k), !at_least(k + 1))
                                           : at_least(k + 1));
}

void ExpressionParser::negate() {
  if (!pending_.empty() && pending_.back().op == Op::negation) {
    pending_.pop_back();
  } else {
    pending_.push_back({Op::negation, 0, {}});
  }
}

void ExpressionParser::reduce(Op loosest) {
  ExpressionGraph& graph = draft_->graph();
  for (; !pending_.empty() && pending_.back().op >= loosest; pending_.pop_back()) {
    const Op op = pending_.back().op;
    const Expr right = values_.back();
    if (op != Op::negation) values_.pop_back();
    Expr& left = values_.back();
    switch (op) {
      case Op::negation:
        left = !right;
        break;
      case Op::conjunction:
        left = graph.conjunction(left, right);
        break;
      case Op::disjunction:
        left = graph.disjunction(left, right);
        break;
      case Op::implication:
        left = graph.disjunction(!left, right);
        break;
      default:
        left = graph.parity(left, right).negated_if(op == Op::equivalence);
    }
  }
}

}  // namespace pbnobs::detail
