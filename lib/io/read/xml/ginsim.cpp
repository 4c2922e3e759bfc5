// GINsim's regulatory graphs. A node's level comes from its parameters, each of which sets it for
// one state of the regulators, and from its expressions, which apply where no parameter does.
// Both are written in terms of interactions; see ginsim_interactions.hpp.

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>
#include <unordered_map>
#include <utility>

#include "io/read/readers.hpp"
#include "io/read/xml/ginsim_interactions.hpp"
#include "io/syntax/level_syntax.hpp"
#include "io/syntax/overlap.hpp"
#include "io/syntax/parser.hpp"
#include "model/names.hpp"

namespace pbnobs::detail {
namespace {

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  for (std::size_t start = 0; (start = text.find_first_not_of(' ', start)) < text.size();
       start += words.back().size())
    words.push_back(text.substr(start, text.find(' ', start) - start));
  return words;
}

class GinsimReader {
 public:
  GinsimReader(const Xml& xml, const std::string& file, Meter& meter)
      : xml_(xml), file_(file), meter_(meter), draft_(file, &meter), overlap_(draft_, meter) {}

  Network read() && {
    if (xml_.size() < 2 || xml_[1].name != "graph" || xml_[1].end != xml_.size() ||
        xml_[1].attribute("class") != "regulatory")
      fail(xml_[0], "this GINsim file does not hold one regulatory graph");
    std::vector<std::string_view> ids;
    for (std::size_t e = 2; e < xml_.size(); e = xml_[e].end) {
      if (xml_[e].name == "node") ids.push_back(add_node(e));
    }
    for (std::size_t e = 2; e < xml_.size(); e = xml_[e].end) {
      if (xml_[e].name == "edge") add_edge(xml_[e]);
    }
    const std::vector<std::string_view> order = words_of(xml_[1].attribute("nodeorder"));
    for (const std::string_view id : lists_every_node_once(order) ? order : ids) {
      const Node& node = nodes_.at(id);
      draft_.add_level_rule(id, rule(id, node), {}, xml_[node.element].at);
    }
    return std::move(draft_).finish();
  }

 private:
  /// The interactions that are active, in order.
  using Context = std::set<Interaction>;
  struct Node {
    std::size_t element;
    std::vector<Expr> thresholds;
    Interactions incoming{};
    bool listed = false;

    [[nodiscard]] Level top() const { return static_cast<Level>(thresholds.size()); }
  };
  /// The states of the regulators that lead to each level, from 0 up.
  using Terms = std::array<Expr, max_level + 1>;

  [[noreturn]] void fail(const XmlElement& element, const std::string& cause) const {
    throw Error(cause, draft_.place(element.at));
  }

  /// The number in `text`, which is the attribute `key` or a part of it; 0 if it is empty.
  [[nodiscard]] std::uint64_t number(const XmlElement& element, const std::string& key,
                                     std::string_view text) const {
    const auto level = text.empty() ? 0 : level_in(text);
    if (!level)
      fail(element, key + '=' + in_quotes(element.attribute(key)) + " does not give a level");
    return *level;
  }

  /// The same where it must be a level of the node `id`.
  [[nodiscard]] Level level(const XmlElement& element, const std::string& key,
                            std::string_view text, std::string_view id) const {
    const std::uint64_t level = number(element, key, text);
    if (const Level top = nodes_.at(id).top(); level > top) {
      fail(element, key + '=' + in_quotes(element.attribute(key)) +
                        " is out of range: " + has_levels_up_to(id, top));
    }
    return static_cast<Level>(level);
  }

  [[nodiscard]] Level level(const XmlElement& element, const std::string& key,
                            std::string_view id) const {
    return level(element, key, element.attribute(key), id);
  }

  Node& node_of(const XmlElement& element, std::string_view id) {
    const auto found = nodes_.find(id);
    if (found == nodes_.end()) fail(element, in_quotes(id) + " is not the id of a node");
    return found->second;
  }

