#include <algorithm>
#include <memory>
#include <sstream>

#include <pbnobs/names.hpp>
#include <pbnobs/observer.hpp>

#include "command.hpp"
#include "files.hpp"
#include "input.hpp"
#include "noise.hpp"
#include "request.hpp"
#include "results.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

struct SimulateArguments {
  ModelFiles model;
  std::string inputs = "held", switching = "known", states, output = "-";
  std::uint64_t steps = 10, seed = 1;
  NameList sensors, initial;
  FixArgument fix;
  pbnobs::Noise noise;
};

/// Either one string of a digit for each node, or items such as "a=1".
pbnobs::FixedLevels initial_values(const pbnobs::Network& network, const NameList& list) {
  std::vector<std::string> items;
  for (std::string text : list.values) {
    std::ranges::replace(text, ',', ' ');
    std::istringstream words(text);
    for (std::string word; words >> word;) items.push_back(word);
  }
  if (items.size() != 1 || items[0].size() != network.node_count() ||
      items[0].find_first_not_of(network.has_levels() ? "0123456789" : "01") != std::string::npos) {
    return listed_values(
        network, list,
        (network.has_levels() ? " or a digit for each of the " : ", or a 0 or 1 for each of the ") +
            std::to_string(network.node_count()) + " nodes");
  }
  pbnobs::FixedLevels values;
  for (std::uint32_t node = 0; node < items[0].size(); ++node)
    values[pbnobs::NodeId{node}] = static_cast<pbnobs::Level>(items[0][node] - '0');
  return values;
}

pbnobs::Readings every_node(const pbnobs::Network& network,
                            const std::vector<pbnobs::State>& states) {
  pbnobs::Readings table;
  for (std::uint32_t node = 0; node < network.node_count(); ++node)
    table.sensors.push_back(pbnobs::NodeId{node});
  for (const pbnobs::State& state : states) {
    auto& row = table.rows.emplace_back();
    row.levels.assign(state.levels.begin(), state.levels.end());
    for (std::size_t node = 0; node < state.values.size(); ++node)
      row.sensors.emplace_back(state.values[node]);
  }
  return table;
}

Exit run(const SimulateArguments& a, bool json) {
  if (a.states == "-" && json) {
    throw pbnobs::Error("--states needs a file of its own");
  }
  const auto network = load_and_describe_model(a.model);
  const pbnobs::SimulateOptions options{
      .steps = a.steps,
      .seed = a.seed,
      .sensors = listed_nodes(network, a.sensors),
      .inputs = pbnobs::named<pbnobs::Inputs>(a.inputs),
      .switching = pbnobs::named<pbnobs::SwitchingView>(a.switching),
      .initial_levels = initial_values(network, a.initial),
      .fixed_levels = a.fix.values(network),
      .noise = a.noise};
  warn_about(network, {.inputs = options.inputs, .fixed_levels = options.fixed_levels});
  const auto run = pbnobs::simulate(network, options);
  if (!a.states.empty()) {
    replace_file(a.states, [&](std::ostream& out) {
      pbnobs::write_readings(out, network, every_node(network, run.states));
    });
  }
  const auto write = [&](std::ostream& out) { pbnobs::write_readings(out, network, run.readings); };
  save_and_print(pbnobs::describe(network, options, run), "readings", a.output, json, write);
  return Exit::answer;
}

}  // namespace

Command simulate_command() {
  const auto a = std::make_shared<SimulateArguments>();
  std::vector<Argument> arguments{
      a->model.argument(),
      a->model.config_argument(),
      {"--steps", "T", "The run has the rows 0 to T", &a->steps},
      {"--seed", "S", "The same seed gives the same run", &a->seed},
      {"--sensors", "a,b", "The nodes to read, besides the outputs", &a->sensors},
      {"--inputs", "MODE", "Known inputs are drawn at every step, and are read", &a->inputs,
       pbnobs::names_of<pbnobs::Inputs>()},
      {"--switching", "MODE", "Hidden switching gets no columns", &a->switching,
       pbnobs::names_of<pbnobs::SwitchingView>()},
      {"--initial", "STATE", "Such as 011, or a=1,b=0 with the other nodes at random", &a->initial},
      a->fix.argument(),
      {"--states", output_file, "Also write the true states, as CSV", &a->states},
      {"--output", output_file, "Where to write the readings; - is standard output", &a->output}};
  add_noise_arguments(arguments, a->noise);
  return {"simulate", "Write the readings and the switching of a seeded run as CSV", arguments,
          [a](bool json) { return run(*a, json); }};
}

}  // namespace cli
