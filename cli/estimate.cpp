#include <memory>

#include <pbnobs/names.hpp>
#include <pbnobs/observer.hpp>

#include "command.hpp"
#include "input.hpp"
#include "noise.hpp"
#include "progress.hpp"
#include "request.hpp"
#include "results.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

struct EstimateArguments {
  ModelFiles model;
  std::string readings, inputs = "held";
  FixArgument fix;
  FilterArguments filter;
  LimitArguments limits;
};

Exit run_with_noise(const EstimateArguments& a, const pbnobs::Network& network,
                    const pbnobs::Readings& readings, const pbnobs::EstimateOptions& plain,
                    bool json) {
  pbnobs::FilterOptions options = a.filter.options();
  options.inputs = plain.inputs;
  options.fixed = plain.fixed_levels;
  options.limits = plain.limits;
  pbnobs::NoisyEstimate estimate = [&] {
    ProgressLine line(network, {});
    line.update({.rows = readings.rows.size()});
    pbnobs::FilterOptions watched = options;
    watched.progress = [&](const pbnobs::Progress& progress) { line.update(progress); };
    return estimate_probabilities(network, readings, watched);
  }();
  const std::string limit = estimate.limit;
  const Exit status = estimate.contradiction ? Exit::no
                      : limit.empty()        ? Exit::answer
                                             : Exit::limit;
  a.filter.show(describe(network, readings, options, std::move(estimate), page_options(a.model)),
                limit, json);
  return status;
}

Exit run(const EstimateArguments& a, bool json) {
  const bool noisy = a.filter.wanted();
  a.filter.check_output(json);
  if (a.model.path == "-" && a.readings == "-")
    throw pbnobs::Error("the model and the readings cannot both be standard input");
  const auto network = load_and_describe_model(a.model, a.limits.remaining());
  const auto readings = [&, limits = a.limits.remaining()] {
    try {
      if (!Input::may_block(a.readings)) return pbnobs::read_readings(network, a.readings, limits);
      Input in(a.readings, limits);
      return pbnobs::read_readings(network, in, in.name(), limits);
    } catch (const pbnobs::TooLarge& limit) {
      throw NotRead(limit.cause(), limit.place());
    }
  }();
  pbnobs::EstimateOptions options{pbnobs::named<pbnobs::Inputs>(a.inputs)};
  options.fixed_levels = a.fix.values(network);
  warn_about(network, {.inputs = options.inputs, .fixed_levels = options.fixed_levels});
  options.limits = a.limits.remaining();
  if (noisy) return run_with_noise(a, network, readings, options, json);
  const auto estimate = pbnobs::estimate(network, readings, options);
  print(pbnobs::describe(network, readings, options, estimate), json);
  return estimate.contradiction ? Exit::no : estimate.limit.empty() ? Exit::answer : Exit::limit;
}

}  // namespace

Command estimate_command() {
  const auto a = std::make_shared<EstimateArguments>();
  std::vector<Argument> arguments{
      a->model.argument(),
      a->model.config_argument(),
      {"READINGS", input_file, "A CSV such as simulate writes; - is standard input", &a->readings},
      {"--inputs", "MODE", "Known inputs may change at every step", &a->inputs,
       pbnobs::names_of<pbnobs::Inputs>()},
      a->fix.argument()};
  a->filter.add_to(arguments);
  a->limits.add_to(arguments);
  return {"estimate", "Find the state from readings; with --noise, its probabilities", arguments,
          [a](bool json) { return run(*a, json); }, R"("status":"limit","limit":)"};
}

}  // namespace cli
