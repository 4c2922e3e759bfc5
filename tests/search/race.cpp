#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

using namespace pbnobs;

TEST_CASE("the race gives the answer of the engine that can finish, at any thread count") {
  // The SAT engine alone takes minutes on this one.
  const Network network =
      random_network({.nodes = 14, .subnetworks = 2, .outputs = 1, .invertible = true});
  const Solution expected = minimum_sensors(network, {.all = true, .engine = Engine::bitset});
  for (const unsigned threads : {0U, 1U, 2U}) {
    CAPTURE(threads);
    const Solution solution =
        minimum_sensors(network, {.all = true, .limits = {.threads = threads}});
    CHECK(solution.engine == Engine::bitset);
    CHECK(solution.limit == "");
    CHECK(solution.sensor_sets == expected.sensor_sets);
    CHECK(solution.horizons == expected.horizons);
    CHECK(
        check_sensors(network, expected.sensor_sets[0], {.limits = {.threads = threads}}).horizon ==
        expected.horizons[0]);
  }
}

TEST_CASE("a race that is stopped returns the best bounds that it has shown") {
  const Network network =
      random_network({.nodes = 18, .subnetworks = 3, .outputs = 1, .invertible = true});
  for (const double seconds : {0.0, 0.02, 0.1, 0.3}) {
    Progress shown;
    const Solution solution =
        minimum_sensors(network, {.all = true,
                                  .limits = {.time = std::chrono::duration<double>(seconds)},
                                  .progress = [&](const Progress& now) { shown = now; }});
    CHECK(solution.lower_bound == shown.lower_bound);
    CHECK(solution.cost <= shown.upper_bound.value_or(18));
  }
}

TEST_CASE("an exception from the progress callback ends the race, and reaches the caller") {
  const Network network =
      random_network({.nodes = 14, .subnetworks = 2, .outputs = 1, .invertible = true});
  const Cost cost = minimum_sensors(network, {.engine = Engine::bitset}).cost;
  const auto give_up = [&](const Progress& now) {
    if (now.upper_bound == cost) throw std::out_of_range("enough");
  };
  CHECK_THROWS_WITH((void)minimum_sensors(network, {.progress = give_up}), "enough");
}
