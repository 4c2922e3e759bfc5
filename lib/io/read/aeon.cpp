// AEON's format: regulations such as `a -> b`, and a rule `$b: a` for each regulated node.

#include <unordered_set>

#include "io/read/readers.hpp"
#include "io/syntax/parser.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

/// AEON's names have none of the signs that ours may have, so "a->b" and "$a:b" are three tokens.
std::optional<Word> take_name(Scanner& in) {
  const std::string_view word = in.peek_word();
  Word name{std::string(word.substr(0, word.find_first_of("+-./:"))), false, in.position()};
  in.skip(name.text.size());
  return name.text.empty() ? std::nullopt : std::optional(std::move(name));
}

std::optional<Word> take_target(Scanner& in) {
  auto name = in.take("$") ? take_name(in) : std::nullopt;
  return in.take(":") ? name : std::nullopt;
}

/// In a rule these are AEON's constants, even if a node has such a name.
bool is_aeon_constant(std::string_view word) {
  return is_one_of(word, {"0", "1", "true", "false"});
}

/// Refuses every call, since AEON has no functions of its own, and warns of a constant that looks
/// like a node.
void check_words(Scanner in, const Word& target, Draft& draft) {
  while (!in.at_end()) {
    in.count_work();
    const auto name = in.peek_word().empty() ? std::nullopt : in.name();
    if (!name) in.skip(1);
    if (name && is_aeon_constant(name->text) && draft.knows(name->text))
      draft.warn("in the rule of " + in_quotes(target.text) + ", " + in_quotes(name->text) +
                     " is the constant, as in AEON, and not the node of that name",
                 name->at);
    if (name && in.rest().starts_with('(')) {
      in.fail(in_quotes(target.text) + " has no Boolean rule, as it calls the unknown function " +
                  in_quotes(name->text),
              name->at);
    }
  }
}

}  // namespace

bool is_aeon_rule(Scanner line) { return take_target(line).has_value(); }

Network read_aeon(std::string_view text, const std::string& file, Meter& meter) {
  Draft draft(file, &meter);
  OddTargets odd;
  std::unordered_set<std::string> has_rule;
  for (Scanner in(text, file, &meter); in.next_line();) {
    in.unquote_line();
    if (const auto target = take_target(in)) {
      if (has_rule.size() == max_nodes) break;  // the draft will refuse it
      if (!has_rule.insert(target->text).second)
        in.fail(in_quotes(target->text) + " has a second rule", target->at);
      if (!is_aeon_constant(target->text)) odd.add(*target);
    }
  }
  std::vector<Scanner> rules;
  for (Scanner in(text, file, &meter); in.next_line();) {
    in.unquote_line();
    if (is_aeon_rule(in)) {
      rules.push_back(in);
      const Word target = *take_target(in);
      draft.declare(target.text, target.at);
      continue;
    }
    const auto source = take_name(in);
    if (!source) in.expected("a regulation such as 'a -> b', or a rule such as '$b: a'");
    if (!in.take("->") && !in.take("-|") && !in.take("-?")) in.expected("'->', '-|' or '-?'");
    in.take("?");
    const auto target = take_name(in);
    if (!target) in.expected("a name");
    in.expect_end();
    if (!has_rule.contains(target->text))
      in.fail(in_quotes(target->text) +
                  " has regulators but no rule, and unknown functions are not supported",
              target->at);
    draft.declare(source->text, source->at);
    if (!is_aeon_constant(source->text)) odd.add(*source);
  }
  ExpressionParser parser(draft, &odd, XorBinds::tightest);
  for (Scanner& in : rules) {
    const Word target = *take_target(in);
    check_words(in, target, draft);
    const std::size_t known = draft.mark();
    const Expr rule = parser.parse(in);
    in.expect_end();
    if (draft.mark() != known)
      draft.warn("the rule of " + in_quotes(target.text) +
                     " has a name that no regulation has; it is an input",
                 target.at);
    draft.add_rule(target.text, rule, {}, target.at);
  }
  return std::move(draft).finish();
}

}  // namespace pbnobs::detail
