#include <chrono>
#include <sstream>

#include <pbnobs/lists.hpp>
#include <pbnobs/names.hpp>
#include <pbnobs/variants.hpp>

#include "parts.hpp"

namespace binding {
namespace {

using namespace pbnobs;

/// Python gives a list of pairs where the library takes structs of two members.
template <class Struct, class Pairs>
std::vector<Struct> as_structs(const Pairs& pairs) {
  std::vector<Struct> structs;
  structs.reserve(pairs.size());
  for (const auto& [first, second] : pairs) structs.push_back({first, second});
  return structs;
}

/// A panel's table is worked out after the search, in what is left of the call's time.
class TableLimits {
 public:
  explicit TableLimits(Limits limits) : limits_(std::move(limits)) {}

  [[nodiscard]] Limits left() const {
    Limits left = limits_;
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    if (left.time) *left.time -= std::min(*left.time, spent);
    return left;
  }

 private:
  Limits limits_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Graphviz takes far longer than a small solve, so a page that is written only to be pickled does
/// without it. A report holds its layout from the start, so the writing thread says which it is.
thread_local bool use_graphviz = false;

std::string page_layout(const std::string& dot) {
  return use_graphviz ? graphviz_layout(dot) : std::string();
}

std::string page_text(const Report& report, bool with_graphviz) {
  use_graphviz = with_graphviz;
  return report.str(Report::Form::page);
}

Answer solved(const Context& context, const Network& network, const SolveOptions& options,
              bool stats) {
  const TableLimits limits(context.limits);
  SolveOptions watched = options;
  watched.share_states = true;
  watched.limits = context.limits;
  watched.progress = context.progress;
  Solution solution = minimum_sensors(network, watched);
  return answer(describe(network, options, std::move(solution),
                         {.stats = stats, .limits = limits.left(), .layout = page_layout}));
}

Answer checked(const Context& context, const Network& network, const NodeSet& sensors,
               const Question& question, Engine engine, bool stats,
               const std::vector<double>& chances) {
  const TableLimits limits(context.limits);
  Verdict verdict = check_sensors(network, sensors, {engine, question, context.limits});
  return answer(describe(
      network, sensors, question, std::move(verdict),
      {.stats = stats, .limits = limits.left(), .probabilities = chances, .layout = page_layout}));
}

Answer tabled(const Context& context, const Network& network, const NodeSet& sensors,
              const Question& question, std::size_t most_rows) {
  return answer(describe(network, sensors, question,
                         marker_table(network, sensors, question, most_rows, context.limits)));
}

std::vector<double> probabilities(const Context& context, const Network& network,
                                  const NodeSet& sensors, const Question& question,
                                  std::size_t steps) {
  return detection_probabilities(network, sensors, steps, question, context.limits);
}

/// With the warnings about the evidence's question.
std::pair<Answer, std::vector<std::string>> verified(
    const Context& context, const std::vector<std::pair<std::string, Network>>& named,
    const std::string& evidence) {
  Verification found = verify_models(as_structs<NamedNetwork>(named), evidence, context.limits);
  const Network network = found.network.value_or(named.at(0).second);
  std::vector<std::string> warnings;
  if (found.result == Verification::Result::valid)
    warnings = warnings_about(network, found.options.question);
  return {answer(describe(network, std::move(found))), warnings};
}

Bytes claim(const Context& context, const Network& network, const NodeSet& sensors,
            const Question& question, std::size_t steps, ClaimFormat format) {
  return {written([&](std::ostream& out) {
    write_claim(out, network, sensors, {format, steps, question, context.limits});
  })};
}

std::string report_text(const Report& report, Report::Form form) { return report.str(form); }

using Conditions = std::vector<std::pair<std::string, FixedLevels>>;

Conditions conditions_in(const Network& network, const std::string& content,
                         const std::string& name) {
  std::istringstream in(content);
  Conditions conditions;
  for (const Variant& each : read_conditions(network, in, name)) {
    conditions.emplace_back(each.name, each.condition_levels)
        .second.insert(each.condition.begin(), each.condition.end());
  }
  return conditions;
}

NodeSet nodes_in(const Network& network, const std::string& content, const std::string& name) {
  std::istringstream in(content);
  return read_nodes(network, in, name);
}

Network phenotyped(const Network& network,
                   const std::vector<std::pair<std::string, std::string>>& definitions) {
  return with_phenotypes(network, as_structs<Phenotype>(definitions));
}

/// It is taken apart here, so that a new member does not compile until Python can set it.
Question question_of(Goal goal, Inputs inputs, Guarantee guarantee, SwitchingView switching,
                     const NodeSet& measured, const NodeSet& targets, const FixedLevels& fixed,
                     const std::vector<std::pair<std::string, Network>>& models,
                     const Conditions& conditions, VariantView variant, std::size_t spare) {
  const auto networks = as_structs<NamedNetwork>(models);
  std::vector<Variant> variants;
  variants.reserve(conditions.size());
  for (const auto& [name, values] : conditions) variants.push_back({name, {}, {}, values});
  Question question{goal,     inputs,  guarantee, switching,
                    measured, targets, {},        variants_of(networks, variants),
                    variant,  spare,   fixed};
  [[maybe_unused]] const auto& [a, b, c, d, e, f, g, h, i, j, k] = question;
  return question;
}

}  // namespace

void bind_solving(py::module_& module) {
  bind_names<Goal>(module, "Goal");
  bind_names<Inputs>(module, "Inputs");
  bind_names<Guarantee>(module, "Guarantee");
  bind_names<SwitchingView>(module, "SwitchingView");
  bind_names<VariantView>(module, "VariantView");
  bind_names<Engine>(module, "Engine");
  py::enum_<ClaimFormat>(module, "ClaimFormat")
      .value("dimacs", ClaimFormat::dimacs)
      .value("aiger", ClaimFormat::aiger);
  py::enum_<Report::Form>(module, "Form")
      .value("html", Report::Form::html)
      .value("dot", Report::Form::dot)
      .value("evidence", Report::Form::evidence)
      .value("latex", Report::Form::latex);
  py::class_<Report>(module, "Report").def("headline", [](const Report& own) {
    return message(own.headline());
  });
  py::class_<Question>(module, "Question")
      .def(py::init(&question_of))
      .def_readonly("measured", &Question::measured)
      .def("warnings", [](const Question& own, const Network& network) {
        return warnings_about(network, own);
      });
  py::class_<SolveOptions>(module, "SolveOptions")
      .def(py::init<bool, std::size_t, Engine, Question, NodeSet, Costs>())
      .def_readwrite("quick", &SolveOptions::quick);
  py::class_<Progress>(module, "Progress")
      .def_readonly("lower_bound", &Progress::lower_bound)
      .def_readonly("upper_bound", &Progress::upper_bound)
      .def_readonly("obstructions", &Progress::obstructions)
      .def_readonly("optimal_set", &Progress::optimal_set);
  module.def("minimum_sensors", deferred(solved))
      .def("with_phenotypes", deferred(phenotyped))
      .def("read_conditions", deferred(conditions_in))
      .def("read_nodes", deferred(nodes_in))
      .def("check_sensors", deferred(checked))
      .def("marker_table", deferred(tabled))
      .def("detection_probabilities", deferred(probabilities))
      .def("verify", deferred(verified))
      .def("write_claim", deferred(claim))
      .def("write_page", deferred(page_text))
      .def("write_report", deferred(report_text));
}

}  // namespace binding
