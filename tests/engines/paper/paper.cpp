#include <algorithm>
#include <map>
#include <set>

#include <doctest/doctest.h>
#include <pbnobs/error.hpp>
#include <pbnobs/generate.hpp>
#include <pbnobs/io.hpp>
#include <pbnobs/paper.hpp>
#include <pbnobs/solve.hpp>

#include "engines/engines.hpp"
#include "support/command.hpp"
#include "support/oracle.hpp"
#include "support/random.hpp"
#include "support/sanitizers.hpp"
#include "support/sets.hpp"

using namespace pbnobs;

namespace {

using Numbers = std::vector<std::size_t>;

Numbers numbers(const PairSet& pairs) {
  Numbers result;
  for (const PairIndex pair : list_of(pairs)) result.push_back(delta_number(pair));
  return result;
}

/// Algorithm 1 as printed, for the pairs of `among`.
std::vector<PairList> naive_layers(const PairSystem& system, PairSet target, const PairSet& among) {
  for (std::vector<PairList> layers;;) {
    PairList layer;
    for (const PairIndex pair : list_of(among - target)) {
      const auto column = system.column(pair);
      const auto inside = [&](const auto& e) { return target[index(system.fold(e.first))]; };
      if (std::all_of(column.begin(), column.end(), inside)) layer.push_back(pair);
    }
    if (layer.empty()) return layers;
    for (const PairIndex pair : layer) target.set(index(pair));
    layers.push_back(layer);
  }
}

/// Algorithm 2 as printed: the minimal subsets that all other pairs surely reach, or leave for.
std::set<PairList> naive_cuts(const PairSystem& system, const PairSet& pairs) {
  const PairList all = list_of(pairs);
  std::vector<std::uint32_t> minimal;
  std::set<PairList> cuts;
  for (std::uint32_t mask = 0; mask >> all.size() == 0; ++mask) {
    if (std::any_of(minimal.begin(), minimal.end(), [&](auto m) { return (m & ~mask) == 0; })) {
      continue;
    }
    PairList cut;
    for (const auto i : detail::members(PairSet(all.size(), mask))) cut.push_back(all[i]);
    std::size_t done = cut.size();
    for (const auto& layer :
         naive_layers(system, ~pairs | detail::set_of(pairs.size(), cut), pairs)) {
      done += layer.size();
    }
    if (done < all.size()) continue;
    minimal.push_back(mask);
    cuts.insert(cut);
  }
  return cuts;
}

NodeSet some_nodes(std::size_t size, detail::Random& random) {
  return NodeSet(size, random.word() & random.word());
}

/// The chance that the pair is still confused after `steps` steps, over all switching words.
double confusion(const testing::Specimen& specimen, std::uint32_t read, Goal goal, std::uint32_t x,
                 std::uint32_t y, std::size_t steps) {
  if (((x ^ y) & read) != 0 || specimen.output[x] != specimen.output[y]) return 0;
  if (steps == 0) return goal == Goal::observability || x != y ? 1 : 0;
  double sum = 0;
  for (std::size_t v = 0; v < specimen.next.size(); ++v) {
    const auto& next = specimen.next[v];
    sum += specimen.probability[v] * confusion(specimen, read, goal, next[x], next[y], steps - 1);
  }
  return sum;
}

}  // namespace

TEST_CASE("the paper's example has the paper's sets, corrected") {
  const Network network = read_network(PBNOBS_SOURCE_DIR "/examples/apoptosis.pbn");
  const Explanation steps = explain(network);
  CHECK(numbers(steps.classes.diagonal) == Numbers{1, 10, 19, 28, 37, 46, 55, 64});
  CHECK(numbers(steps.classes.look_alike) == Numbers{4, 5, 7, 11, 14, 16, 22, 24, 29, 31, 39, 48});
  CHECK(numbers(steps.classes.told_apart) ==
        Numbers{2, 3, 6, 8, 12, 13, 15, 20, 21, 23, 30, 32, 38, 40, 47, 56});
  CHECK(steps.distinguishable.pairs.none());
  CHECK(numbers(steps.merging) == Numbers{5, 14, 24, 31});
  CHECK(numbers(steps.fixed) == Numbers{4, 5, 29});
  CHECK(steps.remaining.none());
  CHECK(steps.invariant_cuts->members(5) == std::vector<PairList>{{}});
  CHECK(network.names(truth_matrix(steps.system, {PairIndex{30}})[0]) ==
        std::vector<std::string>{"x1", "x3"});
  REQUIRE(steps.schemes.size() == 2);
  CHECK(steps.schemes[0].sensors == network.nodes({"x1", "x2"}));
  CHECK(steps.schemes[1].sensors == network.nodes({"x1", "x3"}));

  const std::map<std::uint32_t, std::map<std::size_t, double>> table{
      {4, {{4, .07}, {20, .63}, {36, .03}, {52, .27}}},
      {5, {{5, .07}, {23, .63}, {37, .03}, {55, .27}}},
      {7, {{8, .07}, {24, .63}, {36, .03}, {52, .27}}},
      {11, {{4, .07}, {20, .63}, {36, .03}, {52, .27}}},
      {14, {{5, .07}, {21, .63}, {37, .03}, {53, .27}}},
      {16, {{8, .07}, {22, .63}, {36, .03}, {50, .27}}},
      {22, {{29, 1}}},
      {24, {{26, .27}, {28, .03}, {30, .63}, {32, .07}}},
      {29, {{29, .1}, {31, .9}}},
      {31, {{28, .3}, {32, .7}}},
      {39, {{36, .03}, {40, .07}, {52, .27}, {56, .63}}},
      {48, {{34, .27}, {36, .03}, {38, .63}, {40, .07}}}};
  const StochasticMatrix q = pair_matrix(algebraic_form(network));
  for (const auto& expected : table) {
    const auto column = steps.system.column(PairIndex{expected.first - 1});
    CHECK(column.size() == expected.second.size());
    for (const auto& entry : column) {
      CHECK(entry.second == doctest::Approx(expected.second.at(delta_number(entry.first))));
      CHECK(entry.second == doctest::Approx(q.at(index(entry.first), expected.first - 1)));
    }
  }
}

