// Readings cross as CSV, so that the library alone decides what a column's title means.

#include <pbnobs/observer.hpp>

#include "parts.hpp"

namespace binding {
namespace {

using namespace pbnobs;

std::string readings_text(const Network& network, const Readings& readings) {
  return written([&](std::ostream& out) { write_readings(out, network, readings); });
}

Readings readings_in(const Network& network, const std::string& text, const std::string& name) {
  std::istringstream in(text);
  return read_readings(network, in, name);
}

std::pair<Readings, std::vector<State>> simulated(const Network& network, std::size_t steps,
                                                  std::uint64_t seed, const NodeSet& sensors,
                                                  Inputs inputs, SwitchingView switching,
                                                  const FixedValues& initial,
                                                  const FixedValues& fixed) {
  Run run = simulate(network, {steps, seed, sensors, inputs, switching, initial, fixed});
  return {std::move(run.readings), std::move(run.states)};
}

Estimate estimated(const Context& context, const Network& network, const Readings& readings,
                   Inputs inputs, const FixedValues& fixed) {
  return estimate(network, readings, {inputs, context.limits, fixed});
}

}  // namespace

void bind_observer(py::module_& module) {
  py::class_<Readings>(module, "Readings")
      .def("rows", [](const Readings& own) { return own.rows.size(); })
      .def("line", [](const Readings& own, std::size_t row) { return own.rows.at(row).line; });
  py::class_<StateEstimate>(module, "StateEstimate")
      .def_readonly("determined", &StateEstimate::determined)
      .def_readonly("state", &StateEstimate::state)
      .def_readonly("undecided", &StateEstimate::undecided);
  py::class_<Estimate>(module, "Estimate")
      .def_readonly("initial", &Estimate::initial)
      .def_readonly("current", &Estimate::current)
      .def_readonly("contradiction", &Estimate::contradiction)
      .def_readonly("limit", &Estimate::limit);
  module.def("read_readings", deferred(readings_in))
      .def("write_readings", deferred(readings_text))
      .def("simulate", deferred(simulated))
      .def("estimate", deferred(estimated));
}

}  // namespace binding
