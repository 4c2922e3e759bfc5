// A list of reactions has the regulators on the left: CellNOpt's "A+!B=C", and BoolSim's and CIF's
// "A & ^B -> C". Its plainest lines look like other formats, since "A=B" is also a rule for A, and
// "A -> B" an edge. So this reader comes after the reader of rules, and judges its result or error.

#include <cstdint>
#include <utility>
#include <vector>

#include "io/read/readers.hpp"
#include "io/syntax/parser.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

struct Regulator {
  /// The operator before this regulator; `either` for the first one.
  enum class Join { either, both, plus };

  Word name;
  Join join;
  bool negated;
};

struct Reaction {
  enum class Arrow { equals, activates, inhibits };

  Arrow arrow = Arrow::equals;
  Word target{};
  /// Whether the left side could not be one name, as "A+B" could.
  bool compound = false;
  /// Whether a blank follows the arrow.
  bool spaced = false;
};

/// A name ends before "-|", and before a '+' that another regulator follows: "Ca2++A" is Ca2+ and
/// A.
std::optional<Word> take_species(Scanner& in) {
  const std::string_view rest = in.rest();
  if (rest.starts_with('`')) return in.name();
  // The search for the word's end stops at a '+', or a long sum would be scanned once for each
  // term.
  std::size_t length = 0;
  while (length < rest.size() && rest[length] != '+' &&
         static_cast<unsigned char>(rest[length]) > ' ' &&
         !starts_with_one_of(rest.substr(length), "&^|="))
    ++length;
  length = Scanner::word_length(rest.substr(0, length));
  if (length > 0 && rest.substr(length - 1).starts_with("-|")) --length;
  for (; length > 0 && rest.substr(length).starts_with('+'); ++length) {
    Scanner after = in;
    after.skip(length + 1);
    if (!after.at_end() && !starts_with_one_of(after.rest(), "+=&^|-,;")) break;
  }
  Word name{std::string(rest.substr(0, length)), false, in.position()};
  if (length == 0 || starts_with_one_of(name.text, "-.") || needs_backticks(name.text)) return {};
  in.skip(length);
  return name;
}

/// Reads a line, and calls `use` on each regulator. If it is no reaction, the result is what was
/// expected at the place where `in` stands; else it is null.
template <class Use>
const char* take_reaction(Scanner& in, Reaction& reaction, const Use& use) {
  using Join = Regulator::Join;
  in.unquote_line();
  reaction.compound = false;
  bool caret_joins = false;
  bool plus_joins = false;
  for (Join join = Join::either;;) {
    in.count_work();
    const bool negated = in.take("!") || in.take("^") || in.take("¬");
    auto name = take_species(in);
    if (!name) return "a regulator";
    use(Regulator{std::move(*name), join, negated});
    reaction.compound |= negated;
    if (in.take("&") || in.take("∧")) {
      join = Join::both;
    } else if (in.take("|") || in.take("∨")) {
      join = Join::either;
    } else if (in.take("^")) {
      join = Join::both;
      caret_joins = true;
    } else if (in.rest().starts_with('+')) {
      reaction.compound |= in.rest().starts_with("+ ");
      in.skip(1);
      join = Join::plus;
      plus_joins = true;
    } else {
      break;
    }
    reaction.compound |= join != Join::plus;
  }
  reaction.spaced = in.rest().starts_with("= ");
  if (in.take("=")) {
    reaction.arrow = Reaction::Arrow::equals;
  } else if (caret_joins || plus_joins) {
    return "'=', since before an arrow only '&' and '|' join regulators";
  } else if (in.take("->") || in.take("→")) {
    reaction.arrow = Reaction::Arrow::activates;
  } else if (in.take("-|")) {
    reaction.arrow = Reaction::Arrow::inhibits;
  } else {
    return "'=', '->' or '-|'";
  }
  auto target = take_species(in);
  if (!target) return "the reaction's target";
  reaction.target = std::move(*target);
  return in.take_end() ? nullptr : "the end of the line, as a reaction has one target";
}

