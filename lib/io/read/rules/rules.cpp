// Reads the formats with one rule a line. Blocks of lines are read on several threads, each into a
// draft of its own, and joined in order.

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "io/read/readers.hpp"
#include "io/read/rules/survey.hpp"
#include "io/syntax/level_syntax.hpp"
#include "io/syntax/parser.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

class RuleReader {
 public:
  /// What earlier lines mean for later ones.
  struct Style {
    bool weighted_blocks = false;
    bool in_outputs = false;
    std::optional<bool> assigns{};
    std::string_view rank{};
    bool ranks_differ = false;
    bool renamed = false;
    std::uint32_t line_of_q = 0;  // if it is not 1

    bool operator==(const Style&) const = default;
  };

  RuleReader(const RuleSurvey& survey, Draft draft, const Style& style)
      : survey_(survey),
        draft_(std::move(draft)),
        parser_(draft_, &survey.odd_targets),
        first_style_(style),
        style_(style) {}
  RuleReader(const RuleReader&) = delete;

  [[nodiscard]] const Style& style() const { return style_; }
  [[nodiscard]] Draft& draft() { return draft_; }

  void read(Scanner in) {
    while (in.next_line()) {
      in.unquote_line();
      if (in.take_end() || at_header(in, survey_.header_line)) continue;
      if (in.position().line < survey_.header_line) {
        preamble(in);
      } else if (in.rest().starts_with('[') || in.rest().starts_with("\"[")) {
        section(in);
      } else {
        rule(in);
      }
    }
  }

  /// Goes on as if it had read the lines that `part` read; or does nothing, and says so.
  bool adopt(const RuleReader& part) {
    if (part.first_style_ != style_ ||
        initialised_.size() + part.initialised_.size() >= max_rules || !draft_.adopt(part.draft_))
      return false;
    style_ = part.style_;
    initialised_.insert(initialised_.end(), part.initialised_.begin(), part.initialised_.end());
    return true;
  }

  Network finish() && {
    check_levels();
    for (const Word& name : with_levels_) {
      if (!draft_.uses(name.text))
        draft_.warn(in_quotes(name.text) + " has levels, but it has no rule and nothing reads it",
                    name.at);
    }
    if (survey_.header_line == 0 && !survey_.starred) draft_.doubt_table(style_.assigns == false);
    for (const Word& name : initialised_) draft_.declare(name.text, name.at);
    const Place q = draft_.place({style_.line_of_q, 1});
    Network network = std::move(draft_).finish();
    if (q.line != 0 && count_switchings(network.model()) > 1)
      throw Error("a switching probability q other than 1 is not supported", q);
    return network;
  }

 private:
  void check_levels() {
    std::string_view last;
    for (const auto& [name, at] : survey_.odd_targets.names()) {
      const std::string_view node = without_level(name);
      if (node.empty() || !draft_.knows(name)) continue;
      // Below a header it may be a name that an earlier version wrote without backticks.
      if ((survey_.header_line == 0 || draft_.declares_levels()) &&
          (draft_.knows(node) || std::exchange(last, node) == node))
        throw Error(in_quotes(name) + " is a level of " + in_quotes(node) + "; " + levels_advice,
                    draft_.place(at));
      draft_.warn(in_quotes(name) +
                      " is read as a node of its own, and `backticks` confirm that; " +
                      (survey_.header_line == 0 && style_.assigns == true
                           ? "if this is a multi-valued .mnet file, add the line " +
                                 in_quotes(std::string(node) + " <- 0")
                           : levels_advice),
                  at);
    }
  }

  /// Above the header stand titles, and the settings of K4RI's simulator.
  void preamble(Scanner& in) {
    const Position at = in.position();
    const std::string_view line = in.rest();
    const auto head = take_head(in);
    const bool like_rule = head && head->link != RuleLink::mark;
    if (head && head->link == RuleLink::equals && setting(in, head->target)) return;
    if (line.starts_with("[subnetwork") || line.starts_with("[outputs") ||
        (like_rule && is_expression(in))) {
      in.fail("this looks like part of the model, but stands above the header on line " +
                  std::to_string(survey_.header_line) + "; move it down, or start a title with '#'",
              at);
    }
    if (line.starts_with("[levels")) {
      draft_.warn(
          "this line above the header is skipped as a title; to declare levels, move it down", at);
    } else if (like_rule || line.find_first_of("&|") != std::string_view::npos) {
      draft_.warn("this line above the header is skipped as a title", at);
    }
  }

