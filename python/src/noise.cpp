#include <pbnobs/noise.hpp>

#include "parts.hpp"

namespace binding {
namespace {

using namespace pbnobs;

FilterOptions filter_options(const Noise& noise, const Question& how, FilterMethod method,
                             std::optional<std::size_t> particles, std::uint64_t seed) {
  return {noise, how.inputs, how.fixed_levels, method, particles, seed};
}

FilterOptions in_context(FilterOptions options, const Context& context) {
  options.limits = context.limits;
  options.progress = context.progress;
  return options;
}

/// An answer, and the notes that the package issues as warnings.
using NotedAnswer = std::pair<Answer, std::vector<std::string>>;

NotedAnswer noted(const Report& report) { return {answer(report), report.notes()}; }

NotedAnswer estimated_with_noise(const Context& context, const Network& network,
                                 const Readings& readings, const FilterOptions& options) {
  return noted(describe(network, readings, options,
                        estimate_probabilities(network, readings, in_context(options, context))));
}

NotedAnswer chosen(const Context& context, const Network& network, std::size_t count,
                   std::size_t steps, const Question& question, const NodeSet& forbidden,
                   std::optional<std::size_t> runs, const FilterOptions& filter) {
  const ChooseOptions options{count,
                              steps,
                              question.targets,
                              forbidden,
                              question.measured,
                              runs,
                              in_context(filter, context)};
  return noted(describe(network, options, choose(network, options)));
}

}  // namespace

void bind_noise(py::module_& module) {
  using Probability = std::optional<double>;
  bind_names<FilterMethod>(module, "FilterMethod");
  py::class_<Noise>(module, "Noise").def(py::init<Probability, Probability, Probability>());
  py::class_<FilterOptions>(module, "FilterOptions").def(py::init(&filter_options));
  module.def("estimate_probabilities", deferred(estimated_with_noise))
      .def("choose", deferred(chosen))
      .def("filtering_done", [](const Progress& news) {
        return std::tuple(news.rows, news.rows_filtered, news.rows_smoothed, news.panels,
                          news.panels_done);
      });
}

}  // namespace binding
