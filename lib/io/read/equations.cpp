// Equations as papers print them, such as `x1(t+1) = x2(t) ∧ ¬x3(t)`. Each right side is turned
// into plain text for `ExpressionParser`, and the times tell rules from outputs.

#include <algorithm>
#include <span>
#include <unordered_set>

#include "io/read/readers.hpp"
#include "io/syntax/equation_tokens.hpp"
#include "io/syntax/parser.hpp"
#include "model/names.hpp"

namespace pbnobs::detail {
namespace {

using Tokens = std::span<const EquationToken>;

/// Takes the left side and the '=' off the end of the tokens, if that side is a name with a time.
std::optional<EquationToken> take_left_side(EquationTokens& in) {
  in.tokens.pop_back();
  const EquationToken* const word = in.last_word();
  if (word == nullptr || !word->time) return {};
  EquationToken target = *word;
  auto end = static_cast<std::size_t>(word - in.tokens.data());
  while (end > 0 && in.tokens[end - 1].kind == EquationToken::Kind::open_brace) --end;
  in.tokens.erase(in.tokens.begin() + static_cast<std::ptrdiff_t>(end), in.tokens.end());
  return target;
}

/// Without the punctuation and the braces that stand between equations.
Tokens without_tail(Tokens tokens) {
  std::ptrdiff_t open = 0;
  for (const EquationToken& token : tokens)
    open += token.kind == EquationToken::Kind::open_brace    ? 1
            : token.kind == EquationToken::Kind::close_brace ? -1
                                                             : 0;
  const auto is_stop = [](const EquationToken& token) {
    return token.kind == EquationToken::Kind::sign && is_one_of(token.text, {",", ";", "."});
  };
  for (; !tokens.empty(); tokens = tokens.first(tokens.size() - 1)) {
    const EquationToken& last = tokens.back();
    if (last.kind == EquationToken::Kind::open_brace) {
      --open;
    } else if (last.kind == EquationToken::Kind::close_brace && open < 0) {
      ++open;
    } else if (!is_stop(last) &&
               !(last.text == "and" && tokens.size() > 1 && is_stop(tokens.end()[-2]))) {
      break;
    }
  }
  return tokens;
}

class EquationReader {
 public:
  EquationReader(std::string_view text, const std::string& file, Meter& meter)
      : in_(text, file, meter), file_(file), draft_(file, &meter), parser_(draft_) {}

  Network read() && {
    std::optional<EquationToken> target;
    while (in_.read_past_equals()) {
      const Position at = in_.tokens.back().at;
      auto next = take_left_side(in_);
      if (!next)
        in_.fail("the left side of this '=' must be a name with its time, such as x1(t+1) or y(t)",
                 at);
      if (has_overline(next->text) ||
          (!in_.tokens.empty() && is_one_of(in_.tokens.back().text, {"!", "¬", "~"})))
        in_.fail("the left side of an equation cannot be negated", next->at);
      if (target) add(*target, without_tail(in_.tokens));  // what comes before the first is a title
      in_.tokens.clear();
      target = std::move(next);
    }
    if (target) add(*target, without_tail(in_.tokens));
    return std::move(*this).finish();
  }

 private:
  struct Equation {
    Word target;
    int time;
    /// The steps from the right side to the left; missing if the right side has no time.
    std::optional<int> steps;
    Expr expr{};
    std::optional<double> probability{};
  };

  void add(const EquationToken& target, Tokens right) {
    if (right.empty())
      in_.fail("the equation of " + in_quotes(target.text) + " has no right side", target.at);
    if (target.time == EquationToken::initial) return;
    if (equations_.size() == max_rules)
      throw OverLimit("rules", max_rules, draft_.place(target.at));
    Equation& equation = equations_.emplace_back(
        Equation{{target.text, target.quoted, target.at}, *target.time, {}});
    if (right.size() > 2 && right.end()[-2].text == "," &&
        right.back().kind == EquationToken::Kind::word) {
      Scanner number = Scanner::on_piece(right.back().text, file_, right.back().at);
      equation.probability = number.number("a probability");
      number.expect_end();
      right = right.first(right.size() - 2);
    }
    for (const EquationToken& token : right) {
      if (!token.time) continue;
      const int steps = *target.time - *token.time;
      if (steps < 0 || steps > 1 || steps != equation.steps.value_or(steps)) {
        in_.fail("time delays are not supported: " + in_quotes(token.text) +
                     " must be one step before a rule's target, or at the time of an output",
                 token.at);
      }
      equation.steps = steps;
    }
    // Rules are added at the end, but a node too many should stop the reading here.
    if (equation.steps.value_or(equation.time) == 1) draft_.mention(target.text, target.at);
    equation.expr = expression(target.text, right);
  }