  static bool is_expression(Scanner in) {
    try {
      Draft scratch;
      in.take("\"");
      static_cast<void>(ExpressionParser(scratch).parse(in));
      return true;
    } catch (const Error&) {
      return false;
    }
  }

  bool setting(Scanner& in, const Word& key) {
    const std::string name = lower_case(key.text);
    if (is_one_of(name, {"init", "sep"})) return true;
    if (!is_one_of(name, {"sync", "p", "perturbation", "q", "indep"})) return false;
    const double value = in.number("a number");
    in.expect_end();
    if (name == "indep") {
      style_.weighted_blocks = value == 0;
    } else if (name == "sync") {
      if (value != 0 && value != 1) in.fail("sync is 1 for synchronous update, or 0", key.at);
      if (value == 0) draft_.note_asynchronous(key.at);
    } else if (name == "q") {
      style_.line_of_q = value == 1 ? 0 : key.at.line;
    } else {
      draft_.note_perturbation(value, key.at);
    }
    return true;
  }

  void section(Scanner& in) {
    const Position at = in.position();
    const bool cell = in.take("\"");
    in.expect("[");
    if (in.take_word("levels")) {
      for (Word& name : read_level_declarations(in, draft_))
        with_levels_.push_back(std::move(name));
    } else {
      style_.in_outputs = in.take_word("outputs") || in.take_word("output");
      if (!style_.in_outputs) {
        if (!in.take_word("subnetwork")) in.expected("'subnetwork', 'outputs' or 'levels'");
        draft_.add_subnetwork(in.number("the subnetwork's probability", true), at);
      }
    }
    in.expect("]");
    if (cell) in.expect("\"");
    in.expect_end();
  }

  void rule(Scanner& in) {
    const Position at = in.position();
    if (Scanner hint = in; hint.take("sep=") && hint.take_end()) return;  // written for Excel
    const Scanner line = in;
    const auto head = take_head(in);
    if (!head) no_rule(line, in);
    const Word& target = head->target;
    if (style_.weighted_blocks && head->link == RuleLink::equals && target.text == "w") {
      draft_.add_subnetwork(in.number("the subnetwork's probability"), at);
      return in.expect_end();
    }
    if (survey_.starred && head->link == RuleLink::equals) return initial_value(in, target);
    check_style(in, *head);

    const bool cell = in.take("\"");
    if (draft_.declares_levels() && !style_.in_outputs) {
      const auto conditions = read_level_rule(in, target.text, parser_, draft_);
      return draft_.add_level_rule(target.text, conditions, take_rest(in, cell), target.at);
    }
    const Expr expr = parser_.parse(in);
    const auto probability = take_rest(in, cell);
    if (!style_.in_outputs) return draft_.add_rule(node_of(target), expr, probability, target.at);
    if (probability.value_or(1) != 1) in.fail("an output cannot have a probability", at);
    draft_.add_output(target.text, expr, target.at);
  }

  const std::string& node_of(const Word& target) {
    if (survey_.nodes.empty()) return target.text;
    const std::string& node = survey_.nodes.at(target.text);
    if (!std::exchange(style_.renamed, true)) {
      draft_.warn(in_quotes(target.text) + " is read as the next value of " + in_quotes(node) +
                      ", and the other targets likewise",
                  target.at);
    }
    return node;
  }

  /// `in` has got as far into `line` as that looked like a rule.
  [[noreturn]] static void no_rule(Scanner line, Scanner& in) {
    const std::size_t equals = in.rest().find('=');
    if (equals != std::string_view::npos && in.rest().starts_with('(') &&
        !line.rest().starts_with('(') && trimmed(in.rest().substr(0, equals)).ends_with(')'))
      in.fail(
          "a target takes no arguments; write 'x1 = ...' or 'x1(t+1) = ...' for the rule of x1");
    if (starts_with_one_of(line.rest(), "(!~") ||
        (line.rest().find_first_of("&|(") != std::string_view::npos && is_expression(line)))
      line.fail("this expression has no target; a rule is 'target, expression'");
    if (in.rest().starts_with('[')) in.fail("time delays, such as A[-2], are not supported");
    in.expected("a rule such as 'target, expression'",
                "; a title starts with '#', and a name with blanks or signs goes in `backticks`");
  }

