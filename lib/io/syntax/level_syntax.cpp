#include "io/syntax/level_syntax.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "io/syntax/comparison.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

std::optional<Relation> take_relation(Scanner& in) {
  constexpr Relation less{.less = true};
  constexpr Relation equal{.equal = true};
  constexpr Relation at_most{.less = true, .equal = true};
  constexpr Relation unequal{.less = true, .greater = true};
  static constexpr std::array<std::pair<std::string_view, Relation>, 10> signs{{
      {">=", at_most.mirrored()},
      {"≥", at_most.mirrored()},
      {">", less.mirrored()},
      {"<=", at_most},
      {"≤", at_most},
      {"<", less},
      {"==", equal},
      {"=", equal},
      {"!=", unequal},
      {"≠", unequal},
  }};
  const std::string_view rest = in.rest();
  if (rest.starts_with("=>") && level_in(trimmed(rest.substr(2)).substr(0, 1)).has_value())
    in.fail("'=>' means 'implies'; write '>=' for 'at least', or '->' for 'implies'");
  if (rest.starts_with("=>") || rest.starts_with("<=>") || rest.starts_with("<->")) return {};
  for (const auto& [sign, relation] : signs) {
    if (in.take(sign)) return relation;
  }
  return {};
}

/// Throws `Error` unless the number is a level of the node.
Level checked_level(const Scanner& in, const Word& number, std::string_view node,
                    const Draft& draft) {
  const auto level = level_in(number.text);
  const Level top = draft.top_level(node);
  if (level && *level <= top) return static_cast<Level>(*level);
  in.fail(has_levels_up_to(node, top) + ", and not " + in_quotes(number.text) +
              (level && top == 1 ? "; a line such as '[levels A 0..2]' gives a node more" : ""),
          number.at);
}

/// Unlike `Draft::variable`, this keeps in mind that backticks confirm a name.
std::vector<Expr> thresholds_of_word(const Word& name, Draft& draft) {
  if (name.quoted) draft.declare(name.text, name.at);
  return draft.thresholds(name.text, name.at);
}

/// Takes a number or a name, perhaps in brackets, if that is all that stands before "if".
std::optional<Word> take_lone_word(Scanner& in, const ExpressionParser& parser) {
  Scanner ahead = in;
  std::size_t brackets = 0;
  while (ahead.take("(")) ++brackets;
  auto word = parser.word(ahead);
  while (brackets > 0 && ahead.take(")")) --brackets;
  if (!word || brackets > 0) return {};
  if (!parser.is_node(*word) && !level_in(word->text)) return {};
  // A tab separates cells, but may also stand before an operator.
  const bool next_cell = starts_with_one_of(ahead.rest(), ",;\"") ||
                         (ahead.after_tab() && starts_with_one_of(ahead.rest(), "0123456789.+"));
  if (!ahead.at_end() && !next_cell && !Scanner(ahead).take_word("if")) return {};
  in = ahead;
  return word;
}

LevelCase read_case_value(Scanner& in, std::string_view target, ExpressionParser& parser,
                          Draft& draft) {
  const auto word = take_lone_word(in, parser);
  if (!word) return {.thresholds = {parser.parse(in)}};
  if (!parser.is_node(*word)) return {.level = checked_level(in, *word, target, draft)};
  if (!word->quoted && level_in(word->text)) {
    in.fail(in_quotes(word->text) + " could be a level or a node; write the node in `backticks`",
            word->at);
  }
  return {.thresholds = thresholds_of_word(*word, draft)};
}

}  // namespace

std::optional<std::uint64_t> level_in(std::string_view text) {
  if (text.empty() || !std::ranges::all_of(text, is_digit)) return {};
  return number_in<std::uint64_t>(text).value_or(std::numeric_limits<std::uint64_t>::max());
}

void declare_new_levels(Draft& draft, std::string_view name, std::uint64_t top, Position at) {
  if (draft.knows(name) && draft.top_level(name) == 1 && top > 1) {
    throw Error("the levels of " + in_quotes(name) + " must be declared before it is first named",
                draft.place(at));
  }
  draft.declare_levels(name, top, at);
}

std::vector<Word> read_level_declarations(Scanner& in, Draft& draft) {
  std::vector<Word> names;
  do {
    in.count_work();
    auto name = in.name(true);
    if (!name) in.expected("a node and its levels, as in '[levels A 0..2]'");
    const std::string_view range = in.peek_word();
    const auto top = range.starts_with("0..") ? level_in(range.substr(3)) : std::nullopt;
    if (!top) in.expected("the levels of " + in_quotes(name->text) + ", such as 0..2");
    in.skip(range.size());
    const bool is_new = !draft.knows(name->text);
    declare_new_levels(draft, name->text, *top, name->at);
    if (is_new) names.push_back(std::move(*name));
  } while (in.take(",") || in.take(";") || (in.after_tab() && !in.rest().starts_with(']')));
  return names;
}

Expr read_comparison(Scanner& in, const Word& name, Draft& draft) {
  const std::vector<Expr> left = thresholds_of_word(name, draft);
  const auto relation = take_relation(in);
  if (!relation) return left[0];
  const Scanner before = in;
  const auto right = in.name();
  if (!right) Scanner(before).expected("a level or a node");
  if (right->quoted || !needs_backticks(right->text))
    return compare_levels(draft.graph(), left, *relation, thresholds_of_word(*right, draft));
  return compare_levels(draft.graph(), left, *relation,
                        checked_level(in, *right, name.text, draft));
}

std::vector<Expr> last_case_wins(Draft& draft, std::span<const LevelCase> cases, Level top,
                                 Position at) {
  ExpressionGraph& graph = draft.graph();
  std::vector<Expr> conditions(top);
  for (const LevelCase& next : cases) {
    const auto choose = [&](Level level, Expr value) {
      conditions[level - 1] = graph.choice(next.condition, value, conditions[level - 1]);
    };
    if (next.thresholds.empty()) {
      // The highest level whose condition holds counts, so those below this one can stay.
      for (Level level = std::max(next.level, 1U); level <= top; ++level)
        choose(level, Expr::constant(level == next.level));
    } else {
      for (Level level = 1; level <= top; ++level) choose(level, reaches(next.thresholds, level));
    }
    draft.check_size(at);
  }
  return conditions;
}

std::vector<Expr> read_level_rule(Scanner& in, std::string_view target, ExpressionParser& parser,
                                  Draft& draft) {
  const Position at = in.position();
  std::vector<LevelCase> cases;
  do {
    in.count_work();
    if (cases.size() == max_nesting) throw OverLimit("cases in a rule", max_nesting, in.place(at));
    cases.push_back(read_case_value(in, target, parser, draft));
    if (!in.take_word("if")) break;
    cases.back().condition = parser.parse(in);
  } while (in.take_word("else"));
  if (Scanner(in).take_word("if") || Scanner(in).take_word("else"))
    in.fail("'if' and 'else' must take turns, as in '2 if A else 1 if B else 0'");
  std::ranges::reverse(cases);
  return last_case_wins(draft, cases, draft.top_level(target), at);
}

}  // namespace pbnobs::detail
