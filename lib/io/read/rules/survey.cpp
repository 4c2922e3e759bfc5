#include "io/read/rules/survey.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "io/syntax/header.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

bool is_header(Scanner in) {
  const Position at = in.position();
  std::vector<Column> columns;
  while (columns.size() < 4 && !in.take_end()) {
    in.take("\"");
    const Column column = column_of(in.peek_word());
    if (column == Column::other) break;
    columns.push_back(column);
    in.skip(in.peek_word().size());
    in.take("\"");
    if (!in.take(",") && !in.take(";") && !in.after_tab() && !in.at_end()) return false;
  }
  if (std::ranges::count(columns, Column::target) != 1 ||
      std::ranges::count(columns, Column::rule) != 1)
    return false;
  if (in.take_end() && columns[0] == Column::target && columns[1] == Column::rule &&
      columns.size() <= 3)
    return true;
  if (columns.size() == 2 && starts_with_one_of(in.rest(), "0123456789.")) return false;  // a rule
  in.fail("this header has other columns than targets, factors and probabilities, in this order",
          at);
}

/// Adds a block's lines to `survey`, and tells whether they changed nothing but its count.
bool survey_block(Scanner in, RuleSurvey& survey, std::size_t most_rules) {
  bool dull = true;
  while (in.next_line()) {
    in.unquote_line();
    if (at_header(in, survey.header_line)) {
      dull &= survey.header_line != 0;
      if (survey.header_line == 0) survey.header_line = in.position().line;
    } else if (const auto head = take_head(in)) {
      const bool starred = head->link == RuleLink::star;
      if (OddTargets::is_odd(head->target)) {
        dull = false;
        survey.odd_targets.add(head->target);
      }
      dull &= survey.starred || !starred;
      survey.starred |= starred;
      if (survey.heads++ == most_rules) survey.excess = head->target.at;
    }
  }
  return dull;
}

}  // namespace

std::optional<RuleHead> take_head(Scanner& in) {
  std::string_view rank;
  if (const auto digits = in.rest().find_first_not_of("0123456789 ");
      digits > 0 && digits < in.rest().size() && in.rest()[digits] == ':' &&
      in.rest().find('*') != std::string_view::npos) {
    rank = trimmed(in.rest().substr(0, digits));
    in.skip(digits + 1);
  }
  const bool cell = in.take("\"");
  auto target = in.name(true);
  if (!target || (cell && !in.take("\""))) return std::nullopt;
  const auto head = [&](RuleLink link) { return RuleHead{std::move(*target), link, rank}; };
  if (in.take("*")) return in.take("=") ? std::optional(head(RuleLink::star)) : std::nullopt;
  if (!rank.empty()) return std::nullopt;
  if (in.take("=") || in.take("<-") || in.take(":=")) return head(RuleLink::equals);
  if (in.take(",") || in.take(";") || in.after_tab()) return head(RuleLink::cell);
  if (in.take(":") || in.take("←")) return head(RuleLink::mark);
  if (Scanner ahead = in; (ahead.take("'") || ahead.take("’")) && ahead.take("=")) {
    in = ahead;
    return head(RuleLink::mark);
  }
  if (target->quoted || !target->text.ends_with(':')) return std::nullopt;
  target->text.pop_back();
  return head(RuleLink::mark);
}

bool at_header(Scanner in, std::uint32_t header_line) {
  const Scanner line = in;
  in.take("\"");
  // Most lines can be told from a header by their first letter.
  if (!starts_with_one_of(in.rest(), "tngsfrpTNGSFRP")) return false;
  const bool later = header_line != 0 && in.position().line > header_line;
  return (!later || in.take_word("targets")) && is_header(line);
}

RuleSurvey survey_rules(const Blocks& blocks, std::size_t most_rules) {
  RuleSurvey survey;
  blocks.read(
      [&] {
        return [most_rules, known = RuleSurvey{survey.header_line, survey.starred}](Scanner block) {
          RuleSurvey part = known;
          return survey_block(block, part, most_rules) ? std::optional(part.heads) : std::nullopt;
        };
      },
      [&](Scanner block, const auto& heads_if_dull) {
        const std::optional<std::size_t> heads = heads_if_dull.value_or(std::nullopt);
        if (heads && survey.heads + *heads <= most_rules) {
          survey.heads += *heads;
        } else {
          survey_block(block, survey, most_rules);
        }
        return !survey.excess;
      });
  return survey;
}

}  // namespace pbnobs::detail
