// Runs and estimates of networks with levels, against a list of every run.
#include <algorithm>
#include <random>
#include <set>
#include <sstream>

#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

#include "support/level_states.hpp"
#include "support/sanitizers.hpp"

namespace observer_levels {

using namespace pbnobs;
/// The first and the last state of a run.
using Ends = std::set<std::array<std::vector<Level>, 2>>;

bool fits(const Network& network, const Readings& readings, std::size_t t, const State& state) {
  const Readings::Row& row = readings.rows[t];
  for (std::size_t c = 0; c < row.levels.size(); ++c) {
    if (row.levels[c] && row.levels[c] != state.level(readings.sensors[c])) return false;
  }
  return row.outputs[0] == network.outputs(state)[0];
}

bool fits(const Readings& readings, std::size_t t, const Switching& switching) {
  const Readings::Row& row = readings.rows[t];
  for (std::size_t c = 0; c < row.rules.size(); ++c) {
    const auto found = switching.rules.find(readings.rules[c]);
    if (row.rules[c] != (found == switching.rules.end() ? 0 : found->second)) return false;
  }
  return row.subnetwork.value_or(switching.subnetwork) == switching.subnetwork;
}

Ends fitting_runs(const Network& network, const Readings& readings, std::uint32_t rules,
                  const FixedLevels& fixed) {
  const auto hold = [&](State state) {
    for (const auto& [node, level] : fixed) state.levels[index(node)] = level;
    return state;
  };
  Ends ends;
  for (const State& state : testing::all_level_states(network)) {
    if (hold(state) == state && fits(network, readings, 0, state))
      ends.insert({state.levels, state.levels});
  }
  for (std::size_t t = 1; t < readings.rows.size(); ++t) {
    Ends later;
    for (const Switching& switching : testing::all_choices(network, rules)) {
      if (!fits(readings, t - 1, switching)) continue;
      for (const auto& [first, last] : ends) {
        const State next = hold(network.next({.levels = last}, switching));
        if (fits(network, readings, t, next)) later.insert({first, next.levels});
      }
    }
    ends = std::move(later);
  }
  return ends;
}

TEST_CASE("an estimate gives the levels that all fitting runs share") {
  std::size_t contradictions = 0;
  for (std::uint64_t seed = 1; seed <= testing::seeds_of(80); ++seed) {
    CAPTURE(seed);
    const std::uint32_t rules = seed % 3 == 0 ? 2 : 1;
    const Network network = random_network({.nodes = 3,
                                            .subnetworks = 1 + seed % 2,
                                            .rules_per_node = rules,
                                            .outputs = 1,
                                            .seed = seed,
                                            .top_level = 3});
    SimulateOptions options{.steps = seed % 4, .seed = seed, .sensors = network.nodes({"x1"})};
    if (seed % 5 < 2) options.switching = SwitchingView::hidden;
    if (seed % 7 == 0 && rules == 1) options.fixed_levels[NodeId{1}] = network.top_level(NodeId{1});
    Run run = simulate(network, options);
    REQUIRE(fitting_runs(network, run.readings, rules, options.fixed_levels)
                .contains({run.states[0].levels, run.states.back().levels}));

    std::mt19937_64 random(seed);
    for (Readings::Row& row : run.readings.rows) {
      if (random() % 4 == 0) row.levels[0].reset();
      if (random() % 8 == 0) row.levels[0] = static_cast<Level>(random() % 4);
    }
    std::stringstream csv;
    write_readings(csv, network, run.readings);
    const Estimate found = estimate(network, read_readings(network, csv, "readings"),
                                    {.fixed_levels = options.fixed_levels});
    const Ends ends = fitting_runs(network, run.readings, rules, options.fixed_levels);
    REQUIRE(found.contradiction.has_value() == ends.empty());
    contradictions += ends.empty() ? 1U : 0U;
    for (std::size_t side = 0; side < 2 && !ends.empty(); ++side) {
      const StateEstimate& state = side == 0 ? found.initial : found.current;
      for (std::size_t node = 0; node < 3; ++node) {
        std::set<Level> seen;
        for (const auto& pair : ends) seen.insert(pair[side][node]);
        CHECK(state.determined[node] == (seen.size() == 1));
        CHECK(state.state.levels[node] == (seen.size() == 1 ? *seen.begin() : 0));
      }
      CHECK(state.undecided.none());
    }
  }
  CHECK((contradictions > 0 || !testing::all_seeds));
}

TEST_CASE("a reading must be a level of its node") {
  const Network network = random_network({.nodes = 2, .top_level = 2});
  std::istringstream csv("t,x1\n0,2\n1,3\n");
  CHECK_THROWS_WITH_AS(
      static_cast<void>(read_readings(network, csv, "r.csv")),
      "r.csv:3:3: a reading of this node is a level from 0 to 2, or blank, not '3'", Error);
  Readings readings{.sensors = {NodeId{0}}, .rows = {{.levels = {3}}}};
  CHECK_THROWS_AS(static_cast<void>(estimate(network, readings)), Error);
  readings.rows[0] = {.sensors = {true}};
  CHECK_THROWS_AS(static_cast<void>(estimate(network, readings)), Error);
  CHECK_THROWS_AS(static_cast<void>(simulate(network, {.initial_levels = {{NodeId{0}, 3}}})),
                  Error);
}

}  // namespace observer_levels