/// Stands before the first reaction, and tells whether the heading "reactions" is above it.
bool take_heading(Scanner& in) {
  Scanner ahead = in;
  if (!ahead.next_line()) return false;
  ahead.unquote_line();
  if (!(ahead.take_word("reactions") || ahead.take_word("reactions:")) || !ahead.take_end())
    return false;
  in = ahead;
  return true;
}

/// What the lines show, down to the first that is no reaction.
struct ReactionSurvey {
  bool heading = false;
  bool all_lines = true;
  std::size_t count = 0;
  Position first{};
  bool arrows = false;
  bool spaced = false;
  bool compound = false;
  bool has_plus = false;
  /// Some line has '&' or '^' for and, which leaves '+' to mean or.
  bool has_and = false;
  /// A term of a sum is a node of the rules, so the sum is not one name.
  bool sums_nodes = false;
};

ReactionSurvey survey_reactions(Scanner in, const Network* rules) {
  ReactionSurvey survey;
  survey.heading = take_heading(in);
  const auto is_node = [&](const std::string& name) {
    return rules != nullptr && rules->model().find(name).has_value();
  };
  for (Reaction reaction; in.next_line();) {
    ReactionSurvey next = survey;
    if (next.count++ == 0) next.first = in.position();
    std::string last;
    const auto note = [&](Regulator regulator) {
      const bool plus = regulator.join == Regulator::Join::plus;
      next.has_plus |= plus;
      next.has_and |= regulator.join == Regulator::Join::both;
      next.sums_nodes |= plus && (is_node(last) || is_node(regulator.name.text));
      last = std::move(regulator.name.text);
    };
    if (take_reaction(in, reaction, note) != nullptr) {
      survey.all_lines = false;
      break;
    }
    if (next.count == 1) next.arrows = reaction.arrow != Reaction::Arrow::equals;
    next.spaced |= reaction.spaced;
    next.compound |= reaction.compound;
    survey = next;
    if (survey.count > max_rules) throw OverLimit("rules", max_rules, in.place(reaction.target.at));
  }
  return survey;
}

/// Empty if the text itself leaves no doubt.
std::string reading_of(const ReactionSurvey& survey) {
  if (survey.arrows) {
    return survey.heading ? ""
                          : "this is read as a list of reactions, as BoolSim and CIF write it: a "
                            "target is on if some "
                            "'->' line holds and no '-|' line does, and '^' is not";
  }
  if (survey.heading && !survey.has_plus) return {};
  std::string reading =
      "this is read as CellNOpt's list of reactions: the target is on the right, and is on if any "
      "of its lines holds";
  if (!survey.has_plus) return reading;
  return reading + (survey.has_and
                        ? "; '+' is or, as in its Python packages, since '^' or '&' is used for and"
                        : "; '+' is and, as in CellNOptR, but its Python packages mean or, for "
                          "which write '|'");
}

