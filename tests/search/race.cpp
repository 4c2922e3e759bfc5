#include "search/race.hpp"

#include <array>
#include <future>

#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

#include "support/sanitizers.hpp"

using namespace pbnobs;

TEST_CASE("the race gives the answer of the engine that can finish, at any thread count") {
  // The SAT engine alone takes minutes on this one. A sanitizer slows both engines down.
  const Network network = random_network(
      {.nodes = PBNOBS_SANITIZED ? 12 : 14, .subnetworks = 2, .outputs = 1, .invertible = true});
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

TEST_CASE("on one thread the engines take turns, and either can finish last") {
  const detail::Problem problem(random_network({.nodes = 4}), {});
  std::atomic<int> started = 0;
  for (const int winner : {0, 1}) {
    std::array<std::atomic<int>, 2> turns{};
    std::atomic<int> last = -1;
    started = 0;
    const auto job = [&](auto /*engine*/, const detail::Budget& budget) {
      for (const int own = started++; own != winner || turns.at(own == 0 ? 0 : 1) < 3;) {
        budget.check();
        if (last.exchange(own) != own) ++turns.at(own == 0 ? 0 : 1);
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      }
    };
    const detail::Ending ending = run_engines(problem, Engine::automatic, {.threads = 1}, job);
    CHECK(ending.limit == "");
    CHECK(started == 2);
    CHECK(turns[0] + turns[1] >= 5);
  }
}

TEST_CASE("a budget that rests holds up its work until it is woken or stopped") {
  detail::Budget budget;
  for (const bool stop : {false, true}) {
    budget.rest(true);
    auto work = std::async(std::launch::async, [&] { return budget.exhausted(); });
    CHECK(work.wait_for(std::chrono::milliseconds(30)) == std::future_status::timeout);
    stop ? budget.stop("enough") : budget.rest(false);
    CHECK(work.get() == stop);
  }
}
