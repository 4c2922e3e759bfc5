#include <pbnobs/algebra.hpp>

#include "parts.hpp"

namespace binding {
namespace {

using namespace pbnobs;

LogicalMatrix matrix_of_table(std::vector<std::string> regulators, std::vector<bool> values) {
  return structure_matrix({std::move(regulators), std::move(values)});
}

LogicalMatrix matrix_of_rule(const Network& network, NodeId node, const Switching& switching) {
  return structure_matrix(network, node, switching);
}

AlgebraicForm form_of(const Context& context, const Network& network) {
  return algebraic_form(network, context.limits);
}

template <auto function>
StochasticMatrix matrix_of_form(const Context& context, const AlgebraicForm& form) {
  return function(form, context.limits);
}

}  // namespace

void bind_algebra(py::module_& module) {
  py::class_<StochasticMatrix>(module, "StochasticMatrix")
      .def("size", &StochasticMatrix::size)
      .def("starts", [](const StochasticMatrix& own) { return packed(own.starts); })
      .def("rows", [](const StochasticMatrix& own) { return packed(own.entry_rows); })
      .def("values", [](const StochasticMatrix& own) { return packed(own.entry_values); });
  module.def("identity_matrix", deferred(identity_matrix))
      .def("kronecker", deferred(kronecker))
      .def("semi_tensor", deferred(semi_tensor))
      .def("khatri_rao", deferred(khatri_rao))
      .def("matrix_of_table", deferred(matrix_of_table))
      .def("matrix_of_rule", deferred(matrix_of_rule))
      .def("from_matrices", deferred(from_matrices))
      .def("algebraic_form", deferred(form_of))
      .def("transition_matrix", deferred(matrix_of_form<transition_matrix>))
      .def("pair_matrix", deferred(matrix_of_form<pair_matrix>));
}

}  // namespace binding
