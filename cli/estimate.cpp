#include <iostream>
#include <memory>
#include <utility>

#include <pbnobs/error.hpp>
#include <pbnobs/observer.hpp>

#include "command.hpp"
#include "input.hpp"
#include "prose.hpp"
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

pbnobs::NodeSet undetermined(const pbnobs::StateEstimate& state) {
  return ~(state.determined | state.undecided);
}

void print_names(const pbnobs::Network& network, const char* label, const pbnobs::NodeSet& nodes) {
  if (nodes.none()) return;
  std::cout << "  " << label << " (" << nodes.count() << "):";
  const char* separator = " ";
  for (const std::string& name : network.names(nodes))
    std::cout << std::exchange(separator, ", ") << printable(name);
  std::cout << '\n';
}

void print_state(const pbnobs::Network& network, const std::string& title,
                 const pbnobs::StateEstimate& state) {
  std::cout << title << ": " << state.determined.count() << " of " << network.node_count()
            << " nodes determined\n";
  print_names(network, "on", state.determined & state.state.values);
  print_names(network, "off", state.determined - state.state.values);
  print_names(network, "undetermined", undetermined(state));
  print_names(network, "not settled before the limit", state.undecided);
}

void print_plain(const pbnobs::Network& network, const pbnobs::Readings& readings,
                 const pbnobs::Estimate& estimate) {
  if (const auto row = estimate.contradiction) {
    std::cout << "The readings contradict the model at "
              << (estimate.limit.empty() ? "" : "or before ") << "step " << *row << " (line "
              << readings.rows[*row].line << ").\n";
  } else {
    print_state(network, "Initial state x(0)", estimate.initial);
    print_state(network, "Current state x(" + std::to_string(readings.rows.size() - 1) + ")",
                estimate.current);
  }
  if (!estimate.limit.empty()) std::cout << "Stopped: " << estimate.limit << ".\n";
}

Json to_json(const pbnobs::Network& network, const pbnobs::Readings& readings,
             const pbnobs::Estimate& estimate) {
  const bool whole = estimate.initial.determined.all() && estimate.current.determined.all();
  Json result{{"status", estimate.contradiction    ? "contradiction"
                         : !estimate.limit.empty() ? "limit"
                         : whole                   ? "determined"
                                                   : "undetermined"},
              {"steps", readings.rows.size() - 1}};
  if (!estimate.limit.empty()) result["limit"] = estimate.limit;
  if (const auto row = estimate.contradiction) {
    result["step"] = *row;
    result["line"] = readings.rows[*row].line;
    return result;
  }
  for (const auto& [key, state] :
       {std::pair{"initial", &estimate.initial}, {"current", &estimate.current}}) {
    result[key] = state_json(network, state->state, state->determined);
    result["undetermined"][key] = network.names(undetermined(*state));
  }
  return result;
}

/// The usual reason for a contradiction: a run with changing inputs, read as if they were held.
void hint_at_inputs(const pbnobs::Network& network, const pbnobs::Readings& readings,
                    const pbnobs::FixedValues& fixed, std::size_t row) {
  const auto inputs = network.inputs();
  const auto& now = readings.rows[row].sensors;
  const auto& first = readings.rows[0].sensors;
  for (std::size_t c = 0; c < now.size() && c < first.size(); ++c) {
    const std::size_t node = pbnobs::index(readings.sensors[c]);
    if (fixed.contains(readings.sensors[c])) continue;
    if (!inputs[node] || !now[c] || !first[c] || now[c] == first[c]) continue;
    return report("note", "the input '" + network.node_names()[node] +
                              "' changes; if it was set at each step, use --inputs known");
  }
}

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
  pbnobs::EstimateOptions options{a.inputs == "known" ? pbnobs::Inputs::known
                                                      : pbnobs::Inputs::held};
  options.fixed = a.fix.values(network);
  warn_about(network, {.inputs = options.inputs, .fixed = options.fixed});
  options.limits = a.limits.remaining();
  const auto estimate = pbnobs::estimate(network, readings, options);
  if (json) {
    print_json(to_json(network, readings, estimate));
  } else {
    print_plain(network, readings, estimate);
  }
  if (!estimate.contradiction) return estimate.limit.empty() ? Exit::answer : Exit::limit;
  if (a.inputs == "held") hint_at_inputs(network, readings, options.fixed, *estimate.contradiction);
  return Exit::no;
}

}  // namespace

Command estimate_command() {
  const auto a = std::make_shared<EstimateArguments>();
  std::vector<Argument> arguments{
      a->model.argument(),
      a->model.config_argument(),
      {"READINGS", input_file, "A CSV such as simulate writes; - is standard input", &a->readings},
      {"--inputs", "MODE", "Known inputs may change at every step", &a->inputs, {"held", "known"}},
      a->fix.argument()};
  a->limits.add_to(arguments);
  return {"estimate", "Find the initial and the current state from readings", arguments,
          [a](bool json) { return run(*a, json); }, R"({"status": "limit"})"};
}

}  // namespace cli
