// SBML-qual: each species is a node, and the function terms of its transition give its rule.

#include <algorithm>
#include <cmath>
#include <optional>
#include <unordered_map>

#include "io/read/readers.hpp"
#include "io/read/xml/sbml_math.hpp"
#include "io/syntax/overlap.hpp"
#include "io/text/scanner.hpp"
#include "io/text/xml.hpp"
#include "model/draft.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

struct Species {
  const XmlElement* element = nullptr;
  std::string_view name{};
  Level top = 1;
  Expr variable{};
  /// Empty for a Boolean species.
  std::vector<Expr> thresholds{};
  /// The condition for each level from 1 up, or none if it has no rule.
  std::vector<Expr> rule{};
  Position rule_at{};
};

class SbmlReader {
 public:
  SbmlReader(const Xml& xml, const std::string& file, Meter& meter)
      : xml_(xml), draft_(file, &meter), overlap_(draft_, meter) {}

  Network read() && {
    read_species();
    find_levels();
    for (std::size_t e = 0; e < xml_.size(); ++e) {
      if (xml_[e].name == "transition") {
        transition(e);
      } else if (is_one_of(xml_[e].name, {"reaction", "event", "assignmentRule", "rateRule",
                                          "algebraicRule", "submodel", "modelDefinition"})) {
        fail(xml_[e], "<" + xml_[e].name + "> is not supported; only SBML-qual transitions are");
      }
    }
    for (const Species& species : species_) {
      if (!species.rule.empty()) {
        draft_.add_level_rule(species.name, species.rule, {}, species.rule_at);
      } else if (species.element->attribute("maxLevel") == "0") {
        draft_.warn(
            in_quotes(species.name) + " has maxLevel 0 but no rule, and is read as an input",
            species.element->at);
      } else if (is_constant(species) && !species.element->attribute("initialLevel").empty()) {
        const Level initial = level_of(*species.element, "initialLevel", species);
        draft_.warn(in_quotes(species.name) +
                        " is constant with a level, but is read as an input of unknown value; to "
                        "use that level, add --fix " +
                        std::string(species.name) + '=' + std::to_string(initial),
                    species.element->at);
      }
    }
    const Place file = draft_.place({});
    Network network = std::move(draft_).finish();
    // With levels, only the finished network tells whether a rule keeps the level.
    const NodeSet inputs = constant_outputs_.empty() ? NodeSet() : network.inputs();
    for (const auto& [name, at] : constant_outputs_) {
      if (!inputs[index(network.node(name))])
        throw Error(constant_with_rule(name), {file.file, at.line, at.column});
    }
    return network;
  }

 private:
  [[noreturn]] void fail(const XmlElement& element, const std::string& cause) const {
    throw Error(cause, draft_.place(element.at));
  }

