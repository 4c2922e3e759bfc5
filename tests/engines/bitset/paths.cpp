#include "engines/bitset/searches/paths.hpp"

#include <algorithm>
#include <bit>
#include <sstream>
#include <tuple>

#include <doctest/doctest.h>
#include <oneapi/tbb/global_control.h>
#include <pbnobs/pbnobs.hpp>

#include "engines/bitset/searches/searches.hpp"
#include "model/model.hpp"
#include "support/oracle.hpp"
#include "support/random.hpp"
#include "support/sanitizers.hpp"

using namespace pbnobs;
using namespace pbnobs::detail;
using namespace testing;

namespace {

/// The oracle's tables for any small network, by plain simulation.
Specimen tabulated(const Network& network) {
  Specimen specimen{network, network.node_count()};
  const auto switchings = all_switchings(network.model());
  specimen.next.resize(switchings.size());
  for (unsigned long x = 0; x >> specimen.nodes == 0; ++x) {
    const State state{NodeSet(specimen.nodes, x)};
    for (std::size_t v = 0; v < switchings.size(); ++v) {
      const State next = network.next(state, switchings[v].switching);
      specimen.next[v].push_back(static_cast<std::uint32_t>(next.values.to_ulong()));
    }
    std::uint32_t outputs = 0;
    for (const bool value : network.outputs(state)) outputs = 2 * outputs + (value ? 1 : 0);
    specimen.output.push_back(outputs);
  }
  return specimen;
}

void check_outcome(const Specimen& specimen, const StateSpace& space, Mask sensors,
                   const Answer& expected, const Outcome& outcome) {
  REQUIRE(outcome.decision == (expected.sufficient ? Decision::proved : Decision::refuted));
  REQUIRE(outcome.obstruction.has_value() == !expected.sufficient);
  if (expected.sufficient) {
    CHECK(outcome.horizon == expected.horizon);
    return;
  }
  CHECK((outcome.obstruction->nodes & sensors) == 0);
  CHECK(witness_holds(specimen.network, space.witness(*outcome.obstruction)));
}

NetworkBuilder counter(std::size_t bits) {
  NetworkBuilder builder;
  std::string carry = "1";
  for (std::size_t i = 0; i < bits; ++i) {
    const std::string bit = 'b' + std::to_string(i);
    builder.rule(bit, std::string(bit).append(" ^ ").append(carry));
    carry += " & " + bit;
  }
  return builder;
}

const Question paths_only{.goal = Goal::reconstructibility};

}  // namespace

TEST_CASE("every instruction set finds the oracle's longest path, or a cycle") {
  const Budget budget;
  int sufficient = 0;
  for (std::uint64_t seed = 0; seed < seeds_of(90); ++seed) {
    CAPTURE(seed);
    const Specimen specimen = tabulated(random_network({.nodes = 7 + seed % 2,
                                                        .subnetworks = 1 + seed % 3,
                                                        .outputs = 1 + seed % 5 / 3,
                                                        .invertible = seed % 7 != 0,
                                                        .seed = seed}));
    const Problem problem(specimen.network, paths_only);
    const StateSpace space(problem, budget);
    Random random(seed);
    Mask sensors = 0;
    while (std::popcount(sensors) < 2) sensors |= Mask{1} << (specimen.nodes - 1 - random.below(4));
    const Answer expected = oracle_check(specimen, NodeSet(specimen.nodes, sensors), paths_only);
    sufficient += expected.sufficient ? 1 : 0;
    for (const Kernels* kernels : usable_kernels()) {
      PathSearch search(space, *kernels, budget, seed % 4 < 2 ? 2048 : 4);
      // What is known beforehand moves the halfway mark.
      const std::uint64_t horizon = expected.horizon.value_or(9);
      for (const std::uint64_t known : {std::uint64_t{0}, horizon / 2, horizon - 1}) {
        check_outcome(specimen, space, sensors, expected, search.run(sensors, known));
      }
    }
  }
  if (all_seeds) {
    CHECK(sufficient > 20);
    CHECK(sufficient < 80);
  }
}