  Expr expression(const std::string& target, Tokens tokens) {
    std::string text;
    std::vector<std::uint32_t> columns;
    std::uint32_t column = 1;
    for (const EquationToken& token : tokens) {
      std::string piece;
      for (const char c : token.text) piece.append(c == '`' ? 2 : 1, c);
      if (token.quoted) piece.insert(0, "`").append("`");
      // So that a doubt about the name has its place in the file.
      if (token.time && !needs_backticks(token.text))
        static_cast<void>(draft_.variable(token.text, token.at));
      columns.push_back(column);
      column +=
          1 + static_cast<std::uint32_t>(
                  piece.size() - static_cast<std::size_t>(std::ranges::count_if(piece, continues)));
      text.append(piece).append(" ");
    }
    try {
      return parser_.parse_rule_of(target, Scanner::on_piece(text, file_, {tokens[0].at.line, 1}));
    } catch (const Error& error) {
      const auto after = std::upper_bound(columns.begin() + 1, columns.end(), error.place().column);
      in_.fail(error.cause(), tokens[static_cast<std::size_t>(after - columns.begin()) - 1].at);
    }
  }

  Network finish() && {
    // Some papers write rules as "x(t) = f(x(t-1))", and a constant one then looks like an output.
    const bool looks_back = std::ranges::any_of(
        equations_, [](const Equation& e) { return e.time == 0 && e.steps == 1; });
    const auto is_rule = [&](const Equation& e) {
      return e.steps ? e.steps == 1 : e.time == (looks_back ? 0 : 1);
    };
    std::unordered_set<std::string_view> nodes;
    for (const Equation& equation : equations_) {
      if (!is_rule(equation)) continue;
      const Word& target = equation.target;
      if (!target.quoted && !without_level(target.text).empty())
        in_.fail(in_quotes(target.text) + " is a level; " + levels_advice, target.at);
      nodes.insert(target.text);
      draft_.add_rule(target.text, equation.expr, equation.probability, target.at);
    }
    for (const Equation& equation : equations_) {
      const Word& target = equation.target;
      if (is_rule(equation)) continue;
      if (!equation.steps && equation.time != 0)
        in_.fail("time delays are not supported; a rule is such as x(t+1) = y(t)", target.at);
      if (nodes.empty() || nodes.contains(target.text)) {
        in_.fail(in_quotes(target.text) +
                     " has the time of its right side, as an output does; a rule is such as x(t+1) "
                     "= y(t)",
                 target.at);
      }
      if (equation.probability) in_.fail("an output cannot have a probability", target.at);
      draft_.add_output(target.text, equation.expr, target.at);
    }
    return std::move(draft_).finish();
  }

  EquationTokens in_;
  const std::string& file_;
  Draft draft_;
  ExpressionParser parser_;
  std::vector<Equation> equations_;
};

}  // namespace

bool has_equation(std::string_view text, const std::string& file, Meter& meter) try {
  // A large file of rules with a fault in it should not be turned into tokens.
  const auto has = [&](std::string_view part) { return text.find(part) != std::string_view::npos; };
  bool likely = has("＝") || has("）") || has("←");
  for (std::size_t i = 0; !likely && (i = text.find('=', i + 1)) != std::string_view::npos;) {
    const std::size_t last = text.find_last_not_of(" \t\n&:$}~", i - 1);
    likely = last != std::string_view::npos &&
             (starts_with_one_of(text.substr(last), ")]\\,;") || continues(text[last]));
  }
  if (!likely) return false;
  for (EquationTokens in(text, file, meter); in.read_past_equals(); in.tokens.clear()) {
    if (take_left_side(in)) return true;
  }
  return false;
} catch (const Error&) {
  return false;  // it is something else
}

Network read_equations(std::string_view text, const std::string& file, Meter& meter) {
  return EquationReader(text, file, meter).read();
}

}  // namespace pbnobs::detail
