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

std::tuple<Answer, Readings, std::vector<State>> simulated(
    const Network& network, std::size_t steps, std::uint64_t seed, const NodeSet& sensors,
    const Question& how, const FixedLevels& initial, const Noise& noise) {
  const SimulateOptions options{steps, seed, sensors, how.inputs,       how.switching,
                                {},    {},   initial, how.fixed_levels, noise};
  Run run = simulate(network, options);
  Answer described = answer(describe(network, options, run));
  return {std::move(described), std::move(run.readings), std::move(run.states)};
}

Answer estimated(const Context& context, const Network& network, const Readings& readings,
                 const Question& how) {
  const EstimateOptions options{how.inputs, context.limits, {}, how.fixed_levels};
  return answer(describe(network, readings, options, estimate(network, readings, options)));
}

}  // namespace

void bind_observer(py::module_& module) {
  const py::class_<Readings> opaque(module, "Readings");
  module.def("read_readings", deferred(readings_in))
      .def("write_readings", deferred(readings_text))
      .def("simulate", deferred(simulated))
      .def("estimate", deferred(estimated));
}

}  // namespace binding