TEST_CASE("the fixed points agree with the printed algorithm") {
  for (std::uint64_t seed = 0; seed < testing::seeds_of(60); ++seed) {
    CAPTURE(seed);
    const PairSystem system(testing::random_specimen(seed, seed % 15 == 0 ? 7 : 5).network);
    const PairClasses classes = classify_pairs(system);
    const PairSet all = classes.diagonal | classes.look_alike | classes.told_apart;
    detail::Random random(seed);
    PairSet target(all.size());
    for (const PairIndex pair : list_of(all)) target[index(pair)] = random.below(2 + seed % 5) == 0;
    const Reach reach = reach_surely(system, target, {.threads = 1 + unsigned(seed % 2)});
    CHECK(reach.layers == naive_layers(system, target, all));
    PairSet united(all.size());
    for (const PairList& layer : reach.layers) united |= detail::set_of(all.size(), layer);
    CHECK(reach.pairs == united);

    PairSet invariant = all - target;
    for (PairSet before; before != invariant;) {
      for (const PairIndex pair : list_of(before = invariant)) {
        for (const auto& entry : system.column(pair)) {
          if (!before[index(system.fold(entry.first))]) invariant.reset(index(pair));
        }
      }
    }
    CHECK(maximum_invariant_set(system, all - target) == invariant);
  }
}

TEST_CASE("a counter that is read once a lap has a thin layer for each step") {
  std::vector<std::uint32_t> next(128), output(128);
  for (std::uint32_t x = 0; x < 128; ++x) next[x] = (x + 1) % 128;
  output[0] = 1;
  const Explanation steps = explain(from_matrices({{{128, next}}, {2, output}}));
  REQUIRE(steps.distinguishable.layers.size() == 126);
  for (std::size_t k = 0; k < 126; ++k) CHECK(steps.distinguishable.layers[k].size() == 126 - k);
  CHECK(steps.schemes.at(0).sensors.none());
}

TEST_CASE("the families are those that trying every subset gives, and lead to the optima") {
  int compared = 0;
  int through_step_3 = 0;
  int through_step_4 = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(400); ++seed) {
    CAPTURE(seed);
    const auto specimen = testing::random_specimen(seed, 3);
    const Explanation steps = explain(specimen.network);
    REQUIRE(steps.limit.empty());
    std::vector<NodeSet> sets;
    for (const Scheme& scheme : steps.schemes) {
      sets.push_back(scheme.sensors);
      for (const NodeSet& column : truth_matrix(steps.system, scheme.theta)) {
        CHECK(column.intersects(scheme.sensors));
      }
    }
    CHECK(sets == testing::oracle_minimum(specimen));
    through_step_3 += steps.invariant.any() ? 1 : 0;
    through_step_4 += steps.residue.any() ? 1 : 0;
    for (const PairSet& pairs : {steps.invariant, steps.residue}) {
      if (pairs.none() || pairs.count() > 9) continue;
      const auto members = minimal_cuts(steps.system, pairs).members(1000);
      const auto expected = naive_cuts(steps.system, pairs);
      CHECK(members.size() == expected.size());
      CHECK(std::set(members.begin(), members.end()) == expected);
      ++compared;
    }
  }
  if (testing::all_seeds) {
    CHECK(compared >= 50);
    CHECK(through_step_3 >= 30);
    CHECK(through_step_4 >= 30);
  }
}

TEST_CASE("the enumeration finds the oracle's optima, with costs and barred nodes too") {
  const detail::Budget budget;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(500); ++seed) {
    CAPTURE(seed);
    const auto specimen = testing::random_specimen(seed);
    const std::size_t n = specimen.nodes;
    detail::Random random(seed);
    const NodeSet measured = seed % 5 == 0 ? some_nodes(n, random) : NodeSet(n);
    const NodeSet forbidden = seed % 4 == 0 ? some_nodes(n, random) : NodeSet(n);
    std::vector<Cost> costs(n, 1);
    for (Cost& cost : costs) cost += seed % 3 == 0 ? static_cast<Cost>(random.below(3)) : 0;
    const detail::Problem problem(specimen.network, {.measured = measured});
    CHECK(detail::enumerate_engine.make(problem, budget)->optima(~forbidden, costs, 1000) ==
          testing::oracle_minimum(specimen, {.measured = measured}, forbidden, costs));
  }
}

