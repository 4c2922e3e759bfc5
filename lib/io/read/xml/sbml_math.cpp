// The part of MathML that SBML-qual's function terms use: logic, and comparisons of levels.

#include "io/read/xml/sbml_math.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include "io/text/scanner.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

Relation relation_named(std::string_view name) {
  return {is_one_of(name, {"lt", "leq", "neq"}), is_one_of(name, {"eq", "leq", "geq"}),
          is_one_of(name, {"gt", "geq", "neq"})};
}

MathValue math_number(double number) {
  if (number != 0 && number != 1) return {.number = number};
  return {Expr::constant(number == 1), number};
}

class MathReader {
 public:
  MathReader(const Xml& xml, Draft& draft, const MathNames& names)
      : xml_(xml), draft_(draft), names_(names) {}

  /// From the last element to the first, so that operands are ready before their operator.
  Expr read(std::size_t root) {
    std::vector<MathValue> values(xml_[root].end - root);
    std::vector<MathValue> operands;
    for (std::size_t e = xml_[root].end; e-- > root;) {
      const XmlElement& element = xml_[e];
      // CellNOptR wraps an <apply> in another one, which does nothing.
      const bool wraps =
          element.name == "apply" && element.end > e + 1 && xml_[e + 1].name == "apply";
      const bool applies = element.name == "apply" && !wraps;
      if (element.name == "csymbol")
        fail(element, "time and time delays (<csymbol>) are not supported");
      if (e > root && element.name != "apply" && xml_[e - 1].name == "apply" && xml_[e - 1].end > e)
        continue;  // the operator
      if (applies && element.end == e + 1) fail(element, "this <apply> is empty");
      operands.clear();
      for (std::size_t c = applies ? xml_[e + 1].end : e + 1; c < element.end; c = xml_[c].end) {
        operands.push_back(values[c - root]);
      }
      values[e - root] =
          applies ? MathValue{apply(xml_[e + 1], operands)} : leaf(element, operands);
      draft_.check_size(element.at);
    }
    return condition(xml_[root], values[0]);
  }

 private:
  [[noreturn]] void fail(const XmlElement& element, const std::string& cause) const {
    throw Error(cause, draft_.place(element.at));
  }

  [[noreturn]] void unsupported(const XmlElement& element) const {
    fail(element, "the MathML element <" + element.name + "> is not supported here");
  }

  [[nodiscard]] Expr condition(const XmlElement& user, const MathValue& value) const {
    if (!value.condition)
      fail(user, "<" + user.name + "> needs a condition, but has a number that is not 0 or 1, or " +
                     "an input without a species");
    return *value.condition;
  }

  [[nodiscard]] MathValue leaf(const XmlElement& element,
                               const std::vector<MathValue>& content) const {
    const std::string& name = element.name;
    if (is_one_of(name, {"math", "semantics", "apply"})) {
      if (content.size() != 1) fail(element, "<" + name + "> needs exactly one expression");
      return content[0];
    }
    if (!content.empty() || !is_one_of(name, {"true", "false", "cn", "ci"})) unsupported(element);
    if (name == "ci") return names_(element);
    if (name != "cn") return {Expr::constant(name == "true")};
    return math_number(read_number(element, element.text, "this number", draft_));
  }

  /// A condition counts as a level that is 0 or 1. The result points into `value`.
  [[nodiscard]] static Thresholds level_of(const MathValue& value) {
    if (!value.thresholds.empty() || !value.condition) return value.thresholds;
    return {&*value.condition, 1};
  }

  Expr compare(const XmlElement& sign, const MathValue& a, const MathValue& b) {
    for (const auto& [level, bound] : {std::pair(&a, &b), std::pair(&b, &a)}) {
      const std::size_t top = level_of(*level).size();
      if (level->unbounded == nullptr || bound->number <= static_cast<double>(top)) continue;
      draft_.warn(in_quotes(level->unbounded->text) + " has no maxLevel and is read " +
                      (top == 1 ? "as Boolean" : "with the top level that its rule gives") +
                      ", though it is compared with a level above " + std::to_string(top),
                  sign.at);
    }
    const Relation relation = relation_named(sign.name);
    if (a.number && b.number) {
      return Expr::constant(*a.number < *b.number   ? relation.less
                            : *a.number > *b.number ? relation.greater
                                                    : relation.equal);
    }
    ExpressionGraph& graph = draft_.graph();
    if (a.number) return compare_levels(graph, level_of(b), relation.mirrored(), *a.number);
    if (b.number) return compare_levels(graph, level_of(a), relation, *b.number);
    return compare_levels(graph, level_of(a), relation, level_of(b));
  }

  Expr apply(const XmlElement& sign, const std::vector<MathValue>& operands) {
    ExpressionGraph& graph = draft_.graph();
    const std::string& name = sign.name;
    if (is_one_of(name, {"and", "times", "or", "xor"})) {
      Expr value = Expr::constant(name == "and" || name == "times");
      for (const MathValue& operand : operands) {
        if (name == "times" && !operand.thresholds.empty())
          fail(sign,
               "<times> of a species with more than two levels is not supported; write <and>");
        // A product takes a threshold as a number.
        const Expr next = name == "times" && operand.number
                              ? condition(sign, math_number(*operand.number))
                              : condition(sign, operand);
        value = name == "or"    ? graph.disjunction(value, next)
                : name == "xor" ? graph.parity(value, next)
                                : graph.conjunction(value, next);
      }
      return value;
    }
    if (name == "plus")
      fail(sign, "<plus> is a sum in MathML but means or in BoolNet; write it with <or> and <and>");
    const bool chains = is_one_of(name, {"eq", "lt", "gt", "leq", "geq"});
    if (!chains && !is_one_of(name, {"not", "neq", "implies"})) unsupported(sign);
    if (chains ? operands.size() < 2 : operands.size() != (name == "not" ? 1 : 2)) {
      fail(sign, "<" + name + "> has the wrong number of operands");
    }
    if (name == "not") return !condition(sign, operands[0]);
    if (name == "implies")
      return graph.disjunction(!condition(sign, operands[0]), condition(sign, operands[1]));
    Expr value = Expr::constant(true);
    for (std::size_t i = 1; i < operands.size(); ++i)
      value = graph.conjunction(value, compare(sign, operands[i - 1], operands[i]));
    return value;
  }

  const Xml& xml_;
  Draft& draft_;
  const MathNames& names_;
};

}  // namespace

Expr read_condition(const Xml& xml, std::size_t root, Draft& draft, const MathNames& names) {
  return MathReader(xml, draft, names).read(root);
}

double read_number(const XmlElement& element, std::string_view text, const std::string& what,
                   const Draft& draft) {
  if (text.empty()) throw Error(what + " is missing", draft.place(element.at));
  const auto number = number_in<double>(text.substr(text.starts_with('+') ? 1 : 0));
  if (!number || !std::isfinite(*number))
    throw Error(what + " is " + in_quotes(text) + ", which is not a decimal number",
                draft.place(element.at));
  return *number;
}

}  // namespace pbnobs::detail
