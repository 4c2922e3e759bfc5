#include "io/write/printer.hpp"

#include <array>
#include <charconv>
#include <optional>

#include "io/syntax/header.hpp"
#include "io/syntax/parser.hpp"
#include "io/text/text.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

enum class Binding : std::uint8_t { disjunction, parity, conjunction, operand };

/// Literal text, or else an expression that needs brackets if it binds less than `context`.
struct Piece {
  std::string_view text{};
  Expr expr{};
  Binding context = Binding::disjunction;
};

/// For the gate "A >= k & !(A >= k + 1)", which is written "A = k": the first of the two.
std::optional<Threshold> exact_level(const ExpressionGraph& graph, const Gate& gate) {
  if (gate.kind != Gate::Kind::conjunction || gate.left.negated() == gate.right.negated())
    return {};
  const Gate& low = graph[(gate.left.negated() ? gate.right : gate.left).gate()];
  const Gate& high = graph[(gate.left.negated() ? gate.left : gate.right).gate()];
  if (low.has_operands() || high.has_operands()) return {};
  const Threshold first = Threshold::of(low.variable());
  if (high.variable() != Threshold{first.node, first.level + 1}.variable()) return {};
  return first;
}

/// The node whose level the rule gives, as far as the top level of the rule's own node allows.
std::optional<std::uint32_t> copied_node(const Model& model, const Rule& rule, Level top) {
  const Gate& first = model.graph[rule.expr.gate()];
  if (first.kind != Gate::Kind::variable) return {};
  const std::uint32_t source = Threshold::of(first.variable()).node;
  for (Level level = 1; level <= top; ++level) {
    const Expr condition = model.condition(rule, level);
    const Gate& gate = model.graph[condition.gate()];
    const bool fits = level > model.top(source)
                          ? condition.is_constant()
                          : gate.kind == Gate::Kind::variable &&
                                gate.variable() == Threshold{source, level}.variable();
    if (!fits || condition.negated()) return {};
  }
  return source;
}

Binding binding_of(const ExpressionGraph& graph, Expr expr, bool plain) {
  const Gate& gate = graph[expr.gate()];
  if (!gate.has_operands() || exact_level(graph, gate)) return Binding::operand;
  if (gate.kind == Gate::Kind::parity) return plain ? Binding::disjunction : Binding::parity;
  return expr.negated() ? Binding::disjunction : Binding::conjunction;
}

[[noreturn]] void too_long(const std::string& what) {
  throw Error("written out, " + what + " would pass the file size limit of " +
              std::to_string(max_file_bytes >> 20U) + " MiB");
}

}  // namespace

std::string spelled(std::string_view name) {
  // A leading sign would make a spreadsheet run the cell.
  const bool bare = !needs_backticks(name) && column_of(name) == Column::other && name[0] != '+' &&
                    name[0] != '-' && name.find("≥") == name.npos && name.find("≤") == name.npos;
  if (bare) return std::string(name);
  std::string text = "`";
  for (const char c : name) text.append(c == '`' ? 2 : 1, c);
  return text + '`';
}

std::string probability_text(double probability) {
  std::array<char, 32> digits{};
  const auto end = std::to_chars(digits.data(), digits.data() + digits.size(), probability,
                                 std::chars_format::general, 15);
  return {digits.data(), end.ptr};
}

Printer::Printer(const Model& model, bool plain) : model_(&model), plain_(plain) {
  for (const std::string& name : model.names) names_.push_back(plain ? name : spelled(name));
  least_bytes_.resize(model.graph.size());
  for (std::size_t g = 1; g < model.graph.size(); ++g) {
    const Gate& gate = model.graph[g];
    if (!gate.has_operands()) {
      least_bytes_[g] = static_cast<double>(names_[Threshold::of(gate.variable()).node].size());
      continue;
    }
    const double once = least_bytes_[gate.left.gate()] + least_bytes_[gate.right.gate()] + 3;
    least_bytes_[g] = plain && gate.kind == Gate::Kind::parity ? 2 * once : once;
  }
}

void Printer::line(std::string_view text) {
  text_.append(text) += '\n';
  if (text_.size() > max_file_bytes) too_long("the model");
}

void Printer::rule(const std::string& name, Expr expr, std::string_view probability) {
  text_.append(plain_ ? name : spelled(name)) += ", ";
  expression(expr, name);
  end_rule(probability);
}

