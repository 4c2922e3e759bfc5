#include <algorithm>
#include <sstream>

#include <doctest/doctest.h>
#include <pbnobs/evidence.hpp>
#include <pbnobs/generate.hpp>

#include "support/oracle.hpp"
#include "support/sanitizers.hpp"
#include "support/trial.hpp"

using namespace pbnobs;
using namespace testing;

namespace {

/// Each kind of question gets seeds of its own.
template <class Make>
void run_trials(const std::vector<Question>& kinds, std::uint64_t seeds, const Make& make) {
  std::uint64_t seed = 0;
  for (const Question& kind : kinds) {
    for (const std::uint64_t last = seed + seeds_of(seeds); seed < last; ++seed) {
      const Trial trial = make(seed, kind);
      const Result result = run_trial(trial);
      if (!result.fault.empty())
        FAIL_CHECK("seed ", seed, ", ", result.fault, "\n", describe(trial));
      CHECK(result.compared);
    }
  }
}

}  // namespace

TEST_CASE("every engine and the verifier agree with the oracle") {
  run_trials(kinds_of_question(), 40, [](std::uint64_t seed, const Question& kind) {
    return random_trial(seed, kind, seed % 16 == 0 ? 6 : 5);
  });
}

TEST_CASE("fates, variants, phenotypes and spare sensors agree with the oracle") {
  run_trials(kinds_of_laboratory_question(), 12, [](std::uint64_t seed, const Question& kind) {
    return random_trial(seed, kind, takes_one_reading(kind) ? 5 : 4);
  });
}

TEST_CASE("with levels, every engine and the verifier agree with the oracle") {
  run_trials(kinds_of_question(), 12, [](std::uint64_t seed, const Question& kind) {
    return random_trial_with_levels(seed, kind, seed % 4 == 0 ? 3 : 4);
  });
  run_trials(kinds_of_laboratory_question(), 3, [](std::uint64_t seed, const Question& kind) {
    return random_trial_with_levels(seed, kind, takes_one_reading(kind) ? 4 : 3);
  });
}

TEST_CASE("with levels, the engines and the verifier agree at 7 and 8 nodes") {
  run_trials(kinds_of_question(), 1, [](std::uint64_t seed, const Question& kind) {
    for (std::uint64_t draw = seed << 16U;; ++draw) {
      Trial trial = random_trial_with_levels(draw, kind, 8);
      if (trial.recipe.nodes() < 7 || trial.recipe.rules.size() > 2) continue;
      trial.options.question.measured.set(0).set(3);
      trial.options.max_sets = 3;
      return trial;
    }
  });
}

TEST_CASE("the trials with levels have rule choices, inputs and partial ranges on such nodes") {
  int choices = 0;
  int inputs = 0;
  int partial = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Recipe recipe = random_trial_with_levels(seed, {.goal = Goal::fates}, 4).recipe;
    const Specimen specimen = specimen_of(recipe);
    CHECK(mask_of(specimen.network.inputs()) == specimen.inputs);
    const std::vector<Box> fates = fates_by_level(specimen);
    for (std::size_t node = 0; node < recipe.nodes(); ++node) {
      if (recipe.shape.top(node) == 1) continue;
      const Level span = fates[0].ranges[node].high - fates[0].ranges[node].low;
      choices += recipe.rules.back()[node].size() > 1 ? 1 : 0;
      inputs += specimen.network.inputs()[node] ? 1 : 0;
      partial += span > 0 && span < recipe.shape.top(node) ? 1 : 0;
    }
  }
  CHECK(std::min({choices, inputs, partial}) >= 10);
}

TEST_CASE("the trials of fates have cyclic fates that markers would miss") {
  int missed = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Specimen specimen = specimen_of(random_trial(seed, {.goal = Goal::fates}, 5).recipe);
    missed += oracle_minimum(specimen, {.goal = Goal::fates}) !=
                      oracle_minimum(specimen, {.goal = Goal::markers})
                  ? 1
                  : 0;
  }
  CHECK(missed >= 10);
}

