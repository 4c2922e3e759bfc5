#include <cmath>
#include <ostream>

#include <pbnobs/algebra.hpp>

#include "io/syntax/matrix_parser.hpp"
#include "io/write/printer.hpp"

namespace pbnobs::detail {
namespace {

std::string matrix_text(const LogicalMatrix& matrix) {
  return "delta" + to_string(matrix).substr(std::string_view("δ").size());
}

/// The line that keeps the names, unless they are the ones that δ notation implies.
void print_names(Printer& printer, std::string line, char letter,
                 const std::vector<std::string>& names) {
  bool implied = true;
  for (std::size_t i = 0; i < names.size(); ++i) {
    implied = implied && names[i] == letter + std::to_string(i + 1);
    line.append(i == 0 ? " = " : ", ") += spelled(names[i]);
  }
  if (!implied) printer.line(line);
}

}  // namespace

void write_delta(std::ostream& out, const Network& network) {
  const Model& model = network.model();
  if (count_switchings(model) * std::exp2(model.size()) > max_delta_columns) {
    throw Error("in δ notation this model of " + std::to_string(model.size()) +
                " nodes would pass the limit of " + std::to_string(max_delta_columns) + " columns");
  }
  if (model.outputs.size() > 31) throw Error("δ notation is limited to 31 outputs");
  const AlgebraicForm form = algebraic_form(network);
  Printer printer(model, false);
  print_names(printer, "nodes", 'x', model.names);
  print_names(printer, "outputs", 'y', model.output_names);
  std::string p;
  for (std::size_t v = 0; v < form.L.size(); ++v) {
    if (form.p[v] == 0)
      throw Error("a product of this model's probabilities is too small to write");
    printer.line('L' + (form.L.size() > 1 ? std::to_string(v + 1) : "") + " = " +
                 matrix_text(form.L[v]));
    p.append(v == 0 ? "p = [" : " ") += probability_text(form.p[v]);
  }
  if (!model.outputs.empty()) printer.line("H = " + matrix_text(form.H));
  if (form.L.size() > 1) printer.line(p + ']');
  out << printer.text();
}

}  // namespace pbnobs::detail
