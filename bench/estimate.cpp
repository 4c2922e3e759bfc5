// Estimating the state from 20 steps of readings, with a sensor on every second node.

#include <pbnobs/pbnobs.hpp>

#include "measure.hpp"

namespace bench {
namespace {

void time_estimates(const pbnobs::Network& network, benchmark::UserCounters& counters) {
  pbnobs::NodeSet sensors(network.node_count());
  for (std::size_t node = 0; node < sensors.size(); node += 2) sensors.set(node);
  const auto job = [&](pbnobs::SwitchingView view) {
    return [&, run = simulate(network, {.steps = 20, .sensors = sensors, .switching = view})] {
      const auto [determined, state, undecided] = estimate(network, run.readings).current;
      expect(undecided.none() && state.values == (run.states.back().values & determined),
             "the estimate is the true state");
    };
  };
  const PeakMemory peak;
  const auto times =
      fastest({job(pbnobs::SwitchingView::known), job(pbnobs::SwitchingView::hidden)}, 3, 3);
  counters["known_s"] = times[0];
  counters["hidden_s"] = times[1];
  counters["peak_MiB"] = PeakMemory::mebibytes();
}

}  // namespace

void add_estimate_benchmarks() {
  for (const std::size_t nodes : {1'000U, 10'000U}) {
    add_comparison("estimate/" + std::to_string(nodes), [=](auto& counters) {
      time_estimates(
          pbnobs::random_network({.nodes = nodes, .subnetworks = 4, .outputs = nodes / 10}),
          counters);
    });
  }
}

}  // namespace bench