TEST_CASE("the enumerate engine decides sets as the oracle does, and shows why they fail") {
  const detail::Budget budget;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(200); ++seed) {
    CAPTURE(seed);
    const auto specimen = testing::random_specimen(seed);
    detail::Random random(seed);
    const NodeSet sensors(specimen.nodes, random.word());
    const detail::Problem problem(specimen.network, {});
    const auto engine = detail::enumerate_engine.make(problem, budget);
    auto witnesses = engine->forced_nodes(sensors);
    const auto findings = engine->examine(sensors, 0);
    const auto expected = testing::oracle_check(specimen, sensors);
    REQUIRE(findings.decision ==
            (expected.sufficient ? detail::Decision::proved : detail::Decision::refuted));
    CHECK(findings.obstructions.empty() == expected.sufficient);
    if (expected.sufficient) CHECK(engine->horizon(sensors) == expected.horizon);
    const NodeSet padded = sensors | findings.completion.value_or(sensors);
    CHECK(testing::oracle_check(specimen, padded).sufficient);
    witnesses.insert(witnesses.end(), findings.obstructions.begin(), findings.obstructions.end());
    for (const Witness& witness : witnesses) {
      CHECK(testing::witness_holds(specimen.network, witness));
      CHECK_FALSE(sensors.intersects(detail::set_of(specimen.nodes, witness.nodes)));
    }
  }
}

TEST_CASE("what is too large is refused, naming the engine to use") {
  const auto steps = explain(random_network({.nodes = 9, .subnetworks = 2, .invertible = true}));
  CHECK(testing::contains(steps.limit, "bitset"));
  CHECK(steps.remaining.any());
  CHECK(steps.schemes.empty());
  CHECK_THROWS_AS((void)explain(random_network({.nodes = 40})), TooLarge);
  CHECK_THROWS_AS(PairSystem(random_network({.nodes = 15}), {}, {.memory = 1U << 30U}), TooLarge);
}

TEST_CASE("sets of the wrong size, and pairs that are not folded, are refused") {
  const PairSystem system(parse_network("a, b\nb, a\n"));
  CHECK_THROWS_AS((void)reach_surely(system, PairSet(15)), Error);
  CHECK_THROWS_AS((void)system.column(PairIndex{16}), Error);
  for (std::uint32_t z = 0; z < 16; ++z) {
    const PairSet one = PairSet(16).set(z);
    if (z / 4 > z % 4) {
      CHECK_THROWS_AS((void)fixed_pairs(system, one), Error);
    } else {
      CHECK(merging_pairs(system, one).any() == (z / 4 == z % 4));
    }
  }
}

TEST_CASE("detection probabilities are the sums over all switching words") {
  for (std::uint64_t seed = 0; seed < testing::seeds_of(150); ++seed) {
    CAPTURE(seed);
    const auto specimen = testing::random_specimen(seed, 4);
    detail::Random random(seed);
    const NodeSet sensors = some_nodes(specimen.nodes, random);
    const Question question{.goal = seed % 2 == 0 ? Goal::observability : Goal::reconstructibility,
                            .measured = some_nodes(specimen.nodes, random)};
    const auto read = static_cast<std::uint32_t>((sensors | question.measured).to_ulong());
    const std::size_t steps = specimen.next.size() > 4 ? 2 : 4;
    const auto found = detection_probabilities(specimen.network, sensors, steps, question);
    REQUIRE(found.size() == steps + 1);
    for (std::size_t t = 0; t <= steps; ++t) {
      double worst = 0;
      for (std::uint32_t y = 0; y < specimen.output.size(); ++y) {
        for (std::uint32_t x = 0; x < y; ++x) {
          worst = std::max(worst, confusion(specimen, read, question.goal, x, y, t));
        }
      }
      CHECK(found[t] == doctest::Approx(1 - worst));
      CHECK((found[t] == 1) == (worst == 0));
    }
  }
}

TEST_CASE("detection probabilities store the look-alike pairs alone") {
  // x0 shows in x1 with probability 1/4 at each step.
  std::string text = "x0, x0\nx1, x0, 0.25\nx1, 0, 0.75\n";
  for (int i = 2; i < 18; ++i) text += 'x' + std::to_string(i) + ", x1\n";
  const Network network = parse_network(text);
  CHECK(detection_probabilities(network, ~network.nodes({"x0"}), 2) ==
        std::vector{0.0, 0.25, 0.4375});
  CHECK_THROWS_AS((void)detection_probabilities(network, {}, 2, {}, {.memory = 1U << 31U}),
                  TooLarge);
  CHECK_THROWS_AS((void)detection_probabilities(network, {}, 2, {.inputs = Inputs::known}), Error);
  CHECK_THROWS_AS(
      (void)detection_probabilities(network, {}, 2, {.switching = SwitchingView::hidden}), Error);
}
