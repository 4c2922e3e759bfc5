// Repeated lemmas on paths, and rings, against the naive oracle.

#include <doctest/doctest.h>
#include <pbnobs/generate.hpp>

#include "engines/sat/searches/climb.hpp"
#include "engines/sat/searches/rings.hpp"
#include "support/oracle.hpp"
#include "support/sanitizers.hpp"
#include "support/sets.hpp"

using namespace pbnobs;
using namespace pbnobs::detail;

namespace {

/// Whether two distinct states look alike and are both back after `period` steps.
bool has_period(const testing::Specimen& specimen, std::uint32_t read, std::size_t period) {
  std::set<std::vector<std::uint32_t>> readings;
  for (std::uint32_t start = 0; start < specimen.output.size(); ++start) {
    std::vector<std::uint32_t> seen;
    std::uint32_t state = start;
    for (std::size_t step = 0; step < period; ++step, state = specimen.next[0][state])
      seen.insert(seen.end(), {state & read, specimen.output[state]});
    if (state == start && !readings.insert(seen).second) return true;
  }
  return false;
}

/// Random sensors for reconstructibility, with the oracle's answer.
struct CycleTrial {
  testing::Specimen specimen;
  Question question;
  NodeSet read;
  testing::Answer answer;
};

CycleTrial cycle_trial(std::uint64_t seed) {
  const testing::Specimen specimen = testing::random_specimen(seed, 7);
  const Question question{.goal = Goal::reconstructibility,
                          .inputs = seed % 2 == 0 ? Inputs::held : Inputs::known};
  NodeSet read(specimen.nodes, mix(seed) & mix(seed + 1000));
  if (question.inputs == Inputs::known) read |= specimen.network.inputs();
  const testing::Answer answer = testing::oracle_check(specimen, read, question);
  return {specimen, question, read, answer};
}

}  // namespace

TEST_CASE("a lemma is repeated at every time, and with the copies swapped") {
  const Budget budget;
  Solver solver(budget);
  Lemmas lemmas;
  std::array<std::array<int, 4>, 2> copy{};
  for (std::size_t time = 0; time < 4; ++time) {
    for (const std::size_t c : {0U, 1U})
      lemmas.name(copy[c][time] = solver.new_variable(), c, time, true);
  }
  const int unnamed = solver.new_variable();
  solver.add({copy[0][1]});
  solver.add({unnamed});
  REQUIRE(solver.solve() == Solver::Result::satisfiable);
  const auto implied = [&](int literal) {
    return solver.solve(std::array{-literal}) == Solver::Result::unsatisfiable;
  };
  lemmas.repeat(solver, 3);
  for (const std::size_t time : {0U, 1U, 2U})
    CHECK((implied(copy[0][time]) && implied(copy[1][time])));
  CHECK(!implied(copy[1][3]));
  lemmas.repeat(solver, 4);
  CHECK(implied(copy[1][3]));
}

TEST_CASE("repeated lemmas never rule out a cycle, and do end some paths early") {
  const Budget budget;
  std::size_t cycles = 0;
  std::size_t early = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(150); ++seed) {
    CAPTURE(seed);
    const CycleTrial trial = cycle_trial(seed);
    const Problem problem(trial.specimen.network, trial.question);
    const Dynamics dynamics(problem, budget);
    const Region unread = members(~trial.read);
    Miter path = Miter::path(dynamics, unread, budget);
    bool open = true;
    while (open && path.steps() < trial.answer.horizon.value_or(12)) {
      path.extend();
      path.repeat_lemmas();
      open = path.solve(unread) == Miter::Result::satisfiable;
    }
    if (trial.answer.horizon != 0U) CHECK(open == !trial.answer.sufficient);
    if (!open) CHECK(path.steps_implied() >= trial.answer.horizon);
    cycles += open ? 1 : 0;
    early += !open && path.steps() < trial.answer.horizon ? 1 : 0;
  }
  if (testing::all_seeds) {
    CHECK(cycles > 30);
    CHECK(early > 0);
  }
}