  static std::string constant_with_rule(std::string_view name) {
    return in_quotes(name) + " is declared constant, but has a rule";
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

  /// An attribute that is a level. Any number over the limit gives the first such.
  [[nodiscard]] Level any_level(const XmlElement& element, const std::string& key) const {
    const std::string_view text = element.attribute(key);
    const double number = read_number(element, text, "the " + key, draft_);
    if (number < 0 || number != std::floor(number))
      fail(element, "the " + key + " is " + in_quotes(text) + ", which is not a level");
    return static_cast<Level>(std::min(number, max_level + 1.0));
  }

  /// The same for one that must be a level of this species.
  [[nodiscard]] Level level_of(const XmlElement& element, const std::string& key,
                               const Species& species) const {
    const Level level = any_level(element, key);
    if (level <= species.top) return level;
    fail(element, "the " + key + " is " + in_quotes(element.attribute(key)) + ", but " +
                      has_levels_up_to(species.name, species.top) +
                      (has_max_level(species) ? "" : "; give it a maxLevel"));
  }

  static bool has_max_level(const Species& species) {
    return !species.element->attribute("maxLevel").empty();
  }

  static bool is_term(const XmlElement& element) {
    return element.name == "functionTerm" || element.name == "defaultTerm";
  }

  /// A species without a maxLevel goes up to the highest level that its transition gives.
  void infer_tops(std::size_t transition) {
    const XmlElement* highest = nullptr;
    Level top = 1;
    std::vector<Species*> outputs;
    for (std::size_t e = transition + 1; e < xml_[transition].end; ++e) {
      const XmlElement& element = xml_[e];
      if (element.name == "output") {
        const auto found = by_id_.find(element.attribute("qualitativeSpecies"));
        if (found != by_id_.end()) outputs.push_back(&species_[found->second]);
      } else if (is_term(element)) {
        // Faults are left to the reader of the rule, since a term without math may be skipped.
        const std::string_view text = element.attribute("resultLevel");
        if (number_in<double>(text.substr(text.starts_with('+') ? 1 : 0)) > top &&
            !is_empty_term(e)) {
          top = any_level(element, "resultLevel");
          highest = &element;
        }
        e = element.end - 1;
      }
    }
    for (Species* species : outputs) {
      if (highest == nullptr || has_max_level(*species)) continue;
      draft_.check_top(species->name, top, highest->at);
      species->top = std::max(species->top, top);
    }
  }

  /// A rule may read any species, so all top levels are settled before the first is read.
  void find_levels() {
    const bool all_given = std::ranges::all_of(species_, has_max_level);
    for (std::size_t e = 0; e < xml_.size() && !all_given; ++e) {
      if (xml_[e].name != "transition") continue;
      infer_tops(e);
      e = xml_[e].end - 1;
    }
    for (Species& species : species_) {
      const XmlElement& element = *species.element;
      if (has_max_level(species)) species.top = std::max(any_level(element, "maxLevel"), 1U);
      if (species.top > 1) {
        draft_.declare_levels(species.name, species.top, element.at);
        species.thresholds = draft_.thresholds(species.name);
      }
      if (!element.attribute("initialLevel").empty())
        static_cast<void>(level_of(element, "initialLevel", species));
    }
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
      } else if (is_term(element)) {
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
    // Every level of the rule must fit the output that has the fewest.
    const Species* lowest = nullptr;
    for (const XmlElement* output : outputs) {
      const Species& species = species_of(*output, output->attribute("qualitativeSpecies"));
      if (lowest == nullptr || species.top < lowest->top) lowest = &species;
    }
    const std::vector<Expr> rule = rule_of(xml_[root], terms, *lowest);
    for (const XmlElement* output : outputs) {
      Species& species = species_of(*output, output->attribute("qualitativeSpecies"));
      if (!species.rule.empty()) {
        fail(xml_[root], in_quotes(species.name) + " has transitions on line " +
                             std::to_string(species.rule_at.line) + " and on line " +
                             std::to_string(at.line));
      }
      if (is_constant(species) && species.top > 1) {
        constant_outputs_.emplace_back(species.name, output->at);
      } else if (is_constant(species) && rule[0] != species.variable) {
        fail(*output, constant_with_rule(species.name));
      }
      species.rule = rule;
      species.rule_at = at;
    }
  }

  std::vector<Expr> rule_of(const XmlElement& transition, const std::vector<std::size_t>& terms,
                            const Species& output) {
    ExpressionGraph& graph = draft_.graph();
    std::optional<Level> otherwise;
    std::vector<Expr> when(output.top + 1);
    for (const std::size_t e : terms) {
      const XmlElement& term = xml_[e];
      const Level result = level_of(term, "resultLevel", output);
      if (term.name == "defaultTerm") {
        if (otherwise) fail(term, "this transition has two default terms");
        otherwise = result;
      } else if (term.end == e + 1 || xml_[e + 1].name != "math" || xml_[e + 1].end != term.end) {
        fail(term, "a function term needs exactly one <math>");
      } else {
        const Expr holds =
            read_condition(xml_, e + 1, draft_, [&](const XmlElement& ci) { return meaning(ci); });
        when[result] = graph.disjunction(when[result], holds);
      }
    }
    if (!otherwise) fail(transition, "this transition has no default term");
    overlap_.run(when, "this transition", transition.at);
    if (*otherwise > 0) {
      // A higher level wins in any case, so the default one only has to give way to the lower ones.
      Expr lower = Expr::constant(false);
      for (Level level = 0; level < *otherwise; ++level)
        lower = graph.disjunction(lower, when[level]);
      when[*otherwise] = !lower;
    }
    when.erase(when.begin());
    return when;
  }

  /// A species stands for its level. An input's id stands for its threshold, and as a condition
  /// for its species being at that threshold or above.
  MathValue meaning(const XmlElement& ci) {
    const auto input = inputs_.find(ci.text);
    if (input == inputs_.end() || by_id_.contains(ci.text)) {
      const Species& species = species_of(ci, ci.text);
      return {.condition = species.variable,
              .unbounded = has_max_level(species) ? nullptr : &ci,
              .thresholds = species.thresholds};
    }
    const XmlElement& element = *input->second;
    const double threshold = read_number(element, element.attribute("thresholdLevel"),
                                         "the thresholdLevel of " + in_quotes(ci.text), draft_);
    const auto species = by_id_.find(element.attribute("qualitativeSpecies"));
    if (species == by_id_.end()) return {.number = threshold};
    const Species& source = species_[species->second];
    const Thresholds level = source.top > 1 ? source.thresholds : Thresholds(&source.variable, 1);
    return {.condition = reaches(level, threshold), .number = threshold};
  }

  const Xml& xml_;
  Draft draft_;
  OverlapCheck overlap_;
  std::vector<Species> species_;
  /// The species with levels that are declared constant but have a rule.
  std::vector<std::pair<std::string_view, Position>> constant_outputs_;
  std::unordered_map<std::string_view, std::size_t> by_id_;
  std::unordered_map<std::string_view, const XmlElement*> inputs_;  // of the current transition
};

}  // namespace

Network read_sbml(const Xml& xml, const std::string& file, Meter& meter) {
  return SbmlReader(xml, file, meter).read();
}

}  // namespace pbnobs::detail
