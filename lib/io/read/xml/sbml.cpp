// SBML-qual: each species is a node, and the function terms of its transition give its rule.

#include <algorithm>
#include <array>
#include <optional>
#include <unordered_map>

#include "io/read/readers.hpp"
#include "io/read/xml/sbml_math.hpp"
#include "io/syntax/overlap.hpp"
#include "io/text/xml.hpp"
#include "model/draft.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

struct Species {
  const XmlElement* element = nullptr;
  std::string_view name{};
  Expr variable{};
  std::optional<Expr> rule{};
  Position rule_at{};
};

class SbmlReader {
 public:
  SbmlReader(const Xml& xml, const std::string& file, Meter& meter)
      : xml_(xml), draft_(file, &meter), overlap_(draft_, meter) {}

  Network read() && {
    read_species();
    for (std::size_t e = 0; e < xml_.size(); ++e) {
      if (xml_[e].name == "transition") {
        transition(e);
      } else if (is_one_of(xml_[e].name, {"reaction", "event", "assignmentRule", "rateRule",
                                          "algebraicRule", "submodel", "modelDefinition"})) {
        fail(xml_[e], "<" + xml_[e].name + "> is not supported; only SBML-qual transitions are");
      }
    }
    for (const Species& species : species_) {
      if (species.rule) {
        draft_.add_rule(species.name, *species.rule, {}, species.rule_at);
      } else if (species.element->attribute("maxLevel") == "0") {
        draft_.warn(
            in_quotes(species.name) + " has maxLevel 0 but no rule, and is read as an input",
            species.element->at);
      } else if (is_constant(species) && !species.element->attribute("initialLevel").empty()) {
        const bool on = level(*species.element, species.element->attribute("initialLevel"), {});
        draft_.warn(in_quotes(species.name) +
                        " is constant with a level, but is read as an input of unknown value; to "
                        "use that level, add --fix " +
                        std::string(species.name) + (on ? "=1" : "=0"),
                    species.element->at);
      }
    }
    return std::move(draft_).finish();
  }

 private:
  [[noreturn]] void fail(const XmlElement& element, const std::string& cause) const {
    throw Error(cause, draft_.place(element.at));
  }

  static bool is_constant(const Species& species) {
    return is_one_of(species.element->attribute("constant"), {"true", "1"});
  }

  /// CellNOptR gives an input a term whose <math> has nothing in it but <apply>.
  [[nodiscard]] bool is_empty_term(std::size_t term) const {
    const XmlElement& element = xml_[term];
    return element.name == "functionTerm" && element.end > term + 1 &&
           xml_[term + 1].name == "math" &&
           std::all_of(
               xml_.data() + term + 2, xml_.data() + element.end,
               [](const XmlElement& inner) { return inner.name == "apply" && inner.text.empty(); });
  }

  [[nodiscard]] bool level(const XmlElement& element, std::string_view text,
                           const std::string& what) const {
    if (text.starts_with('+')) text.remove_prefix(1);
    if (is_one_of(text, {"0", "1", "0.0", "1.0"})) return text[0] == '1';
    if (text.empty()) fail(element, what + " is missing");
    fail(element, what + " is " + in_quotes(text) + ", not 0 or 1; " + no_levels);
  }

  /// A node goes by its species' name where that is unique and fits in a list; else by the id.
  void read_species() {
    std::unordered_map<std::string_view, std::size_t> uses;
    for (const XmlElement& element : xml_) {
      if (element.name != "qualitativeSpecies") continue;
      const std::string_view id = element.attribute("id");
      if (id.empty()) fail(element, "this species has no id");
      if (!by_id_.emplace(id, species_.size()).second)
        fail(element, "two species have the id " + in_quotes(id));
      for (const char* key : {"maxLevel", "initialLevel"}) {
        if (element.attribute(key).empty()) continue;
        static_cast<void>(level(element, element.attribute(key),
                                std::string("the ") + key + " of " + in_quotes(id)));
      }
      species_.push_back({&element, id});
      ++uses[id];
      ++uses[element.attribute("name")];
    }
    if (species_.empty())
      fail(xml_[0], "this SBML has no qualitative species; only SBML-qual is supported");
    for (Species& species : species_) {
      const std::string_view name = species.element->attribute("name");
      if (!name.empty() && uses[name] == 1 &&
          name.find_first_of(",\n\r") == std::string_view::npos) {
        species.name = name;
      }
      species.variable = draft_.declare(species.name, species.element->at);
    }
  }

  Species& species_of(const XmlElement& element, std::string_view id) {
    const auto found = by_id_.find(id);
    if (found == by_id_.end()) fail(element, in_quotes(id) + " is not the id of a species");
    return species_[found->second];
  }

