#include <pbnobs/error.hpp>

#include "parts.hpp"

namespace binding {
namespace {

void raise(const char* type, const pbnobs::Error& error) {
  const auto& [file, line, column] = error.place();
  const auto or_none = [](std::size_t number) {
    return number == 0 ? py::none() : py::cast(number);
  };
  const py::object kind = py::module_::import("pbnobs._errors").attr(type);
  const py::object value = kind(message(error.cause()), file.empty() ? py::none() : message(file),
                                or_none(line), or_none(column));
  PyErr_SetObject(kind.ptr(), value.ptr());
}

void translate(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const pbnobs::TooLarge& error) {
    raise("TooLarge", error);
  } catch (const pbnobs::Error& error) {
    raise("Error", error);
  }
}

}  // namespace
}  // namespace binding

PYBIND11_MODULE(_core, module) {
  using namespace binding;
  module.attr("version") = PBNOBS_VERSION;
  py::register_local_exception_translator(translate);
  // This runs after Python's own exit handlers, which may still start jobs.
  Py_AtExit(Job::end_all);

  py::class_<Job>(module, "Job")
      .def("attempt", &Job::attempt)
      .def("start", &Job::start)
      .def("wait", &Job::wait)
      .def("has_result", &Job::has_result)
      .def("stop", &Job::stop)
      .def("news", &Job::news)
      .def("result", &Job::result);
  bind_networks(module);
  bind_solving(module);
  bind_observer(module);
  bind_noise(module);
  bind_classify(module);
  bind_algebra(module);
  bind_paper(module);
}
