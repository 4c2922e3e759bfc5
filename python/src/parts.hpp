#pragma once

#include "job.hpp"

// Each adds to the module what the package needs of some public headers; see pbnobs/_core.pyi.

namespace binding {

void bind_networks(py::module_& module);
void bind_solving(py::module_& module);
void bind_observer(py::module_& module);
void bind_algebra(py::module_& module);
void bind_paper(py::module_& module);

}  // namespace binding
