#include "io/write/printer.hpp"

#include <array>
#include <charconv>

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

Binding level_of(const ExpressionGraph& graph, Expr expr, bool plain) {
  const Gate& gate = graph[expr.gate()];
  if (!gate.has_operands()) return Binding::operand;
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
                    name[0] != '-';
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
      least_bytes_[g] = static_cast<double>(names_[gate.variable()].size());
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
  if (least_bytes_[expr.gate()] > static_cast<double>(max_file_bytes)) {
    too_long("the rule of " + in_quotes(name));
  }
  text_.append(plain_ ? name : spelled(name)) += ", ";
  expression(expr, name);
  if (!probability.empty()) text_ += ", ";
  line(probability);
}

void Printer::expression(Expr root, const std::string& owner) {
  const ExpressionGraph& graph = model_->graph;
  std::vector<Piece> todo{{.expr = root}};
  std::size_t depth = 0;
  while (!todo.empty()) {
    const Piece piece = todo.back();
    todo.pop_back();
    const Expr expr = piece.expr;
    const Gate& gate = graph[expr.gate()];
    const Binding level = level_of(graph, expr, plain_);
    if (!piece.text.empty()) {
      text_ += piece.text;
      if (piece.text == ")") --depth;
    } else if (expr.is_constant()) {
      // Given 0 or 1, BoolNet would leave out the states in which the node has the other value.
      const std::string_view sign = expr.negated() ? " | !" : " & !";
      text_ += plain_ ? std::string(owner).append(sign).append(owner) : expr.negated() ? "1" : "0";
    } else if (level == Binding::operand) {
      text_.append(expr.negated() ? "!" : "") += names_[gate.variable()];
    } else if (piece.context != Binding::disjunction && level != piece.context &&
               level < Binding::conjunction) {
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
      Expr right = gate.right.negated_if(level == Binding::disjunction);
      // The reader groups to the left, so this order gives the same gates again.
      if (level_of(graph, right, plain_) == level) std::swap(left, right);
      const char* sign = level == Binding::conjunction ? " & "
                         : level == Binding::parity    ? " ^ "
                                                       : " | ";
      todo.insert(todo.end(), {{{}, right, level}, {sign}, {{}, left, level}});
    }
  }
}

}  // namespace pbnobs::detail
