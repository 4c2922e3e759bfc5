// The part of MathML that SBML-qual's function terms use: logic, and comparisons of levels.

#include "io/read/xml/sbml_math.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include "io/text/scanner.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

bool in_relation(std::string_view relation, double a, double b) {
  if (a < b) return is_one_of(relation, {"lt", "leq", "neq"});
  if (a > b) return is_one_of(relation, {"gt", "geq", "neq"});
  return is_one_of(relation, {"eq", "leq", "geq"});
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

  /// Tries both values of each side that is a level.
  Expr compare(const XmlElement& sign, const MathValue& a, const MathValue& b) {
    for (const auto& [level, bound] : {std::pair(&a, &b), std::pair(&b, &a)}) {
      if (level->unbounded != nullptr && bound->number > 1.0)
        draft_.warn(in_quotes(level->unbounded->text) +
                        " has no maxLevel and is read as Boolean, though it is compared with a "
                        "level above 1",
                    sign.at);
    }
    const auto holds = [&](double x, double y) {
      return in_relation(sign.name, a.number.value_or(x), b.number.value_or(y));
    };
    const auto of_one_level = [&](const MathValue& level, bool when_off, bool when_on) {
      return when_off == when_on ? Expr::constant(when_on)
                                 : condition(sign, level).negated_if(when_off);
    };
    if (a.number) return of_one_level(b, holds(0, 0), holds(0, 1));
    if (b.number) return of_one_level(a, holds(0, 0), holds(1, 0));
    const Expr x = condition(sign, a);
    const Expr y = condition(sign, b);
    const bool when_equal = holds(0, 0);
    // Against the case of equal levels, the relation differs for x < y, for x > y, or for both.
    const Expr differs = holds(0, 1) == holds(1, 0)  ? draft_.graph().parity(x, y)
                         : holds(0, 1) != when_equal ? draft_.graph().conjunction(!x, y)
                                                     : draft_.graph().conjunction(x, !y);
    return differs.negated_if(when_equal);
  }

  Expr apply(const XmlElement& sign, const std::vector<MathValue>& operands) {
    ExpressionGraph& graph = draft_.graph();
    const std::string& name = sign.name;
    if (is_one_of(name, {"and", "times", "or", "xor"})) {
      Expr value = Expr::constant(name == "and" || name == "times");
      for (const MathValue& operand : operands) {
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
