#include <pbnobs/error.hpp>
#include <pbnobs/observer.hpp>

#include "observer/readings.hpp"
#include "support/random.hpp"
#include "support/sets.hpp"

namespace pbnobs {
namespace {

using detail::Model;

/// One of `count` choices; never one of probability 0, however the sum is rounded.
template <class Probability>
std::uint32_t draw(detail::Random& random, std::size_t count, const Probability& probability) {
  if (count == 1) return 0;
  double left = random.fraction();
  std::uint32_t chosen = 0;
  for (std::uint32_t i = 0; i < count && left >= 0; ++i) {
    if (probability(i) > 0) chosen = i;
    left -= probability(i);
  }
  return chosen;
}

Readings columns(const Model& model, const NodeSet& sensors, SwitchingView switching) {
  Readings readings;
  for (std::size_t j = 0; j < model.outputs.size(); ++j) readings.outputs.push_back(j);
  readings.sensors = detail::members<NodeId>(sensors);
  if (switching == SwitchingView::hidden) return readings;
  readings.subnetwork = model.subnetworks.size() > 1;
  for (std::size_t node = 0; node < model.size(); ++node) {
    if (detail::most_rules(model, node) > 1) readings.rules.push_back(detail::node_id(node));
  }
  return readings;
}

void check_size(const Model& model, const Readings& readings, std::size_t steps) {
  if (steps > detail::max_steps) {
    throw Error("the number of steps is over the limit of " + std::to_string(detail::max_steps));
  }
  const std::size_t row_bytes = 200 + model.size() / 8 + 8 * readings.rules.size() +
                                2 * (readings.outputs.size() + readings.sensors.size());
  if ((steps + 1) * row_bytes > std::size_t{2} << 30U) {
    throw TooLarge("this run would take more than 2 GiB; ask for fewer steps or sensors");
  }
}

}  // namespace

Run simulate(const Network& network, const SimulateOptions& options) {
  const Network treated = detail::substituted(network, options.fixed);
  const Model& model = treated.model();
  detail::require_synchronous(model);
  const NodeSet inputs = detail::driven_nodes(network, options.inputs, options.fixed);
  Run run{columns(model, inputs | detail::sized(options.sensors, model, "the sensor set"),
                  options.switching)};
  Readings& readings = run.readings;
  check_size(model, readings, options.steps);

  detail::Random random(options.seed);
  std::vector<std::uint64_t> values(model.size());
  for (auto& value : values) value = random.bit() ? 1 : 0;
  for (const auto& [node, value] : options.initial) {
    if (index(node) >= model.size())
      throw Error("the initial state names a node that is not in the model");
    values[index(node)] = value ? 1 : 0;
  }
  for (const auto& [node, value] : options.fixed) {
    if (options.initial.contains(node) && options.initial.at(node) != value) {
      throw Error("'" + model.names[index(node)] +
                  "' is fixed at one value, and starts at the other");
    }
    values[index(node)] = value ? 1 : 0;
  }
  std::vector<std::uint64_t> gates;
  const auto holds = [&](detail::Expr expr) { return (detail::word_of(gates, expr) & 1U) != 0; };
  std::vector<std::uint32_t> chosen(model.size());
  while (true) {
    model.graph.evaluate(values, gates);
    State& state = run.states.emplace_back(State{boost::dynamic_bitset<>(model.size())});
    for (std::size_t node = 0; node < model.size(); ++node) state.values[node] = values[node] != 0;
    Readings::Row& row = readings.rows.emplace_back();
    for (const detail::Expr output : model.outputs) row.outputs.emplace_back(holds(output));
    for (const NodeId node : readings.sensors) row.sensors.emplace_back(state[node]);
    if (readings.rows.size() > options.steps) return run;

    const auto subnetwork =
        draw(random, model.subnetworks.size(), [&](std::size_t s) { return model.subnetworks[s]; });
    for (std::size_t node = 0; node < model.size(); ++node) {
      const auto rules = model.rules(node, subnetwork);
      chosen[node] =
          draw(random, rules.size(), [&](std::size_t r) { return rules[r].probability; });
      values[node] = (inputs[node] ? random.bit() : holds(rules[chosen[node]].expr)) ? 1 : 0;
    }
    if (readings.subnetwork) row.subnetwork = subnetwork;
    for (const NodeId node : readings.rules) row.rules.emplace_back(chosen[index(node)]);
  }
}

}  // namespace pbnobs
