// Cells cross as CSV, so that the library alone decides what a column's title means.

#include <pbnobs/classify.hpp>

#include "parts.hpp"

namespace binding {
namespace {

using namespace pbnobs;

using SharedCells = std::shared_ptr<CellTable>;

SharedCells cells_in(const Context& context, const Network& network, const Question& question,
                     const std::string& text, const std::string& name) {
  std::istringstream in(text);
  return std::make_shared<CellTable>(read_cells(network, question, in, name, context.limits));
}

Answer classified(const Context& context, const Network& network, const Question& question,
                  const SharedCells& cells, std::size_t wrong) {
  const ClassifyOptions options{question, wrong, context.limits, context.progress};
  return answer(describe(network, *cells, options, classify(network, *cells, options)));
}

std::string csv_of(const Report& report) { return report.str(Report::Form::csv); }

std::string table_as_csv(const Context& context, const Network& network, const NodeSet& sensors,
                         const Question& question) {
  return csv_of(whole_table(network, sensors, question, context.limits));
}

}  // namespace

void bind_classify(py::module_& module) {
  py::class_<CellTable, SharedCells>(module, "CellTable")
      .def_readonly("warnings", &CellTable::warnings);
  module.def("read_cells", deferred(cells_in))
      .def("classify", deferred(classified))
      .def("write_csv", deferred(csv_of))
      .def("write_table", deferred(table_as_csv))
      .def("cells_done",
           [](const Progress& progress) { return std::pair(progress.cells_done, progress.cells); });
}

}  // namespace binding
