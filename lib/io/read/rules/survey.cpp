#include "io/read/rules/survey.hpp"

#include "io/read/rules/heads.hpp"

namespace pbnobs::detail {
namespace {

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
