#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

#include "support/command.hpp"
#include "support/oracle.hpp"

using namespace pbnobs;
using namespace testing;

TEST_CASE("progress gives bounds that close in on the optimum") {
  const Network network = random_network({.nodes = 300, .subnetworks = 2, .outputs = 30});
  std::vector<Progress> seen;
  const Solution solution =
      minimum_sensors(network, {.progress = [&](const Progress& now) { seen.push_back(now); }});
  REQUIRE(seen.size() > 1);
  for (std::size_t i = 1; i < seen.size(); ++i) {
    CHECK(seen[i - 1].lower_bound <= seen[i].lower_bound);
    CHECK(seen[i - 1].upper_bound >= seen[i].upper_bound);
  }
  CHECK(seen.back().lower_bound == solution.cost);
  CHECK(seen.back().upper_bound == solution.cost);
  CHECK(!seen.front().optimal_set);
  CHECK(seen.back().optimal_set.value().count() == solution.sensor_sets.at(0).count());
  CHECK(check_sensors(network, *seen.back().optimal_set).sufficient);
  CHECK(solution.horizon_bounds == solution.horizons);
}

TEST_CASE("a stop request leaves a sufficient set and a proved bound") {
  const Network network =
      random_network({.nodes = 60, .subnetworks = 3, .outputs = 1, .invertible = true});
  const std::stop_source source;
  const Solution solution = minimum_sensors(
      network, {.limits = {.stop = source.get_token()}, .progress = [&](const Progress& now) {
                  if (now.upper_bound < 60) source.request_stop();
                }});
  CHECK(solution.status == Status::limit);
  CHECK(solution.limit == "interrupted");
  CHECK(!solution.complete);
  CHECK(solution.cost < 60);
  CHECK(solution.lower_bound <= static_cast<Cost>(solution.obstructions.size()));
  CHECK(check_sensors(network, solution.sensor_sets.at(0)).sufficient);
}

TEST_CASE("a network that is too large for an engine is refused, naming another") {
  const auto limit = [](std::size_t nodes, Engine engine, std::size_t rules = 1) {
    const Network network = random_network({.nodes = nodes, .rules_per_node = rules});
    const Solution solution =
        minimum_sensors(network, {.engine = engine, .limits = {.memory = std::size_t{8} << 30U}});
    CHECK(solution.status == Status::limit);
    return solution.limit;
  };
  CHECK(contains(limit(31, Engine::bitset), "use the sat engine"));
  CHECK(contains(limit(30, Engine::bitset), "use the sat engine"));
  CHECK(contains(limit(20, Engine::bitset, 5), "use the sat engine"));
  CHECK(contains(limit(20, Engine::enumerate), "engine"));
}

TEST_CASE("options of the wrong size are errors") {
  const Network network = random_network({.nodes = 4});
  CHECK_THROWS_AS((void)minimum_sensors(network, {.forbidden = NodeSet(5)}), Error);
  CHECK_THROWS_AS((void)minimum_sensors(network, {.costs = {{1, 2, 3}}}), Error);
  CHECK_THROWS_AS((void)minimum_sensors(network, {.costs = {{1, 2, 3, 0}}}), Error);
  CHECK_THROWS_AS((void)check_sensors(network, NodeSet(3)), Error);
}