  void transition(std::size_t root) {
    std::unordered_map<std::string_view, const XmlElement*> inputs;
    std::vector<const XmlElement*> outputs;
    std::vector<std::size_t> terms;
    for (std::size_t e = root + 1; e < xml_[root].end; ++e) {
      const XmlElement& element = xml_[e];
      if (is_one_of(element.attribute("transitionEffect"), {"consumption", "production"})) {
        fail(element, "Petri nets (consumption and production) are not supported");
      }
      if (element.name == "input") {
        inputs.emplace(element.attribute("id"), &element);
      } else if (element.name == "output") {
        outputs.push_back(&element);
      } else if (element.name == "functionTerm" || element.name == "defaultTerm") {
        terms.push_back(e);
        e = element.end - 1;
      } else if (!element.name.starts_with("listOf")) {
        fail(element, "<" + element.name + "> does not belong in a transition");
      }
    }
    inputs_ = std::move(inputs);
    const Position at = xml_[root].at;
    const auto is_default = [&](std::size_t term) { return xml_[term].name == "defaultTerm"; };
    if (!std::ranges::all_of(terms, is_default) &&
        std::ranges::all_of(
            terms, [&](std::size_t term) { return is_default(term) || is_empty_term(term); }))
      terms.clear();
    if (terms.empty()) {
      if (!inputs_.empty())
        draft_.warn("this transition has regulators but no rule, so its output is an input", at);
      return;
    }
    if (outputs.empty()) fail(xml_[root], "this transition has no output");
    const Expr rule = rule_of(xml_[root], terms);
    for (const XmlElement* output : outputs) {
      Species& species = species_of(*output, output->attribute("qualitativeSpecies"));
      if (species.rule) {
        fail(xml_[root], in_quotes(species.name) + " has transitions on line " +
                             std::to_string(species.rule_at.line) + " and on line " +
                             std::to_string(at.line));
      }
      if (is_constant(species) && rule != species.variable) {
        fail(*output, in_quotes(species.name) + " is declared constant, but has a rule");
      }
      species.rule = rule;
      species.rule_at = at;
    }
  }

  Expr rule_of(const XmlElement& transition, const std::vector<std::size_t>& terms) {
    ExpressionGraph& graph = draft_.graph();
    std::optional<bool> otherwise;
    std::array<Expr, 2> when{};
    for (const std::size_t e : terms) {
      const XmlElement& term = xml_[e];
      const bool result = level(term, term.attribute("resultLevel"), "the resultLevel");
      if (term.name == "defaultTerm") {
        if (otherwise) fail(term, "this transition has two default terms");
        otherwise = result;
      } else if (term.end == e + 1 || xml_[e + 1].name != "math" || xml_[e + 1].end != term.end) {
        fail(term, "a function term needs exactly one <math>");
      } else {
        const Expr holds =
            read_condition(xml_, e + 1, draft_, [&](const XmlElement& ci) { return meaning(ci); });
        when[result ? 1 : 0] = graph.disjunction(when[result ? 1 : 0], holds);
      }
    }
    if (!otherwise) fail(transition, "this transition has no default term");
    overlap_.run(when[0], when[1], "this transition", transition.at);
    return *otherwise ? !when[0] : when[1];
  }

  /// A species stands for its level. An input's id stands for its threshold, and as a condition
  /// for its species being at that threshold or above.
  MathValue meaning(const XmlElement& ci) {
    const auto input = inputs_.find(ci.text);
    if (input == inputs_.end() || by_id_.contains(ci.text)) {
      const Species& species = species_of(ci, ci.text);
      return {.condition = species.variable,
              .unbounded = species.element->attribute("maxLevel").empty() ? &ci : nullptr};
    }
    const XmlElement& element = *input->second;
    const double threshold = read_number(element, element.attribute("thresholdLevel"),
                                         "the thresholdLevel of " + in_quotes(ci.text), draft_);
    const auto species = by_id_.find(element.attribute("qualitativeSpecies"));
    if (species == by_id_.end()) return {.number = threshold};
    const Expr source = species_[species->second].variable;
    return {.condition = threshold > 0 && threshold <= 1 ? source : Expr::constant(threshold <= 0),
            .number = threshold};
  }

  const Xml& xml_;
  Draft draft_;
  OverlapCheck overlap_;
  std::vector<Species> species_;
  std::unordered_map<std::string_view, std::size_t> by_id_;
  std::unordered_map<std::string_view, const XmlElement*> inputs_;  // of the current transition
};

}  // namespace

Network read_sbml(const Xml& xml, const std::string& file, Meter& meter) {
  return SbmlReader(xml, file, meter).read();
}

}  // namespace pbnobs::detail
