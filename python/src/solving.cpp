#include <pbnobs/drawing.hpp>
#include <pbnobs/evidence.hpp>

#include "parts.hpp"

namespace binding {
namespace {

using namespace pbnobs;

/// Shared, so that a job can write its evidence without a copy of the obstructions.
std::shared_ptr<Solution> solved(const Context& context, const Network& network,
                                 SolveOptions options) {
  options.limits = context.limits;
  options.progress = context.progress;
  return std::make_shared<Solution>(minimum_sensors(network, options));
}

Verdict checked(const Context& context, const Network& network, const NodeSet& sensors,
                const Question& question, Engine engine) {
  return check_sensors(network, sensors, {engine, question, context.limits});
}

MarkerTable tabled(const Context& context, const Network& network, const NodeSet& sensors,
                   const Question& question, std::size_t most_rows) {
  return marker_table(network, sensors, question, most_rows, context.limits);
}

std::vector<double> probabilities(const Context& context, const Network& network,
                                  const NodeSet& sensors, const Question& question,
                                  std::size_t steps) {
  return detection_probabilities(network, sensors, steps, question, context.limits);
}

std::string evidence_text(const Network& network, const SolveOptions& options,
                          const std::shared_ptr<Solution>& solution) {
  return written([&](std::ostream& out) { write_evidence(out, network, options, *solution); });
}

Verification verified(const Context& context, const Network& network, const std::string& evidence) {
  return verify(network, evidence, context.limits);
}

Bytes claim(const Context& context, const Network& network, const NodeSet& sensors,
            const Question& question, std::size_t steps, ClaimFormat format) {
  return {written([&](std::ostream& out) {
    write_claim(out, network, sensors, {format, steps, question, context.limits});
  })};
}

/// From the parts that a drawing shows, which a result still has after pickling.
std::string drawing(const Network& network, const SolveOptions& options, Status status, Cost cost,
                    Cost lower_bound, std::vector<NodeSet> sets, bool complete, NodeSet forced) {
  const Solution solution{status, cost,     lower_bound,      std::move(sets),
                          {},     complete, std::move(forced)};
  return written([&](std::ostream& out) { write_dot(out, network, options, solution); });
}

void bind_options(py::module_& module) {
  py::enum_<Goal>(module, "Goal")
      .value("observability", Goal::observability)
      .value("reconstructibility", Goal::reconstructibility)
      .value("markers", Goal::markers);
  py::enum_<Inputs>(module, "Inputs").value("held", Inputs::held).value("known", Inputs::known);
  py::enum_<Guarantee>(module, "Guarantee")
      .value("finite-time", Guarantee::finite_time)
      .value("asymptotic", Guarantee::asymptotic)
      .value("possible", Guarantee::possible);
  py::enum_<SwitchingView>(module, "SwitchingView")
      .value("known", SwitchingView::known)
      .value("hidden", SwitchingView::hidden);
  py::enum_<Engine>(module, "Engine")
      .value("auto", Engine::automatic)
      .value("bitset", Engine::bitset)
      .value("sat", Engine::sat)
      .value("enumerate", Engine::enumerate);
  py::enum_<ClaimFormat>(module, "ClaimFormat")
      .value("dimacs", ClaimFormat::dimacs)
      .value("aiger", ClaimFormat::aiger);
  py::class_<Question>(module, "Question")
      .def(py::init<Goal, Inputs, Guarantee, SwitchingView, NodeSet, NodeSet, FixedValues>())
      .def_readonly("goal", &Question::goal)
      .def_readonly("inputs", &Question::inputs)
      .def_readonly("guarantee", &Question::guarantee)
      .def_readonly("switching", &Question::switching)
      .def_readonly("measured", &Question::measured)
      .def_readonly("targets", &Question::targets)
      .def_readonly("fixed", &Question::fixed);
  py::class_<SolveOptions>(module, "SolveOptions")
      .def(py::init<bool, std::size_t, Engine, Question, NodeSet, Costs>())
      .def_readonly("question", &SolveOptions::question)
      .def_readonly("forbidden", &SolveOptions::forbidden)
      .def_readonly("costs", &SolveOptions::costs);
}

void bind_results(py::module_& module) {
  py::enum_<Status>(module, "Status")
      .value("optimal", Status::optimal)
      .value("limit", Status::limit)
      .value("infeasible", Status::infeasible);
  py::enum_<Verification::Result>(module, "Result")
      .value("valid", Verification::Result::valid)
      .value("invalid", Verification::Result::invalid)
      .value("limit", Verification::Result::limit);
  py::class_<Progress>(module, "Progress")
      .def_readonly("lower_bound", &Progress::lower_bound)
      .def_readonly("upper_bound", &Progress::upper_bound)
      .def_readonly("obstructions", &Progress::obstructions)
      .def_readonly("optimal_set", &Progress::optimal_set);
  py::class_<Statistic>(module, "Statistic")
      .def_readonly("technique", &Statistic::technique)
      .def_readonly("calls", &Statistic::calls)
      .def_readonly("obstructions", &Statistic::obstructions)
      .def_readonly("seconds", &Statistic::seconds);
  py::class_<Solution, std::shared_ptr<Solution>>(module, "Solution")
      .def_readonly("status", &Solution::status)
      .def_readonly("cost", &Solution::cost)
      .def_readonly("lower_bound", &Solution::lower_bound)
      .def_readonly("sensor_sets", &Solution::sensor_sets)
      .def_readonly("horizons", &Solution::horizons)
      .def_readonly("horizon_bounds", &Solution::horizon_bounds)
      .def_readonly("complete", &Solution::complete)
      .def_readonly("forced", &Solution::forced)
      .def_readonly("engine", &Solution::engine)
      .def_readonly("limit", &Solution::limit)
      .def_readonly("stats", &Solution::stats)
      .def("witness", [](const Solution& solution, const Network& network) {
        return witness_json(network, solution.obstructions.at(0));
      });
  py::class_<Verdict>(module, "Verdict")
      .def_readonly("sufficient", &Verdict::sufficient)
      .def_readonly("horizon", &Verdict::horizon)
      .def_readonly("horizon_bound", &Verdict::horizon_bound)
      .def_readonly("engine", &Verdict::engine)
      .def_readonly("limit", &Verdict::limit)
      .def_readonly("stats", &Verdict::stats)
      .def("witness", [](const Verdict& verdict, const Network& network) {
        return verdict.witness ? witness_json(network, *verdict.witness) : std::string();
      });
  py::class_<MarkerTable>(module, "MarkerTable")
      .def_readonly("steady_states", &MarkerTable::steady_states)
      .def_readonly("rows", &MarkerTable::rows)
      .def_readonly("complete", &MarkerTable::complete);
  py::class_<Verification>(module, "Verification")
      .def_readonly("result", &Verification::result)
      .def_readonly("options", &Verification::options)
      .def("reason", [](const Verification& own) { return message(own.reason); })
      .def("obstructions", [](const Verification& own) { return own.solution.obstructions.size(); })
      .def("take_solution",
           [](Verification& own) { return std::make_shared<Solution>(std::move(own.solution)); });
}

}  // namespace

void bind_solving(py::module_& module) {
  bind_options(module);
  bind_results(module);
  module.def("minimum_sensors", deferred(solved))
      .def("check_sensors", deferred(checked))
      .def("marker_table", deferred(tabled))
      .def("detection_probabilities", deferred(probabilities))
      .def("write_evidence", deferred(evidence_text))
      .def("verify", deferred(verified))
      .def("write_claim", deferred(claim))
      .def("draw_solution", deferred(drawing));
}

}  // namespace binding