  std::string_view add_node(std::size_t e) {
    const XmlElement& element = xml_[e];
    const std::string_view id = element.attribute("id");
    if (nodes_.contains(id)) fail(element, "two nodes have the id " + in_quotes(id));
    draft_.declare(id, element.at);
    if (const auto top = number(element, "maxvalue", element.attribute("maxvalue")); top > 1)
      draft_.declare_levels(id, top, element.at);
    nodes_.emplace(id, Node{e, draft_.thresholds(id)});
    return id;
  }

  void add_edge(const XmlElement& edge) {
    const std::string_view from = edge.attribute("from");
    const std::string_view to = edge.attribute("to");
    const Node& source = node_of(edge, from);
    const Level least = level(edge, "minvalue", from);
    Interactions& incoming = node_of(edge, to).incoming;
    const auto add = [&](Level threshold) {
      incoming.add(edge.attribute("id"), {from, std::max(threshold, 1U)}, source.thresholds);
    };
    // As in effects="1:positive 2:negative". A Boolean source has one interaction in any case.
    const auto effects = words_of(source.top() > 1 ? edge.attribute("effects") : "");
    if (effects.empty()) add(least);
    for (const std::string_view effect : effects)
      add(level(edge, "effects", effect.substr(0, effect.find(':')), from));
    meter_.spend();
  }

  bool lists_every_node_once(const std::vector<std::string_view>& order) {
    if (order.size() != nodes_.size()) return false;
    for (const std::string_view id : order) {
      meter_.spend();
      const auto found = nodes_.find(id);
      if (found == nodes_.end() || std::exchange(found->second.listed, true)) return false;
    }
    return true;
  }

  [[nodiscard]] Level level_of_term(const XmlElement& term, std::string_view id) const {
    if (term.attribute("val").empty()) fail(term, "this term of " + in_quotes(id) + " has no val");
    return level(term, "val", id);
  }

  void add_term(Terms& terms, Level level, Expr term, Position at) {
    terms[level] = draft_.graph().disjunction(terms[level], term);
    draft_.check_size(at);
  }

  [[nodiscard]] Context context_of(const XmlElement& parameter, std::string_view id,
                                   const Node& node) const {
    Context active;
    for (const std::string_view word : words_of(parameter.attribute("idActiveInteractions"))) {
      meter_.spend();
      const auto found = node.incoming.with_id(word);
      if (found.empty())
        fail(parameter, in_quotes(word) + " is not an interaction that leads to " + in_quotes(id));
      if (found.front().source != found.back().source)
        fail(parameter, "two edges to " + in_quotes(id) + " have the id " + in_quotes(word));
      if (found.size() > 1) {
        fail(parameter, in_quotes(word) + " stands for several interactions with " + in_quotes(id) +
                            "; add ':' and the threshold of one");
      }
      active.insert(found.front());
    }
    return active;
  }

  /// Each parameter holds where its interactions are active, and the node's other ones are not.
  Terms parameters(std::string_view id, const Node& node) {
    Terms terms{};
    std::map<Context, Level> levels;
    const auto add = [&](const XmlElement& element, const Context& active, Level target) {
      if (const auto [first, added] = levels.emplace(active, target); !added) {
        if (first->second != target)
          draft_.warn(in_quotes(id) + " has parameters of two levels for the same interactions; " +
                          "the first one stands, as in GINsim",
                      element.at);
        return;
      }
      if (const auto twice = std::ranges::adjacent_find(active, {}, &Interaction::source);
          twice != active.end()) {
        return draft_.warn("this parameter of " + in_quotes(id) + " never applies, since two " +
                               "interactions of " + in_quotes(twice->source) +
                               " cannot be active at once",
                           element.at);
      }
      meter_.spend(node.incoming.source_count());
      if ((literals_ += node.incoming.source_count()) > max_operators)
        fail(element,
             "the number of operators is over the limit of " + std::to_string(max_operators));
      add_term(terms, target, node.incoming.only_active(draft_.graph(), active), element.at);
    };
    const XmlElement& own = xml_[node.element];
    if (const Level base = level(own, "basevalue", id); base > 0) add(own, {}, base);
    for (std::size_t e = node.element + 1; e < own.end; e = xml_[e].end) {
      if (xml_[e].name == "parameter")
        add(xml_[e], context_of(xml_[e], id, node), level_of_term(xml_[e], id));
    }
    return terms;
  }