Network read_reactions(Scanner in, const ReactionSurvey& survey, const std::string& file,
                       Meter& meter) {
  struct Target {
    Word name;
    std::optional<Expr> activated{};
    Expr inhibited = Expr::constant(false);
  };
  Draft draft(file, &meter);
  ExpressionGraph& graph = draft.graph();
  std::vector<Target> targets;
  std::vector<std::size_t> places;  // in `targets`, from 1, by the number of the name
  take_heading(in);
  for (Reaction reaction; in.next_line();) {
    Expr sum = Expr::constant(false);
    Expr product = Expr::constant(false);
    const auto add = [&](const Regulator& regulator) {
      const Word& name = regulator.name;
      const Expr value =
          (name.quoted ? draft.declare(name.text, name.at) : draft.variable(name.text, name.at))
              .negated_if(regulator.negated);
      if (regulator.join == Regulator::Join::both ||
          (regulator.join == Regulator::Join::plus && !survey.has_and)) {
        product = graph.conjunction(product, value);
      } else {
        sum = graph.disjunction(sum, std::exchange(product, value));
      }
      draft.check_size(name.at);
    };
    if (const char* const wanted = take_reaction(in, reaction, add))
      in.expected(wanted, "; this file is taken for a list of reactions");
    if (survey.arrows == (reaction.arrow == Reaction::Arrow::equals))
      in.fail("the file mixes reactions of the forms 'A=B' and 'A -> B'", reaction.target.at);
    const std::uint32_t number = draft.mention(reaction.target.text, reaction.target.at);
    places.resize(draft.mark());
    if (places[number] == 0) {
      targets.push_back({reaction.target});
      places[number] = targets.size();
    }
    Target& target = targets[places[number] - 1];
    sum = graph.disjunction(sum, product);
    if (reaction.arrow == Reaction::Arrow::inhibits) {
      target.inhibited = graph.disjunction(target.inhibited, sum);
    } else {
      target.activated = graph.disjunction(target.activated.value_or(Expr::constant(false)), sum);
    }
  }
  // A target with only inhibitors is on unless one of them holds, as in bioLQM's import.
  for (const auto& [name, activated, inhibited] : targets)
    draft.add_rule(name.text,
                   graph.conjunction(activated.value_or(Expr::constant(true)), !inhibited), {},
                   name.at);
  if (const std::string reading = reading_of(survey); !reading.empty())
    draft.warn(reading, survey.first);
  return std::move(draft).finish();
}

/// As in "A -> B k1 N D", with any separator between the cells.
bool is_falcon_edge(Scanner line) {
  const auto take_gap = [&] {
    while (line.take(",") || line.take(";") || line.take("\"")) {
    }
  };
  const auto take_cell = [&] {
    take_gap();
    const std::size_t length = line.peek_word().size();
    line.skip(length);
    take_gap();
    return length > 0;
  };
  return take_cell() && (line.take("->") || line.take("-|")) && take_cell() && take_cell() &&
         take_cell();
}

constexpr const char* heading_advice = "a first line 'reactions' has it read as such a list";

}  // namespace

Network rules_or_reactions(Network rules, std::string_view text, const std::string& file,
                           Meter& meter) {
  const Scanner start(text, file, &meter);
  const ReactionSurvey survey = survey_reactions(start, &rules);
  if (!survey.all_lines) return rules;
  if (survey.sums_nodes) return read_reactions(start, survey, file, meter);
  // CellNOpt writes no blanks. So with blanks, warn only of several lines and no other doubt.
  if (survey.spaced && (survey.count < 2 || !rules.warnings().empty())) return rules;
  return with_warning(
      rules,
      std::string("each line 'A=B' is read as the rule that A copies B, but in CellNOpt's "
                  "list of reactions it means the reverse; ") +
          heading_advice + ", and the header 'targets, factors' confirms the rules",
      start.place(survey.first));
}

std::optional<Network> reactions_instead(const Error& fault, std::string_view text,
                                         const std::string& file, Meter& meter) {
  const Scanner start(text, file, &meter);
  const ReactionSurvey survey = survey_reactions(start, nullptr);
  if (survey.heading || survey.compound || (survey.has_plus && survey.all_lines))
    return read_reactions(start, survey, file, meter);
  if (survey.all_lines && survey.count > 0) {
    if (survey.arrows)
      throw Error(std::string("this is a list of edges, which says who regulates whom but gives no "
                              "rules; if it is BoolSim's list of reactions, ") +
                      heading_advice,
                  start.place(survey.first));
    throw Error(fault.cause() +
                    "; if this is CellNOpt's list of reactions, with the targets on the right, " +
                    heading_advice,
                fault.place());
  }
  // A title and a header may stand above the edges.
  Scanner in = start;
  for (int line = 0; line < 5 && in.next_line(); ++line) {
    if (is_falcon_edge(in))
      in.fail(
          "this is a list of edges with weights and gates, as FALCON has; the weights are fitted "
          "to data, "
          "and a model needs a Boolean rule for each node, such as 'A, B & !C'");
  }
  return {};
}

}  // namespace pbnobs::detail
