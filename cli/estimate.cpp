#include <memory>

#include <pbnobs/names.hpp>
#include <pbnobs/observer.hpp>

#include "command.hpp"
#include "input.hpp"
#include "request.hpp"
#include "results.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

struct EstimateArguments {
  ModelFiles model;
  std::string readings, inputs = "held";
  FixArgument fix;
  LimitArguments limits;
};

Exit run(const EstimateArguments& a, bool json) {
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
  a->limits.add_to(arguments);
  return {"estimate", "Find the initial and the current state from readings", arguments,
          [a](bool json) { return run(*a, json); }, R"("status":"limit","limit":)"};
}

}  // namespace cli