  /// The id of the node that a word of an expression stands for; or empty.
  [[nodiscard]] std::string_view node_named(std::string_view word) const {
    if (!nodes_.contains(word)) word = NumberedWord(word).stem;
    return nodes_.contains(word) ? word : std::string_view();
  }

  /// Where a word of an expression holds. "A" is any interaction of A with the target, "A:2" the
  /// one with the threshold 2, and "A#2" the second one. Nothing if the target has no such
  /// interaction.
  std::optional<Expr> operand(const XmlElement& element, std::string_view word, std::string_view id,
                              const Node& node) {
    const std::string_view source = node_named(word);
    if (source.empty()) return std::nullopt;
    if (source == word) return node.incoming.any_active(source);
    const NumberedWord numbered(word);
    if (const Level top = nodes_.at(source).top(); numbered.number > top || numbered.number == 0) {
      fail(element, "the rule of " + in_quotes(id) + " has " + in_quotes(word) +
                        ", which is no interaction: " + has_levels_up_to(source, top));
    }
    const auto interaction = node.incoming.numbered(source, numbered);
    if (!interaction) return std::nullopt;
    return node.incoming.active(draft_.graph(), *interaction);
  }

  /// The expression for our parser, with each regulator in backticks. Nothing if GINsim drops it,
  /// which it does unless every operand is an interaction with the target.
  std::optional<std::string> in_our_syntax(const XmlElement& element, std::string_view id,
                                           const Node& node) {
    const auto drop = [&](const std::string& cause) {
      draft_.warn(
          "this expression of " + in_quotes(id) + " is dropped, as in GINsim, since " + cause,
          element.at);
      return std::nullopt;
    };
    const std::string_view text = element.attribute("str");
    if (text.empty()) return drop("it is empty");
    std::string ours;
    for (std::size_t i = 0, operand_end = 0; i < text.size();) {
      meter_.spend();
      // An id may hold any sign but GINsim's own. Failing that, a word ends as in our formats.
      std::string_view word;
      if (i >= operand_end) {
        operand_end = std::min(text.find_first_of(" !&|()", i), text.size());
        word = text.substr(i, operand_end - i);
      }
      if (node_named(word).empty())
        word = text.substr(i, std::max<std::size_t>(Scanner::word_length(text.substr(i)), 1));
      i += word.size();
      const std::string_view source = node_named(word);
      if (node.incoming.any_active(source)) {
        if (!operand(element, word, id, node))
          return drop(in_quotes(word) + " is not one of the interactions with " + in_quotes(id));
        ours += '`';
        for (const char c : word) ours.append(c == '`' ? 2 : 1, c);
        ours += "` ";
      } else if (!source.empty()) {
        return drop("no edge leads from " + in_quotes(source) + " to " + in_quotes(id));
      } else if (is_one_of(lower_case(word), {"0", "1", "true", "false"})) {
        return drop("it has the constant " + in_quotes(word) +
                    " where an edge's source must stand");
      } else if (word == "#") {
        fail(element, "the rule of " + in_quotes(id) +
                          " has a '#' that does not give an interaction of a node");
      } else {
        ours += word;
      }
    }
    return ours;
  }

  /// False if it is dropped.
  Expr expression(const XmlElement& element, std::string_view id, const Node& node) {
    if (element.name != "exp")
      fail(element, "<" + element.name + "> in the rule of " + in_quotes(id) + " is not supported");
    const auto text = in_our_syntax(element, id, node);
    if (!text) return Expr::constant(false);
    bool all_known = true;
    ExpressionParser parser(draft_);
    parser.give_names_meaning([&](const Word& word) {
      const auto active = operand(element, word.text, id, node);
      all_known &= active.has_value();
      return active.value_or(Expr());
    });
    Expr expr{};
    try {
      expr = parser.parse_rule_of(id, Scanner::on_piece(*text, file_, element.at));
    } catch (const Error& error) {
      fail(element, error.cause());  // without its column, which is not one of the file
    }
    if (!all_known)
      fail(element, "the rule of " + in_quotes(id) + " has a name or a level that is not a node");
    return expr;
  }