TEST_CASE("lemmas from another region never rule out a cycle") {
  const Budget budget;
  std::size_t carried = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(150); ++seed) {
    CAPTURE(seed);
    const CycleTrial trial = cycle_trial(seed);
    const Problem problem(trial.specimen.network, trial.question);
    const Dynamics dynamics(problem, budget);
    const Region unread = members(~trial.read);
    if (unread.size() < 2) continue;
    // With one more sensor, lemmas hold that are false without it.
    const Region fewer = without(unread, Region{unread[seed % unread.size()]});
    Miter earlier = Miter::path(dynamics, fewer, budget);
    do {
      earlier.extend();
      earlier.repeat_lemmas();
    } while (earlier.solve(fewer) == Miter::Result::satisfiable && earlier.steps() < 8);
    earlier.repeat_lemmas();

    Miter path = Miter::path(dynamics, unread, budget);
    while (path.steps() < std::max(earlier.steps(), trial.answer.horizon.value_or(0)))
      path.extend();
    for (const Lemmas::Round& round : earlier.lemmas()->rounds()) path.prove_again(round);
    CHECK((path.solve(unread) == Miter::Result::satisfiable) == !trial.answer.sufficient);
    if (!trial.answer.sufficient && path.lemmas() != nullptr)
      carried += path.lemmas()->rounds().size();
  }
  if (testing::all_seeds) CHECK(carried > 10);
}

TEST_CASE("a climb on several threads finds the horizon that the tables give") {
  // Paths of invertible networks are hard enough for the climb to split them into cubes.
  const Budget budget;
  std::size_t climbs = 0;
  for (std::uint64_t seed = 1; seed <= testing::seeds_of(4); ++seed) {
    CAPTURE(seed);
    const Network network =
        random_network({.nodes = 11, .outputs = 1, .invertible = true, .seed = seed});
    const Question question{.goal = Goal::reconstructibility};
    const Solution solution =
        minimum_sensors(network, {.engine = Engine::bitset, .question = question});
    const Problem problem(network, question);
    const Dynamics dynamics(problem, budget);
    const Region unread = members(~solution.sensor_sets.at(0));
    std::atomic<std::size_t> longest = 0;
    climb([&] { return Miter::path(dynamics, unread, budget); }, Sought::cycle, SIZE_MAX, longest);
    CHECK(longest.load() == solution.horizons.at(0));
    climbs += longest > 8 ? 1 : 0;
  }
  if (testing::all_seeds) CHECK(climbs > 0);
}

TEST_CASE("a ring has a run exactly if there is a cycle of its period") {
  const Budget budget;
  std::array<std::size_t, 2> answers{};
  for (std::uint64_t seed = 0; seed < testing::seeds_of(150); ++seed) {
    CAPTURE(seed);
    testing::Recipe recipe = testing::random_recipe(seed, 10);
    recipe.rules.resize(1);
    recipe.weights = {1};
    for (auto& rules : recipe.rules[0]) {
      rules.resize(1);
      rules[0].probability = 1;
    }
    const testing::Specimen specimen = testing::specimen_of(recipe);
    const NodeSet read(specimen.nodes, mix(seed) & mix(seed + 1000) & mix(seed + 2000));
    const Problem problem(specimen.network, {.goal = Goal::reconstructibility});
    const Dynamics dynamics(problem, budget);
    const Region unread = members(~read);
    for (std::size_t period = 1; period <= 6; ++period) {
      CAPTURE(period);
      Miter ring = Miter::ring(dynamics, unread, period, budget);
      const auto result = ring.solve(unread);
      const bool expected =
          has_period(specimen, static_cast<std::uint32_t>(read.to_ulong()), period);
      CHECK((result == Miter::Result::satisfiable) == expected);
      ++answers[expected ? 1 : 0];
    }
  }
  if (testing::all_seeds) CHECK(std::min(answers[0], answers[1]) > 100);
}

TEST_CASE("rings find real cycles") {
  const Budget budget;
  std::size_t cycles = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(150); ++seed) {
    CAPTURE(seed);
    const CycleTrial trial = cycle_trial(seed);
    const Problem problem(trial.specimen.network, trial.question);
    const Dynamics dynamics(problem, budget);
    const Region unread = members(~trial.read);

    Rings rings(dynamics, unread, budget);
    rings.widen(2);
    std::vector<Witness> found;
    while (found.empty() && rings.open()) found = rings.search();
    for (const Witness& cycle : found) {
      ++cycles;
      CHECK(testing::witness_holds(trial.specimen.network, cycle, trial.question));
      CHECK(!set_of(trial.specimen.nodes, cycle.nodes).intersects(trial.read));
    }
  }
  if (testing::all_seeds) CHECK(cycles > 30);
}
