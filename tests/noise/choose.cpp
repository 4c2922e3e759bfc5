#include "noise/choose.hpp"

#include <doctest/doctest.h>

#include "noise/dense.hpp"
#include "noise/experiments.hpp"
#include "support/sanitizers.hpp"
#include "support/sets.hpp"

using namespace pbnobs;
using namespace testing;

TEST_CASE("choose finds panels within 5% of the best, and its margins cover the true errors") {
  constexpr std::size_t nodes = 4, steps = 2;
  std::size_t stated = 0, covered = 0;
  for (std::uint64_t seed = 1; seed <= seeds_of(10); ++seed) {
    CAPTURE(seed);
    const Network network = random_network({.nodes = nodes, .subnetworks = 2, .seed = seed});
    const ChooseOptions options{
        .count = 2, .steps = steps, .runs = 400, .filter = {.noise = {0.1, 0.05}, .seed = seed}};
    const DenseFilter dense(network, options.filter);
    const auto true_error = [&](const NodeSet& panel) {
      return dense.error_of(detail::members<NodeId>(panel), steps);
    };
    const PanelChoice choice = choose(network, options);
    REQUIRE(choice.panels.size() == 2);
    CHECK(choice.baseline.value_or(RatedPanel()).error == doctest::Approx(true_error({})));
    for (std::size_t size = 1; size <= 2; ++size) {
      const auto& [sensors, error, margin, exhaustive] = choice.panels[size - 1];
      double best = nodes;
      for (unsigned long bits = 0; bits < 1U << nodes; ++bits) {
        if (const NodeSet panel(nodes, bits); panel.count() == size)
          best = std::min(best, true_error(panel));
      }
      CHECK((sensors.count() == size && exhaustive && margin < 0.1 * error));
      CHECK(true_error(sensors) <= 1.05 * best);
      CHECK(std::abs(error - true_error(sensors)) < 2 * margin);
      ++stated;
      covered += std::abs(error - true_error(sensors)) <= margin ? 1U : 0U;
    }
  }
  CHECK(covered + 3 >= stated);
}

TEST_CASE("swaps find the pair that adding one sensor at a time misses") {
  // Three targets are a xor b, which neither tells alone. The best single sensor is a hint of that,
  // and the best one to add is a, for the fourth target.
  const Network network = network_in(
      "t, a ^ b\nu, a ^ b\nv, a ^ b\nw, a\nhint, (a ^ b) & luck\na, a\nb, b\nluck, luck");
  const NodeSet targets = network.nodes({"t", "u", "v", "w"});
  const PanelChoice choice =
      choose_by(detail::PanelMethod::swaps, network,
                {.count = 2, .steps = 1, .targets = targets, .forbidden = targets, .runs = 200});
  REQUIRE(choice.panels.size() == 2);
  CHECK(choice.panels[0].sensors == network.nodes({"hint"}));
  CHECK(choice.panels[1].sensors == network.nodes({"a", "b"}));
  CHECK_FALSE(choice.panels[1].exhaustive);
  CHECK(choice.panels[1].error == 0);
  CHECK(choice.panels[1].margin > 0);
}

TEST_CASE("choose heeds targets, forbidden, measured and fixed nodes, on any number of threads") {
  const Network network = network_in("a, a\nb, a\nc, c\nd, c\ne, d & f\nf, f");
  ChooseOptions options{.count = 1,
                        .steps = 3,
                        .targets = network.nodes({"b", "e"}),
                        .forbidden = network.nodes({"a", "c", "e"}),
                        .measured = network.nodes({"b"}),
                        .runs = 60,
                        .filter = {.noise = {0.1}, .fixed = {{network.node("f"), 1}}}};
  for (const FilterMethod method : {FilterMethod::exact, FilterMethod::particles}) {
    options.filter.method = method;
    if (method == FilterMethod::particles) options.filter.particles = 300;
    options.filter.limits.threads = 1;
    const RatedPanel alone = choose(network, options).panels.at(0);
    options.filter.limits.threads = 4;
    const RatedPanel together = choose(network, options).panels.at(0);
    CHECK(alone.sensors == network.nodes({"d"}));
    CHECK(alone.error < 0.2);
    CHECK((alone.error == together.error && alone.margin == together.margin));
  }
  options.count = 2;
  CHECK_THROWS_WITH_AS(static_cast<void>(choose(network, options)),
                       "--count is 2, but only 1 of the nodes can take a sensor", Error);
}

TEST_CASE("a limit leaves choose with the panels that it has") {
  std::stop_source stop;
  ChooseOptions options{.count = 6, .steps = 2, .runs = 30, .filter = {.noise = {0.1}}};
  options.filter.limits.stop = stop.get_token();
  options.filter.progress = [&](const Progress& progress) {
    if (progress.panels_done < 2) return;
    stop.request_stop();
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  };
  const PanelChoice choice = choose(random_network({.nodes = 6}), options);
  CHECK(choice.limit == "interrupted");
  CHECK((choice.panels.size() >= 2 && choice.panels.size() < 6));
}