  Terms expressions(std::string_view id, const Node& node) {
    std::array<std::size_t, max_level + 1> values{};  // the last <value> of each level, or 0
    for (std::size_t e = node.element + 1; e < xml_[node.element].end; e = xml_[e].end) {
      if (xml_[e].name == "value" && std::exchange(values[level_of_term(xml_[e], id)], e) != 0)
        draft_.warn(in_quotes(id) + " has a second <value> of this level, which replaces the " +
                        "first, as in GINsim",
                    xml_[e].at);
    }
    Terms terms{};
    for (Level target = 0; target <= node.top(); ++target) {
      const std::size_t value = values[target];
      for (std::size_t e = value + 1; value != 0 && e < xml_[value].end; ++e)
        add_term(terms, target, expression(xml_[e], id, node), xml_[e].at);
    }
    return terms;
  }

  /// Older versions of GINsim could not mark an input, so a node without terms may be meant as one.
  void warn_if_without_terms(std::string_view id, const Node& node) {
    const XmlElement& own = xml_[node.element];
    if (level(own, "basevalue", id) > 0 ||
        std::any_of(xml_.data() + node.element, xml_.data() + own.end, [](const XmlElement& inner) {
          return is_one_of(inner.name, {"parameter", "exp"});
        }))
      return;
    draft_.warn(
        in_quotes(id) + " has no rule, so it is the constant 0, as in GINsim" +
            (node.incoming.source_count() == 0 ? "; if it is an input, give it input=\"true\""
                                               : ""),
        own.at);
  }

  /// Where expressions for two levels hold at once, GINsim drops both.
  Terms without_overlaps(const Terms& terms, std::string_view id, const Node& node) {
    Terms kept = terms;
    for (Level high = 1; high <= node.top(); ++high) {
      for (Level low = 0; low < high; ++low) {
        const auto clash = overlap_.overlap(terms[low], terms[high]);
        if (clash == false) continue;
        draft_.warn(in_quotes(id) + " has expressions for level " + std::to_string(low) +
                        " and for level " + std::to_string(high) + " that " +
                        (clash ? "can" : "may") +
                        " hold at once; there neither counts, as in GINsim",
                    xml_[node.element].at);
        kept[high] = draft_.graph().conjunction(kept[high], !terms[low]);
        if (low > 0) kept[low] = draft_.graph().conjunction(kept[low], !terms[high]);
      }
    }
    return kept;
  }

  std::vector<Expr> rule(std::string_view id, const Node& node) {
    const XmlElement& own = xml_[node.element];
    if (is_one_of(lower_case(own.attribute("input")), {"true", "1"})) return node.thresholds;
    warn_if_without_terms(id, node);
    ExpressionGraph& graph = draft_.graph();
    const Terms set = parameters(id, node);
    const Terms expressed = without_overlaps(expressions(id, node), id, node);
    // A parameter beats an expression. The highest level wins anyway, so only lower ones need care.
    std::vector<Expr> conditions;
    Expr set_lower = Expr::constant(false);
    for (Level target = 1; target <= node.top(); ++target) {
      set_lower = graph.disjunction(set_lower, set[target - 1]);
      Expr holds = expressed[target];
      if (overlap_.overlap(set_lower, holds) != false) holds = graph.conjunction(holds, !set_lower);
      conditions.push_back(graph.disjunction(set[target], holds));
    }
    return conditions;
  }

  const Xml& xml_;
  const std::string& file_;
  Meter& meter_;
  Draft draft_;
  OverlapCheck overlap_;
  std::unordered_map<std::string_view, Node> nodes_;
  std::size_t literals_ = 0;  // a short parameter may stand for a long term
};

}  // namespace

Network read_ginsim(const Xml& xml, const std::string& file, Meter& meter) {
  return GinsimReader(xml, file, meter).read();
}

}  // namespace pbnobs::detail
