#pragma once

#include <pbnobs/names.hpp>
#include <pbnobs/report.hpp>

#include "job.hpp"

// Each adds to the module what the package needs of some public headers; see pbnobs/_core.pyi.

namespace binding {

/// A result's description, and the JSON from which the package takes the result's attributes.
using Answer = std::pair<pbnobs::Report, std::string>;

inline Answer answer(const pbnobs::Report& report) {
  return {report, report.str(pbnobs::Report::Form::json)};
}

template <class Enum>
void bind_names(py::module_& module, const char* type) {
  py::enum_<Enum> values(module, type);
  for (const std::string& name : pbnobs::names_of<Enum>())
    values.value(name.c_str(), pbnobs::named<Enum>(name));
}

void bind_networks(py::module_& module);
void bind_solving(py::module_& module);
void bind_observer(py::module_& module);
void bind_noise(py::module_& module);
void bind_classify(py::module_& module);
void bind_algebra(py::module_& module);
void bind_paper(py::module_& module);

}  // namespace binding
