// GINsim's regulatory graphs. A node's level comes from its parameters, each of which sets it for
// one state of the regulators, and from its expressions, which apply where no parameter does.

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>
#include <unordered_map>
#include <utility>

#include "io/read/readers.hpp"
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

/// "A" for "A:1", the interaction at level 1, and for "A#1", the first one. A Boolean source has no
/// other interaction with a target.
std::string_view without_first_interaction(std::string_view word) {
  return word.ends_with(":1") || word.ends_with("#1") ? word.substr(0, word.size() - 2) : word;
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
      draft_.add_rule(id, rule(id, node), {}, xml_[node.element].at);
    }
    return std::move(draft_).finish();
  }

 private:
  using Ids = std::set<std::string_view>;
  struct Node {
    std::size_t element;
    Expr variable;
    /// The sources of the edges that lead here, in the file's order and as a set.
    std::vector<std::string_view> regulators{};
    Ids sources{};
    /// The source for each id of such an edge; empty if edges from two sources share the id.
    std::map<std::string_view, std::string_view> interactions{};
    bool listed = false;
  };
  /// The states of the regulators that lead to level 0, and to level 1.
  using Terms = std::array<Expr, 2>;

  [[noreturn]] void fail(const XmlElement& element, const std::string& cause) const {
    throw Error(cause, draft_.place(element.at));
  }

  /// False if the attribute is missing.
  [[nodiscard]] bool level(const XmlElement& element, const std::string& key,
                           std::string_view id) const {
    const std::string_view text = element.attribute(key);
    if (!is_one_of(text, {"", "0", "1"}))
      fail(element, in_quotes(id) + " has " + key + '=' + in_quotes(text) + ", and " + no_levels);
    return text == "1";
  }

  Node& node_of(const XmlElement& element, std::string_view id) {
    const auto found = nodes_.find(id);
    if (found == nodes_.end()) fail(element, in_quotes(id) + " is not the id of a node");
    return found->second;
  }

  std::string_view add_node(std::size_t e) {
    const XmlElement& element = xml_[e];
    const std::string_view id = element.attribute("id");
    static_cast<void>(level(element, "maxvalue", id));
    if (!nodes_.emplace(id, Node{e, draft_.declare(id, element.at)}).second)
      fail(element, "two nodes have the id " + in_quotes(id));
    return id;
  }

  void add_edge(const XmlElement& edge) {
    const std::string_view from = edge.attribute("from");
    const std::string_view to = edge.attribute("to");
    static_cast<void>(node_of(edge, from));
    static_cast<void>(level(edge, "minvalue", from));
    Node& target = node_of(edge, to);
    if (target.sources.insert(from).second) target.regulators.push_back(from);
    std::string_view& source =
        target.interactions.emplace(edge.attribute("id"), from).first->second;
    if (source != from) source = {};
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

  [[nodiscard]] bool level_of_term(const XmlElement& term, std::string_view id) const {
    if (term.attribute("val").empty()) fail(term, "this term of " + in_quotes(id) + " has no val");
    return level(term, "val", id);
  }

  void add_term(Terms& terms, bool on, Expr term, Position at) {
    terms[on ? 1 : 0] = draft_.graph().disjunction(terms[on ? 1 : 0], term);
    draft_.check_size(at);
  }

  [[nodiscard]] Ids active_sources(const XmlElement& parameter, std::string_view id,
                                   const Node& node) const {
    Ids active;
    for (const std::string_view word : words_of(parameter.attribute("idActiveInteractions"))) {
      meter_.spend();
      auto edge = node.interactions.find(word);
      if (edge == node.interactions.end())
        edge = node.interactions.find(without_first_interaction(word));
      if (edge == node.interactions.end() || edge->first.empty())
        fail(parameter, in_quotes(word) + " is not an interaction that leads to " + in_quotes(id));
      if (edge->second.empty())
        fail(parameter, "two edges to " + in_quotes(id) + " have the id " + in_quotes(edge->first));
      active.insert(edge->second);
    }
    return active;
  }

  /// Each parameter holds where its sources are on, and the node's other regulators off.
  Terms parameters(std::string_view id, const Node& node) {
    Terms terms{};
    std::map<Ids, bool> levels;
    const auto add = [&](const XmlElement& element, const Ids& active, bool on) {
      if (const auto [first, added] = levels.emplace(active, on); !added) {
        if (first->second != on)
          draft_.warn(in_quotes(id) + " has parameters of both levels for the same interactions; " +
                          "the first one stands, as in GINsim",
                      element.at);
        return;
      }
      meter_.spend(node.regulators.size());
      if ((literals_ += node.regulators.size()) > max_operators)
        fail(element,
             "the number of operators is over the limit of " + std::to_string(max_operators));
      Expr term = Expr::constant(true);
      for (const std::string_view source : node.regulators)
        term = draft_.graph().conjunction(
            term, nodes_.at(source).variable.negated_if(!active.contains(source)));
      add_term(terms, on, term, element.at);
    };
    const XmlElement& own = xml_[node.element];
    if (level(own, "basevalue", id)) add(own, {}, true);
    for (std::size_t e = node.element + 1; e < own.end; e = xml_[e].end) {
      if (xml_[e].name == "parameter")
        add(xml_[e], active_sources(xml_[e], id, node), level_of_term(xml_[e], id));
    }
    return terms;
  }

  /// The id of the node that a word of an expression stands for; or empty.
  [[nodiscard]] std::string_view node_named(std::string_view word) const {
    if (!nodes_.contains(word)) word = without_first_interaction(word);
    return nodes_.contains(word) ? word : std::string_view();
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
      if (node.sources.contains(source)) {
        ours += '`';
        for (const char c : source) ours.append(c == '`' ? 2 : 1, c);
        ours += "` ";
      } else if (!source.empty()) {
        return drop("no edge leads from " + in_quotes(source) + " to " + in_quotes(id));
      } else if (is_one_of(lower_case(word), {"0", "1", "true", "false"})) {
        return drop("it has the constant " + in_quotes(word) +
                    " where an edge's source must stand");
      } else if (word == "#") {
        fail(element, "the rule of " + in_quotes(id) +
                          " has a '#' that does not give the first interaction of a node");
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
    const std::size_t known = draft_.mark();
    Expr expr{};
    try {
      expr =
          ExpressionParser(draft_).parse_rule_of(id, Scanner::on_piece(*text, file_, element.at));
    } catch (const Error& error) {
      fail(element, error.cause());  // without its column, which is not one of the file
    }
    if (draft_.mark() != known)
      fail(element, "the rule of " + in_quotes(id) + " has a name or a level that is not a node");
    return expr;
  }

  Terms expressions(std::string_view id, const Node& node) {
    std::array<std::size_t, 2> values{};  // the last <value> of each level, or 0
    for (std::size_t e = node.element + 1; e < xml_[node.element].end; e = xml_[e].end) {
      if (xml_[e].name == "value" &&
          std::exchange(values[level_of_term(xml_[e], id) ? 1 : 0], e) != 0)
        draft_.warn(in_quotes(id) + " has a second <value> of this level, which replaces the " +
                        "first, as in GINsim",
                    xml_[e].at);
    }
    Terms terms{};
    for (const bool on : {false, true}) {
      const std::size_t value = values[on ? 1 : 0];
      for (std::size_t e = value + 1; value != 0 && e < xml_[value].end; ++e)
        add_term(terms, on, expression(xml_[e], id, node), xml_[e].at);
    }
    return terms;
  }

  /// Older versions of GINsim could not mark an input, so a node without terms may be meant as one.
  void warn_if_without_terms(std::string_view id, const Node& node) {
    const XmlElement& own = xml_[node.element];
    if (level(own, "basevalue", id) ||
        std::any_of(xml_.data() + node.element, xml_.data() + own.end, [](const XmlElement& inner) {
          return is_one_of(inner.name, {"parameter", "exp"});
        }))
      return;
    draft_.warn(in_quotes(id) + " has no rule, so it is the constant 0, as in GINsim" +
                    (node.regulators.empty() ? "; if it is an input, give it input=\"true\"" : ""),
                own.at);
  }

  Expr rule(std::string_view id, const Node& node) {
    const XmlElement& own = xml_[node.element];
    if (is_one_of(lower_case(own.attribute("input")), {"true", "1"})) return node.variable;
    warn_if_without_terms(id, node);
    ExpressionGraph& graph = draft_.graph();
    const auto [set_off, set_on] = parameters(id, node);
    auto [off, on] = expressions(id, node);
    if (const auto clash = overlap_.overlap(off, on); clash != false) {
      draft_.warn(in_quotes(id) + " has expressions for level 0 and for level 1 that " +
                      (clash ? "can" : "may") + " hold at once; there neither counts, as in GINsim",
                  own.at);
      on = graph.conjunction(on, !off);
    }
    if (overlap_.overlap(set_off, on) != false) on = graph.conjunction(on, !set_off);
    return graph.disjunction(set_on, on);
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
