#include <algorithm>

#include <doctest/doctest.h>
#include <pbnobs/solve.hpp>

#include "support/oracle.hpp"
#include "support/random.hpp"
#include "support/sets.hpp"

using namespace pbnobs;
using namespace testing;

namespace {

constexpr std::initializer_list<Engine> fast_engines{Engine::bitset, Engine::sat,
                                                     Engine::automatic};

NodeSet random_nodes(const Specimen& specimen, detail::Random& random) {
  const auto word = random.word();
  return NodeSet(specimen.nodes, word & word >> 16U);
}

NodeSet expected_forced(const Specimen& specimen, const SolveOptions& options) {
  NodeSet forbidden = options.forbidden;
  forbidden.resize(specimen.nodes);
  NodeSet forced(specimen.nodes);
  for (const auto node : detail::members(~forbidden)) {
    forced[node] = !oracle_check(specimen, (~forbidden).reset(node), options.question).sufficient;
  }
  return forced;
}

void check_solutions(const Specimen& specimen, SolveOptions options,
                     std::initializer_list<Engine> engines) {
  const auto expected =
      oracle_minimum(specimen, options.question, options.forbidden, options.costs.units);
  for (const Engine engine : engines) {
    CAPTURE(engine);
    options.engine = engine;
    options.all = true;
    const Solution solution = minimum_sensors(specimen.network, options);
    REQUIRE(solution.status == (expected.empty() ? Status::infeasible : Status::optimal));
    REQUIRE(solution.sensor_sets == expected);
    CHECK(solution.complete);
    for (const Witness& witness : solution.obstructions) {
      CHECK(witness_holds(specimen.network, witness, options.question));
    }
    if (expected.empty()) {
      REQUIRE(solution.obstructions.size() == 1);
      CHECK(detail::set_of(specimen.nodes, solution.obstructions[0].nodes)
                .is_subset_of(options.forbidden));
      continue;
    }
    CHECK(solution.lower_bound == solution.cost);
    CHECK(solution.forced == expected_forced(specimen, options));
    for (std::size_t i = 0; i < expected.size(); ++i) {
      CHECK(solution.horizons[i] == oracle_check(specimen, expected[i], options.question).horizon);
    }
    options.all = false;
    const Solution first = minimum_sensors(specimen.network, options);
    CHECK(first.sensor_sets == std::vector{expected[0]});
    CHECK((!first.complete || expected.size() == 1));
  }
}

void check_verdicts(const Specimen& specimen, const NodeSet& sensors, const Question& question,
                    std::initializer_list<Engine> engines) {
  const Answer expected = oracle_check(specimen, sensors, question);
  for (const Engine engine : engines) {
    CAPTURE(engine);
    const Verdict verdict = check_sensors(specimen.network, sensors, {engine, question});
    CHECK(verdict.sufficient == expected.sufficient);
    CHECK(verdict.horizon == expected.horizon);
    REQUIRE(verdict.witness.has_value() == !expected.sufficient);
    if (!verdict.witness) continue;
    CHECK(witness_holds(specimen.network, *verdict.witness, question));
    CHECK(!detail::set_of(specimen.nodes, verdict.witness->nodes).intersects(sensors));
  }
}

/// One seed in three also has measured nodes, forbidden nodes and costs.
void check_question(const Question& question, std::uint64_t first_seed, std::uint64_t seeds,
                    std::initializer_list<Engine> engines = fast_engines) {
  for (std::uint64_t seed = first_seed; seed < first_seed + seeds; ++seed) {
    CAPTURE(seed);
    const Specimen specimen = random_specimen(seed, seed % 16 == 0 ? 6 : 5);
    detail::Random random(seed);
    SolveOptions options{.question = question};
    if (seed % 3 == 0) {
      options.question.measured = random_nodes(specimen, random) & random_nodes(specimen, random);
      options.forbidden = random_nodes(specimen, random);
      while (options.costs.units.size() < specimen.nodes) {
        options.costs.units.push_back(static_cast<Cost>(1 + random.below(4)));
      }
    }
    check_solutions(specimen, options, engines);
    check_verdicts(specimen, random_nodes(specimen, random), options.question, engines);
  }
}

}  // namespace

TEST_CASE("observability agrees with the oracle") { check_question({}, 0, 500); }

TEST_CASE("the paper's procedure agrees with the oracle") {
  check_question({}, 8000, 200, {Engine::enumerate});
}

TEST_CASE("reconstructibility agrees with the oracle") {
  check_question({.goal = Goal::reconstructibility}, 1000, 300);
}

TEST_CASE("known inputs agree with the oracle") {
  check_question({.inputs = Inputs::known}, 2000, 150);
  check_question({.goal = Goal::reconstructibility, .inputs = Inputs::known}, 3000, 150);
}

TEST_CASE("hidden switching agrees with the oracle") {
  check_question({.switching = SwitchingView::hidden}, 4000, 150);
  check_question({.inputs = Inputs::known, .switching = SwitchingView::hidden}, 5000, 80);
}

TEST_CASE("the weaker guarantees agree with the oracle") {
  check_question({.guarantee = Guarantee::asymptotic}, 6000, 200, {Engine::bitset});
  check_question({.guarantee = Guarantee::possible}, 7000, 200, {Engine::automatic});
}
