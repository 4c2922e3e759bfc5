#include <memory>

#include <pbnobs/names.hpp>

#include "noise.hpp"
#include "progress.hpp"
#include "request.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

struct ChooseArguments {
  ModelFiles model;
  std::optional<std::uint64_t> count, runs;
  std::uint64_t steps = 10;
  NameList targets, forbid, allow, measured;
  std::string inputs = "held";
  FixArgument fix;
  FilterArguments filter;
  LimitArguments limits;
};

Exit run(const ChooseArguments& a, bool json) {
  if (!a.count) throw pbnobs::Error("--count is required: the most sensors that you can afford");
  if (!a.filter.wanted())
    throw pbnobs::Error("--noise is required: the probability that a reading is wrong");
  a.filter.check_output(json);
  const auto network = load_and_describe_model(a.model, a.limits.remaining());
  pbnobs::ChooseOptions options{
      .count = *a.count,
      .steps = a.steps,
      .targets = listed_targets(network, a.targets, a.limits.remaining()),
      .forbidden = forbidden_nodes(network, a.forbid, a.allow, a.limits.remaining()),
      .measured = listed_nodes(network, a.measured, a.limits.remaining()),
      .runs = a.runs,
      .filter = a.filter.options()};
  options.filter.inputs = pbnobs::named<pbnobs::Inputs>(a.inputs);
  options.filter.fixed = a.fix.values(network);
  warn_about(network, {.inputs = options.filter.inputs, .fixed_levels = options.filter.fixed});
  options.filter.limits = a.limits.remaining();
  const pbnobs::PanelChoice choice = [&] {
    ProgressLine line(network, {});
    line.update({.panels = options.count});
    pbnobs::ChooseOptions watched = options;
    watched.filter.progress = [&](const pbnobs::Progress& progress) { line.update(progress); };
    return choose(network, watched);
  }();
  a.filter.show(describe(network, options, choice, page_options(a.model)), choice.limit, json);
  return choice.limit.empty() ? Exit::answer : Exit::limit;
}

}  // namespace

Command choose_command() {
  const auto a = std::make_shared<ChooseArguments>();
  std::vector<Argument> arguments{
      a->model.argument(),
      a->model.config_argument(),
      {"--count", "K", "Find a panel of each size from 1 to K; required", &a->count},
      {"--steps", "T", "Read the steps 0 to T, and call the targets at T", &a->steps},
      {"--targets", "A,B", "Count the wrong calls of these nodes only", &a->targets},
      {"--forbid", "A,B", "Nodes that cannot take a sensor", &a->forbid},
      {"--allow", "A,B", "The only nodes that can; any list of names may be @FILE", &a->allow},
      {"--measured", "A,B", "Nodes that are read already, beside the panel", &a->measured},
      a->fix.argument(),
      {"--inputs", "MODE", "Known inputs are drawn at every step, and are read", &a->inputs,
       pbnobs::names_of<pbnobs::Inputs>()},
      {"--runs", "N", "The simulated runs behind each error; 400 to 20000 by default", &a->runs}};
  a->filter.add_to(arguments);
  a->limits.add_to(arguments);
  return {"choose", "Find the few sensors that call the state best from noisy readings", arguments,
          [a](bool json) { return run(*a, json); }, R"("status":"limit","panels":[],"limit":)"};
}

}  // namespace cli
