// The shortcuts for chains, gates, wide rules and single targets, against the naive oracle.

#include <algorithm>
#include <cstdlib>
#include <string>

#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

#include "engines/sat/searches/node_by_node.hpp"
#include "engines/sat/searches/path_bounds.hpp"
#include "engines/sat/simulate/settling.hpp"
#include "support/oracle.hpp"
#include "support/random.hpp"
#include "support/sanitizers.hpp"
#include "support/sets.hpp"
#include "support/trial.hpp"
#include "verify/cases.hpp"

using namespace pbnobs;
using namespace pbnobs::detail;

namespace {

/// An input, a link of a chain, or a link with a gate that any node may control.
testing::Table random_link(std::uint32_t node, std::size_t nodes, Random& random) {
  if (node == 0 || random.below(6) == 0) {
    const bool turns = random.below(4) == 0;
    return {{node}, {turns, !turns}};
  }
  const bool negated = random.bit();
  const auto gate = static_cast<std::uint32_t>(random.below(random.bit() ? node : nodes));
  if (gate == node - 1 || random.bit()) return {{node - 1}, {negated, !negated}};
  testing::Table table{{node - 1, gate}, testing::Levels(4, negated ? 1 : 0)};
  table.values[random.below(4)] = negated ? 0 : 1;
  return table;
}

/// Every second trial has its rules replaced by links, with some choices and modes among them.
testing::Trial trial_of_links(std::uint64_t seed, const Question& kind) {
  testing::Trial trial = testing::random_trial(seed, kind, 5);
  if (seed % 2 == 0) return trial;
  Random random(seed);
  const std::size_t nodes = trial.recipe.nodes();
  auto& rules = trial.recipe.rules;
  for (std::uint32_t node = 0; node < nodes; ++node) {
    const testing::Table usual = random_link(node, nodes, random);
    for (auto& subnetwork : rules) {
      subnetwork[node] = {random.below(8) == 0 ? random_link(node, nodes, random) : usual};
      if (random.below(12) != 0) continue;
      subnetwork[node].push_back(random_link(node, nodes, random));
      for (testing::Table& rule : subnetwork[node]) rule.probability = 0.5;
    }
  }
  trial.sensors.set(nodes - 1);
  return trial;
}

/// A trial in the engine's terms, with the oracle's answer.
struct Posed {
  explicit Posed(const testing::Trial& trial)
      : question(trial.options.question),
        specimen(testing::specimen_of(trial.recipe)),
        problem(specimen.network, question),
        dynamics(problem, budget),
        unread(members(~(trial.sensors | problem.given))),
        answer(testing::oracle_check(specimen, trial.sensors, question)) {}

  [[nodiscard]] Sought sought() const {
    if (problem.shape == Shape::stems) return Sought::stem;
    return problem.shape == Shape::tails ? Sought::tail : Sought::cycle;
  }

  void check_obstruction(Witness witness) const {
    problem.put_in_fixed_values(witness);
    CHECK(!answer.sufficient);
    CHECK(testing::witness_holds(specimen.network, witness, question));
    CHECK_NOTHROW(audit::Cases(specimen.network, question, budget).replay({witness}));
    CHECK(without(list_as<Signal>(witness.nodes), unread).empty());
  }

  Budget budget;
  Question question;
  testing::Specimen specimen;
  Problem problem;
  Dynamics dynamics;
  Region unread;
  testing::Answer answer;
};

template <class Check>
void for_trials_of_runs(std::uint64_t seeds, const Check& check) {
  std::uint64_t seed = 0;
  for (const Question& kind : testing::kinds_of_question()) {
    if (kind.guarantee != Guarantee::finite_time || kind.goal == Goal::markers) continue;
    for (const std::uint64_t end = seed + testing::seeds_of(seeds); seed < end; ++seed) {
      const testing::Trial trial = trial_of_links(seed, kind);
      INFO(testing::describe(trial));
      check(Posed(trial));
    }
  }
}

std::string numbered(char letter, std::size_t number) { return letter + std::to_string(number); }

}  // namespace

TEST_CASE("the wiring and a simulated run bound the horizon, and mostly meet") {
  std::size_t long_ones = 0;
  std::size_t met = 0;
  for_trials_of_runs(200, [&](const Posed& posed) {
    if (!posed.answer.sufficient) return;
    const Sought sought = posed.sought();
    PathBounds all{0, 0};
    for (const Region& part : components(posed.dynamics, posed.unread, sought)) {
      const PathBounds own = wired_bounds(posed.dynamics, sought, part, 0, posed.budget);
      all = {std::max(all.at_least, own.at_least), std::max(all.at_most, own.at_most)};
    }
    CHECK(all.at_least <= posed.answer.horizon);
    CHECK(all.at_most >= posed.answer.horizon);
    long_ones += posed.answer.horizon > 1U ? 1U : 0U;
    met += all.at_least > 1 && all.at_least == all.at_most ? 1U : 0U;
  });
  if (testing::all_seeds) CHECK(long_ones > 30);
  if (testing::all_seeds) CHECK(met > long_ones / 3);
}

TEST_CASE("the search from each target decides as the oracle does, with its horizon") {
  std::size_t proved = 0;
  std::size_t long_merges = 0;
  for_trials_of_runs(200, [&](const Posed& posed) {
    if (posed.sought() != Sought::stem) return;
    const RegionResult result = stems_by_target(posed.dynamics, posed.unread, posed.budget);
    for (const Witness& merge : result.obstructions) {
      posed.check_obstruction(merge);
      long_merges += merge.steps.size() > 1 ? 1U : 0U;
    }
    if (result.decision != Decision::proved) return;
    ++proved;
    CHECK(posed.answer.sufficient);
    CHECK(result.horizon_bound == posed.answer.horizon);
    CHECK(longest_stem_by_target(posed.dynamics, posed.unread, posed.budget) ==
          posed.answer.horizon);
  });
  if (testing::all_seeds) CHECK(proved > 20);
  if (testing::all_seeds) CHECK(long_merges > 5);
}