TEST_CASE("paths from their least step give the horizon that all paths give") {
  const Budget budget;
  int compared = 0;
  for (std::uint64_t seed = 0; seed < seeds_of(12); ++seed) {
    CAPTURE(seed);
    const Network network = random_network(
        {.nodes = 13, .subnetworks = 2 + seed % 2, .outputs = 2, .invertible = true, .seed = seed});
    const Problem problem(network, paths_only);
    const StateSpace space(problem, budget);
    // Under another guarantee the space has no inverses, so every path is followed.
    const Problem one_way_problem(network, {.guarantee = Guarantee::possible});
    const StateSpace one_way(one_way_problem, budget);
    REQUIRE((space.reversible() && !one_way.reversible()));
    constexpr Mask sensors = 0b1100100000000;
    const Outcome pruned = PathSearch(space, *usable_kernels()[0], budget).run(sensors, 0);
    const Outcome whole = PathSearch(one_way, *usable_kernels()[0], budget).run(sensors, 0);
    REQUIRE(pruned.obstruction.has_value() == whole.obstruction.has_value());
    if (whole.obstruction) continue;
    CHECK(pruned.horizon == whole.horizon);
    ++compared;
  }
  if (all_seeds) CHECK(compared >= 3);
}

TEST_CASE("the walk over all pairs agrees with the oracle") {
  const Budget budget;
  int sufficient = 0;
  for (std::uint64_t seed = 0; seed < seeds_of(150); ++seed) {
    CAPTURE(seed);
    const Specimen specimen = random_specimen(seed, 7);
    const Problem problem(specimen.network, paths_only);
    const StateSpace space(problem, budget);
    const Mask sensors = static_cast<Mask>(Random(seed).word()) & space.all_nodes();
    const Answer expected = oracle_check(specimen, NodeSet(specimen.nodes, sensors), paths_only);
    sufficient += expected.sufficient ? 1 : 0;
    check_outcome(specimen, space, sensors, expected, walk_all_pairs(space, sensors, budget));
  }
  if (all_seeds) {
    CHECK(sufficient > 20);
    CHECK(sufficient < 130);
  }
}

TEST_CASE("a search among too many words is handed over, and the answer stays") {
  // Sixteen letters, and paths of 32 pairs under every word.
  NetworkBuilder builder = counter(6);
  for (const char* const node : {"p", "q", "r", "s"})
    builder.rule(node, "0", 0.5).rule(node, "1", 0.5);
  const Network network = builder.build();
  const CheckOptions options{Engine::bitset, paths_only};
  const Verdict top = check_sensors(network, network.nodes({"b5"}), options);
  CHECK(top.sufficient);
  CHECK(top.horizon == 31);
  const Verdict lower = check_sensors(network, network.nodes({"b4"}), options);
  CHECK(witness_holds(network, lower.witness.value(), paths_only));
}

TEST_CASE("refinement by doubling agrees with the oracle") {
  const Budget budget;
  for (std::uint64_t seed = 0; seed < seeds_of(200); ++seed) {
    CAPTURE(seed);
    const Specimen specimen = tabulated(random_network({.nodes = 6,
                                                        .in_degree = 3,
                                                        .outputs = seed % 3 / 2,
                                                        .invertible = seed % 2 == 0,
                                                        .seed = seed}));
    const Problem problem(specimen.network, paths_only);
    const StateSpace space(problem, budget);
    const Mask sensors = Mask{1} << seed % 7 & space.all_nodes();
    check_outcome(specimen, space, sensors,
                  oracle_check(specimen, NodeSet(specimen.nodes, sensors), paths_only),
                  follow_orbits(space, sensors, budget));
  }
}

TEST_CASE("a counter needs its top bit, for half of its period") {
  const Network network = counter(15).build();
  const Solution solution = minimum_sensors(network, {.all = true});
  REQUIRE(solution.sensor_sets == std::vector{network.nodes({"b14"})});
  CHECK(solution.horizons[0] == (1U << 14U) - 1);
}