  void check_style(Scanner& in, const RuleHead& head) {
    const Word& target = head.target;
    if (!target.quoted && (target.text == "0" || target.text == "1")) {
      in.fail("a constant cannot be a target; a node of this name goes in `backticks`", target.at);
    }
    const bool assigns = head.link >= RuleLink::equals;
    if (!style_.in_outputs && assigns != style_.assigns.value_or(assigns)) {
      in.fail("the file mixes rules of the forms 'A, B' and 'A = B'", target.at);
    }
    if (!style_.in_outputs) style_.assigns = assigns;
    if (style_.rank.empty()) style_.rank = head.rank;
    if (!head.rank.empty() && head.rank != style_.rank &&
        !std::exchange(style_.ranks_differ, true)) {
      draft_.warn(
          "ranks are ignored: asynchronous update is not supported, and all nodes update at once",
          target.at);
    }
  }

  /// Takes what follows an expression, and gives the probability. `cell` says that a quote is open.
  static std::optional<double> take_rest(Scanner& in, bool cell) {
    if (cell && !in.take("\"")) in.expected("'\"'");
    if (cell && !Scanner(in).take_end() && !starts_with_one_of(in.rest(), ",;") &&
        !in.after_tab()) {
      in.expected("the next cell", "; a name with blanks or signs goes in `backticks`");
    }
    return take_probability(in);
  }

  static std::optional<double> take_probability(Scanner& in) {
    if (in.take_end()) return std::nullopt;
    const bool comma = in.take(",");
    if (!comma && !in.take(";") && !in.after_tab())
      in.expected("an operator", Scanner(in).take_word("if")
                                     ? "; an output is a condition, and gives no level"
                                     : "");
    const bool cell = in.take("\"");
    const double probability = in.number("a probability", cell || !comma);
    if (cell) in.expect("\"");
    if (in.take_end()) return probability;
    in.expected("the end of the line",
                in.rest().starts_with(',') ? "; between commas, write a decimal point" : "");
  }

  /// BooleanNet's "A = B = True" and "A = (1.0, 1.0, 0.5)". The values are ignored.
  void initial_value(Scanner& in, const Word& target) {
    if (style_.in_outputs) in.fail("write an output as 'name, expression'", target.at);
    initialised_.push_back(target);
    for (Scanner ahead = in; const auto name = ahead.name();) {
      if (!ahead.take("=")) break;
      if (initialised_.size() >= max_rules) break;
      initialised_.push_back(*name);
      in = ahead;
    }
    if (initialised_.size() >= max_rules) {
      throw OverLimit("initial values", max_rules, in.place(in.position()));
    }
    bool value = false;
    if (in.take("(") && starts_with_one_of(in.rest(), "0123456789.")) {
      value = true;
      do {
        static_cast<void>(in.number("a number"));
      } while (in.take(","));
      in.expect(")");
    } else {
      for (const char* word : {"true", "false", "random", "0", "1"}) {
        value = value || in.take_word(word);
      }
    }
    if (value && in.take_end()) return;
    in.fail("in a BooleanNet file a line without '*' sets an initial value; for a rule, write '" +
                target.text + "* ='",
            target.at);
  }

  const RuleSurvey& survey_;
  Draft draft_;
  ExpressionParser parser_;
  const Style first_style_;
  Style style_;
  std::vector<Word> initialised_;
  std::vector<Word> with_levels_;
};

void read_blocks(const Blocks& blocks, const RuleSurvey& survey, const std::string& file,
                 RuleReader& reader) {
  std::size_t done = 0;
  blocks.read(
      [&] {
        return
            [&, style = reader.style(), levels = reader.draft().declares_levels()](Scanner block) {
              // A draft of its own would not know the levels, so such a file is read line by line.
              if (levels) return std::unique_ptr<RuleReader>();
              auto part = std::make_unique<RuleReader>(survey, Draft(file), style);
              part->read(block);
              return part;
            };
      },
      [&](Scanner block, const auto& part) {
        if (!part || !*part || !reader.adopt(**part)) reader.read(block);
        // Lines of other formats may start like rules too, so the count waits until a rule is read.
        if (survey.excess && reader.style().assigns)
          throw OverLimit("rules", max_rules, reader.draft().place(*survey.excess));
        // Growing by copies would touch twice the memory, so a sample tells how much room to make.
        constexpr std::size_t sample = 16;
        if (++done == blocks.size() / sample) reader.draft().expect_growth(1.25 * sample);
        return true;
      });
}

}  // namespace

Network read_rules(const Blocks& blocks, const std::string& file, Meter& meter) {
  RuleSurvey survey = survey_rules(blocks);
  // Only when all is read does it show whether the targets are next values; then it is read again.
  while (true) {
    RuleReader reader(survey, Draft(file, &meter), {});
    read_blocks(blocks, survey, file, reader);
    if (!survey.nodes.empty() || (survey.nodes = reader.draft().next_state_targets()).empty())
      return std::move(reader).finish();
  }
}

}  // namespace pbnobs::detail
