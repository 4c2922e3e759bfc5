#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "io/formats.hpp"
#include "io/overlap.hpp"
#include "io/parser.hpp"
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
    std::vector<std::string_view> order = words_of(xml_[1].attribute("nodeorder"));
    for (std::size_t e = 2; e < xml_.size(); e = xml_[e].end) {
      if (xml_[e].name == "node") order.push_back(add_node(e));
    }
    for (std::size_t e = 2; e < xml_.size(); e = xml_[e].end) {
      if (xml_[e].name == "edge") add_edge(xml_[e]);
    }
    for (const std::string_view id : order) {
      Node& node = node_of(xml_[1], id);
      if (!std::exchange(node.done, true))
        draft_.add_rule(id, rule(id, node), {}, xml_[node.element].at);
    }
    return std::move(draft_).finish();
  }

 private:
  struct Node {
    std::size_t element;
    Expr variable;
    std::vector<std::string_view> regulators{};
    bool done = false;
  };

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
    if (!is_one_of(id, {"0", "1"})) odd_.add({std::string(id)});
    return id;
  }

  void add_edge(const XmlElement& edge) {
    const std::string_view from = edge.attribute("from");
    const std::string_view to = edge.attribute("to");
    static_cast<void>(node_of(edge, from));
    static_cast<void>(level(edge, "minvalue", from));
    node_of(edge, to).regulators.push_back(from);
    if (!edges_.emplace(edge.attribute("id"), std::pair(from, to)).second)
      fail(edge, "two edges have the id " + in_quotes(edge.attribute("id")));
  }

  /// The sources of these interactions are on, and the node's other regulators off.
  Expr parameter(const XmlElement& element, std::string_view interactions, std::string_view id,
                 const Node& node) {
    std::unordered_set<std::string_view> active;
    for (const std::string_view word : words_of(interactions)) {
      auto edge = edges_.find(word);
      if (edge == edges_.end() && word.ends_with(":1")) edge = edges_.find(without_level(word));
      if (edge == edges_.end() || edge->second.second != id)
        fail(element, in_quotes(word) + " is not an interaction that leads to " + in_quotes(id));
      active.insert(edge->second.first);
    }
    Expr term = Expr::constant(true);
    for (const std::string_view source : node.regulators)
      term = draft_.graph().conjunction(
          term, nodes_.at(source).variable.negated_if(!active.contains(source)));
    meter_.spend(node.regulators.size());
    if ((literals_ += node.regulators.size()) > max_operators)
      fail(element,
           "the number of operators is over the limit of " + std::to_string(max_operators));
    return term;
  }

  Expr expression(const XmlElement& element, std::string_view id) {
    std::string text(element.attribute("str"));
    for (std::size_t colon = 0; (colon = text.find(":1", colon)) != std::string::npos; colon += 2) {
      if (!is_digit(text[colon + 2])) text.replace(colon, 2, "  ");
    }
    const std::size_t known = draft_.mark();
    const Expr expr = ExpressionParser(draft_, &odd_)
                          .parse_rule_of(id, Scanner::on_piece(text, file_, {element.at.line, 1}));
    if (draft_.mark() != known)
      fail(element, "the rule of " + in_quotes(id) + " has a name or a level that is not a node");
    return expr;
  }

  Expr rule(std::string_view id, const Node& node) {
    const XmlElement& own = xml_[node.element];
    if (own.attribute("input") == "true") return node.variable;
    std::array<Expr, 2> when{};
    const auto add = [&](const XmlElement& holder, Expr term) {
      if (holder.attribute("val").empty())
        fail(holder, "this term of " + in_quotes(id) + " has no val");
      Expr& terms = when[level(holder, "val", id) ? 1 : 0];
      terms = draft_.graph().disjunction(terms, term);
      draft_.check_size(holder.at);
    };
    if (level(own, "basevalue", id)) when[1] = parameter(own, "", id, node);
    for (std::size_t e = node.element + 1; e < own.end; e = xml_[e].end) {
      const XmlElement& term = xml_[e];
      if (term.name == "parameter")
        add(term, parameter(term, term.attribute("idActiveInteractions"), id, node));
      if (term.name != "value") continue;
      if (term.end == e + 1) fail(term, "this value of " + in_quotes(id) + " has no expression");
      for (std::size_t inner = e + 1; inner < term.end; ++inner) {
        if (xml_[inner].name != "exp")
          fail(xml_[inner],
               "<" + xml_[inner].name + "> in the rule of " + in_quotes(id) + " is not supported");
        add(term, expression(xml_[inner], id));
      }
    }
    overlap_.run(when[0], when[1], in_quotes(id), own.at);
    return when[1];
  }

  const Xml& xml_;
  const std::string& file_;
  Meter& meter_;
  Draft draft_;
  OverlapCheck overlap_;
  OddTargets odd_;
  std::unordered_map<std::string_view, Node> nodes_;
  std::unordered_map<std::string_view, std::pair<std::string_view, std::string_view>> edges_;
  std::size_t literals_ = 0;  // a short parameter may stand for a long term
};

}  // namespace

Network read_ginsim(const Xml& xml, const std::string& file, Meter& meter) {
  return GinsimReader(xml, file, meter).read();
}

}  // namespace pbnobs::detail