TEST_CASE("groups that split slowly are handed over, and the answer stays") {
  const Budget budget;
  for (const char* const rule : {"z", "!z", "0"}) {
    CAPTURE(rule);
    NetworkBuilder builder = counter(7);
    builder.subnetwork(0.5).rule("z", "z").subnetwork(0.5).rule("z", rule);
    const Specimen specimen = tabulated(builder.build());
    const Problem problem(specimen.network, paths_only);
    const StateSpace space(problem, budget);
    for (const Mask sensors : {0U, 0b11000000U, 0b10100000U, 0b01000000U}) {
      CAPTURE(sensors);
      const Answer expected = oracle_check(specimen, NodeSet(8, sensors), paths_only);
      for (const std::size_t chunk_points : {4U, 2048U}) {
        PathSearch search(space, *usable_kernels()[0], budget, chunk_points);
        check_outcome(specimen, space, sensors, expected, search.run(sensors, 0));
      }
    }
  }
}

TEST_CASE("outputs that do not fit beside the state are read all the same") {
  for (std::uint64_t seed = 0; seed < seeds_of(20); ++seed) {
    CAPTURE(seed);
    const std::string text = [&] {
      std::ostringstream out;
      write_network(out, random_network({.nodes = 8,
                                         .subnetworks = 2,
                                         .outputs = 2,
                                         .invertible = seed % 2 == 0,
                                         .seed = seed}));
      return out.str();
    }();
    std::string padded = text;
    for (std::size_t j = 0; j < 25 + seed; ++j) padded += "z" + std::to_string(j) + ", x8\n";
    const SolveOptions options{.all = true, .engine = Engine::bitset};
    const Solution wide = minimum_sensors(parse_network(padded), options);
    const Solution narrow = minimum_sensors(parse_network(text + "z, x8\n"), options);
    CHECK(wide.sensor_sets == narrow.sensor_sets);
    CHECK(wide.horizons == narrow.horizons);
  }
}

TEST_CASE("answers and witnesses are the same at every thread count") {
  const tbb::global_control more_than_the_cores(tbb::global_control::max_allowed_parallelism, 8);
  for (std::uint64_t seed = 1; seed <= testing::seeds_of(6); ++seed) {
    CAPTURE(seed);
    const Network network = random_network({.nodes = 13,
                                            .subnetworks = 1 + seed % 2,
                                            .outputs = 1,
                                            .invertible = seed != 6,
                                            .seed = seed});
    const auto run = [&](unsigned threads) {
      const Limits limits{.threads = threads};
      const auto solution =
          minimum_sensors(network, {.all = true, .engine = Engine::bitset, .limits = limits});
      NodeSet fewer = solution.sensor_sets.at(0);
      if (fewer.any()) fewer.reset(fewer.find_first());
      const auto witness = check_sensors(network, fewer, {Engine::bitset, {}, limits}).witness;
      return std::tuple(solution.sensor_sets, solution.horizons, solution.forced,
                        witness ? witness_json(network, *witness) : "");
    };
    const auto expected = run(1);
    for (const unsigned threads : {2U, 3U, 8U}) CHECK(run(threads) == expected);
  }
}

TEST_CASE("searches side by side share no buffers") {
  const tbb::global_control more_than_the_cores(tbb::global_control::max_allowed_parallelism, 8);
  // It has dozens of optimal sets, and their searches last long enough to overlap.
  const Network network =
      random_network({.nodes = 12, .subnetworks = 3, .outputs = 1, .invertible = true});
  const auto horizons = [&](unsigned threads) {
    return minimum_sensors(network,
                           {.all = true, .engine = Engine::bitset, .limits = {.threads = threads}})
        .horizons;
  };
  const auto expected = horizons(1);
  REQUIRE(expected.size() > 8);
  for (std::uint64_t round = 0; round < testing::seeds_of(12); ++round)
    CHECK(horizons(8) == expected);
}