TEST_CASE("clearing node by node proves only what is true, and bounds the horizon") {
  std::size_t proved = 0;
  for_trials_of_runs(75, [&](const Posed& posed) {
    if (posed.sought() != Sought::cycle) return;
    const RegionResult result = clear_from_the_top(posed.dynamics, posed.unread, posed.budget);
    if (result.decision != Decision::proved) return;
    proved += result.horizon_bound > posed.unread.size() ? 1U : 0U;  // the solver took part
    const bool merges =
        posed.problem.merges_count() &&
        find_merges(posed.dynamics, posed.unread, 4, posed.budget).decision == Decision::refuted;
    CHECK(posed.answer.sufficient == !merges);
    CHECK(result.horizon_bound >= posed.answer.horizon);
  });
  if (testing::all_seeds) CHECK(proved > 10);
}

TEST_CASE("the obstructions on one node are real") {
  std::size_t cycles = 0;
  for_trials_of_runs(150, [&](const Posed& posed) {
    const Region targets = those_in(posed.unread, posed.problem.targets);
    for (const Witness& witness : one_node_obstructions(posed.dynamics, targets, posed.budget)) {
      posed.check_obstruction(witness);
      cycles += witness.kind == Witness::Kind::cycle ? 1U : 0U;
    }
  });
  if (testing::all_seeds) CHECK(cycles > 50);
}

TEST_CASE("the cycles that settle from a flipped loop are real") {
  std::size_t cycles = 0;
  for_trials_of_runs(100, [&](const Posed& posed) {
    for (const Witness& cycle :
         settled_cycles(posed.dynamics, posed.sought(), posed.unread, posed.budget)) {
      posed.check_obstruction(cycle);
      cycles += cycle.nodes.size() > 1 ? 1U : 0U;
    }
  });
  if (testing::all_seeds) CHECK(cycles > 20);
}

TEST_CASE("a long ring that never rests is one obstruction of one step") {
  constexpr std::size_t length = 301;
  NetworkBuilder builder;
  for (std::size_t i = 0; i < length; ++i)
    builder.rule(numbered('c', i), numbered('c', (i + 1) % length).insert(0, i == 0 ? "!" : ""));
  const Solution solution = minimum_sensors(builder.build(), {.engine = Engine::sat});
  CHECK(solution.cost == 1);
  CHECK(solution.horizons.at(0) == length - 1);
  REQUIRE(solution.obstructions.size() == 1);
  CHECK(solution.obstructions[0].steps.size() == 1);
}

TEST_CASE("a mask decides its rule") {
  std::size_t pairs = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Program program{.inputs = 6};
    while (program.gates.size() < 7) {
      const auto operand = [&] {
        return Expr{static_cast<std::uint32_t>(random.below(2 * (7 + program.gates.size())))};
      };
      program.gates.push_back({random.below(4) == 0 ? Gate::Kind::parity : Gate::Kind::conjunction,
                               operand(), operand()});
    }
    program.result = Expr::of_gate(13);
    const std::uint64_t table = program.truth_table().at(0);
    const auto masks = masks_of(program);
    for (const Cube& mask : masks) {
      std::uint64_t rows = ~std::uint64_t{0};
      for (const int literal : mask) {
        const std::uint64_t column =
            counting_word(static_cast<std::size_t>(std::abs(literal) - 1), 0);
        rows &= literal > 0 ? column : ~column;
      }
      CHECK(rows != 0);
      CHECK(((table & rows) == 0 || (table & rows) == rows));
    }
    pairs += masks.size() / 2;
  }
  CHECK(pairs > 50);
}

TEST_CASE("each input of a wide rule gets an obstruction that names few nodes") {
  constexpr std::size_t width = 40;
  for (const std::string operation : {" & ", " | !"}) {
    NetworkBuilder builder;
    std::string wide = "x0";
    builder.rule("x0", "x0");
    for (std::size_t i = 1; i < width; ++i) {
      // Some keep their values, which makes cycles, and some forget them, which makes merges.
      builder.rule(numbered('x', i), i < width / 2 ? numbered('x', i) : "0");
      wide.append(operation).append(numbered('x', i));
    }
    const Network network = builder.rule("y", wide).build();
    const Solution solution = minimum_sensors(network, {.engine = Engine::sat});
    CHECK(solution.cost == width + 1);
    for (const Witness& witness : solution.obstructions) {
      CHECK(witness.on.size() + witness.off.size() <= 2);
      CHECK(testing::witness_holds(network, witness));
    }
  }
}

TEST_CASE("the horizon of a chain with a gate on each link needs no unrolling") {
  constexpr std::size_t length = 100;
  NetworkBuilder builder;
  builder.rule("c0", "c0");
  std::vector<std::string> read{"c0"};
  for (std::size_t i = 1; i <= length; ++i) {
    const std::string gate = read.emplace_back(numbered('g', i));
    builder.rule(gate, gate);
    builder.rule(numbered('c', i),
                 numbered('c', i - 1).append(i % 3 == 0 ? " | " : " & ").append(gate));
  }
  const Network network = builder.build();
  const Solution solution = minimum_sensors(
      network, {.engine = Engine::sat, .question = {.goal = Goal::reconstructibility}});
  CHECK(solution.sensor_sets == std::vector{network.nodes(read)});
  CHECK(solution.horizons.at(0) == length);
  CHECK(std::ranges::count(solution.stats, "sat/longest path", &Statistic::technique) == 0);
}