TEST_CASE("the engines and the verifier agree at 10 to 16 nodes") {
  run_trials(kinds_of_question(), 4, [](std::uint64_t seed, const Question& kind) {
    // Hidden switching squares the successors of a pair.
    const std::size_t nodes = 10 + seed % (kind.switching == SwitchingView::hidden ? 3 : 7);
    // With a third of the nodes read already, even the SAT engine is quick on invertible networks.
    for (std::uint64_t draw = seed << 16U;; ++draw) {
      Trial trial = random_trial(draw, kind, nodes);
      if (trial.recipe.nodes() != nodes || trial.recipe.rules.size() > 2) continue;
      for (std::size_t node = 0; node < trial.recipe.nodes(); node += 3) {
        trial.options.question.measured.set(node);
      }
      trial.options.max_sets = 3;
      return trial;
    }
  });
}

TEST_CASE("the trials of markers have steady states to tell apart") {
  int needing = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Trial trial = random_trial(seed, {.goal = Goal::markers}, 5);
    needing +=
        oracle_check(specimen_of(trial.recipe), {}, trial.options.question).sufficient ? 0 : 1;
  }
  CHECK(needing >= 40);
}

TEST_CASE("a failing trial is shrunk to its cause") {
  const auto needs_two = [](const Trial& trial) {
    const auto sets = oracle_minimum(specimen_of(trial.recipe));
    return sets.at(0).count() >= 2;
  };
  const Trial large = random_trial(3, {}, 6);
  REQUIRE(large.recipe.nodes() > 2);
  REQUIRE(needs_two(large));
  const Trial small = shrink(large, needs_two);
  CHECK(small.recipe.nodes() == 2);
  CHECK(small.recipe.rules.size() == 1);
  CHECK(small.recipe.outputs.empty());
  CHECK(small.options.costs.units.empty());
}

TEST_CASE("a failing trial is shrunk to the levels that it needs") {
  const auto has_levels = [](const Trial& trial) {
    return specimen_of(trial.recipe).network.has_levels();
  };
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Trial small = shrink(random_trial_with_levels(seed, {}, 4), has_levels);
    CHECK(small.recipe.shape.tops == Levels{2});
  }
}

TEST_CASE("a closed witness holds only if no switching tells its states apart") {
  const auto holds = [](const char* second_rule) {
    const Network network =
        NetworkBuilder().rule("a", "a").rule("b", "b", 0.5).rule("b", second_rule, 0.5).build();
    const std::vector a{network.node("a")};
    return witness_holds(network, {.kind = Witness::Kind::closed, .nodes = a, .differing = a},
                         {.guarantee = Guarantee::possible});
  };
  CHECK(holds("!b"));
  CHECK(!holds("!b | a"));
}

TEST_CASE("targets, markers and the asymptotic guarantee are answered and verified at 600 nodes") {
  const Network network = random_network({.nodes = 600, .subnetworks = 2, .outputs = 60});
  NodeSet few(network.node_count());
  few.set(0).set(1);
  // All but a few dozen nodes are read, since a random network of this size is hard to track.
  const NodeSet most = (~NodeSet(network.node_count())) << 60;
  for (const Question& question : std::vector<Question>{
           {.measured = most, .targets = few},
           {.goal = Goal::reconstructibility, .measured = most, .targets = few},
           {.goal = Goal::reconstructibility, .switching = SwitchingView::hidden, .measured = most},
           {.goal = Goal::markers},
           {.guarantee = Guarantee::asymptotic}}) {
    const Solution solution = minimum_sensors(network, {.question = question});
    CHECK(solution.status == Status::optimal);
    for (const Witness& witness : solution.obstructions) {
      if (witness.kind != Witness::Kind::closed) CHECK(witness_holds(network, witness, question));
    }
    std::ostringstream evidence;
    write_evidence(evidence, network, {.question = question}, solution);
    CHECK(verify(network, evidence.str()).result == Verification::Result::valid);
  }
}