void Printer::rule(std::size_t node, const Rule& rule, std::string_view probability) {
  text_.append(names_[node]) += ", ";
  if (model_->top(node) == 1) {
    expression(rule.expr, model_->names[node]);
  } else if (const auto source = copied_node(*model_, rule, model_->top(node))) {
    text_ += names_[*source];
  } else {
    cases(node, rule);
  }
  end_rule(probability);
}

void Printer::end_rule(std::string_view probability) {
  if (!probability.empty()) text_ += ", ";
  line(probability);
}

/// The first case that holds decides, so the levels are written from the top down.
void Printer::cases(std::size_t node, const Rule& rule) {
  Level level = model_->top(node);
  for (; level > 0 && model_->condition(rule, level) != Expr::constant(true); --level) {
    const Expr condition = model_->condition(rule, level);
    if (condition.is_constant()) continue;
    text_.append(std::to_string(level)) += " if ";
    expression(condition, model_->names[node]);
    text_ += " else ";
    if (text_.size() > max_file_bytes) too_long("the model");
  }
  text_ += std::to_string(level);
}

/// Writes a variable, or a gate that has an `exact_level`.
void Printer::comparison(Expr expr) {
  const Gate& gate = model_->graph[expr.gate()];
  const auto exact = exact_level(model_->graph, gate);
  const auto [node, level] = exact.value_or(Threshold::of(gate.variable()));
  if (!exact && level == 1) {
    text_.append(expr.negated() ? "!" : "") += names_[node];
    return;
  }
  const char* const holds = exact ? " = " : " >= ";
  const char* const fails = exact ? " != " : " < ";
  text_.append(names_[node]).append(expr.negated() ? fails : holds) += std::to_string(level);
}

void Printer::expression(Expr root, const std::string& owner) {
  if (least_bytes_[root.gate()] > static_cast<double>(max_file_bytes)) {
    too_long("the rule of " + in_quotes(owner));
  }
  const ExpressionGraph& graph = model_->graph;
  std::vector<Piece> todo{{.expr = root}};
  std::size_t depth = 0;
  while (!todo.empty()) {
    const Piece piece = todo.back();
    todo.pop_back();
    const Expr expr = piece.expr;
    const Gate& gate = graph[expr.gate()];
    const Binding binding = binding_of(graph, expr, plain_);
    if (!piece.text.empty()) {
      text_ += piece.text;
      if (piece.text == ")") --depth;
    } else if (expr.is_constant()) {
      // Given 0 or 1, BoolNet would leave out the states in which the node has the other value.
      const std::string_view sign = expr.negated() ? " | !" : " & !";
      text_ += plain_ ? std::string(owner).append(sign).append(owner) : expr.negated() ? "1" : "0";
    } else if (binding == Binding::operand) {
      comparison(expr);
    } else if (piece.context != Binding::disjunction && binding != piece.context &&
               binding < Binding::conjunction) {
      if (++depth > max_nesting) {
        throw Error("written out, the rule of " + in_quotes(owner) +
                    " would pass the nesting limit");
      }
      text_ += '(';
      todo.insert(todo.end(), {{")"}, {.expr = expr}});
    } else if (gate.kind == Gate::Kind::parity && plain_) {
      const Expr right = gate.right.negated_if(expr.negated());
      constexpr Binding inner = Binding::conjunction;
      todo.insert(todo.end(), {{{}, right, inner},
                               {" & "},
                               {{}, !gate.left, inner},
                               {" | "},
                               {{}, !right, inner},
                               {" & "},
                               {{}, gate.left, inner}});
    } else {
      // Negations move down to the names: by De Morgan's law, or into one operand of a parity.
      Expr left = gate.left.negated_if(expr.negated());
      Expr right = gate.right.negated_if(binding == Binding::disjunction);
      // The reader groups to the left, so this order gives the same gates again.
      if (binding_of(graph, right, plain_) == binding) std::swap(left, right);
      const char* sign = binding == Binding::conjunction ? " & "
                         : binding == Binding::parity    ? " ^ "
                                                         : " | ";
      todo.insert(todo.end(), {{{}, right, binding}, {sign}, {{}, left, binding}});
    }
  }
}

}  // namespace pbnobs::detail
