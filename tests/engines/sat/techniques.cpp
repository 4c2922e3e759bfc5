// The parts of the SAT engine that small networks seldom reach, against the naive oracle.

#include <doctest/doctest.h>

#include "engines/engines.hpp"
#include "engines/sat/rules/dynamics.hpp"
#include "engines/sat/simulate/closing.hpp"
#include "engines/sat/simulate/sampler.hpp"
#include "search/search.hpp"
#include "support/oracle.hpp"
#include "support/sanitizers.hpp"
#include "support/sets.hpp"
#include "support/trial.hpp"

using namespace pbnobs;
using namespace pbnobs::detail;

TEST_CASE("the sampler finds real cycles, and none where the sensors suffice") {
  const Budget budget;
  const Question question{.goal = Goal::reconstructibility};
  std::size_t present = 0;
  std::size_t found = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(100); ++seed) {
    CAPTURE(seed);
    const testing::Specimen specimen = testing::random_specimen(seed, 7);
    const NodeSet read(specimen.nodes, mix(seed) & mix(seed + 1000));
    const Problem problem(specimen.network, question);
    const Dynamics dynamics(problem, budget);
    const Region unread = members(~read);
    if (unread.empty()) continue;
    Sampler sampler(dynamics, dynamics.cone(unread), budget, seed);
    std::optional<Witness> cycle;
    for (int tries = 0; tries < 10 && !cycle; ++tries) {
      const auto pair = sampler.sample(unread, {});
      if (!pair) continue;
      CHECK(without(pair->ever_differing(), unread).empty());
      cycle = close_loop(dynamics, Sought::cycle, unread, *pair, 1024, budget);
    }
    const bool sufficient = testing::oracle_check(specimen, read, question).sufficient;
    present += sufficient ? 0 : 1;
    if (!cycle) continue;
    ++found;
    CHECK(!sufficient);
    CHECK(testing::witness_holds(specimen.network, *cycle, question));
    CHECK(!set_of(specimen.nodes, cycle->nodes).intersects(read));
  }
  if (testing::all_seeds) {
    CHECK(present > 30);
    CHECK(found > present / 2);
  }
}

TEST_CASE("the first answer, and any sensors with their completion, are sufficient") {
  const Budget budget;
  auto kinds = testing::kinds_of_question();
  std::erase_if(kinds, [](const Question& kind) { return kind.goal != Goal::reconstructibility; });
  int answers = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(100) * kinds.size(); ++seed) {
    CAPTURE(seed);
    const auto trial = testing::random_trial(seed, kinds[seed % kinds.size()], 6);
    const auto specimen = testing::specimen_of(trial.recipe);
    const Problem problem(specimen.network, trial.options.question, trial.options.forbidden);
    const auto suffice = [&](const NodeSet& sensors) {
      return testing::oracle_check(specimen, sensors, trial.options.question).sufficient;
    };
    const auto engine = sat_engine.make(problem, budget);
    NodeSet sensors = trial.sensors | problem.given;
    for (const Witness& forced : engine->forced_nodes(problem.given))
      sensors.set(index(forced.nodes.at(0)));
    if (const auto answer = engine->first_answer(problem.given)) {
      ++answers;
      CHECK(answer->is_subset_of(problem.allowed));
      CHECK(suffice(*answer));
    }
    const Findings findings = engine->examine(sensors, 0);
    CHECK(suffice(findings.decision == Decision::proved ? sensors
                                                        : sensors | findings.completion.value()));
  }
  if (testing::all_seeds) CHECK(answers > 400);
}

TEST_CASE("the proof of sufficiency bounds the horizon") {
  const Budget budget;
  std::size_t bounded = 0;
  std::size_t tight = 0;
  for (const Question& kind : testing::kinds_of_question()) {
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
      const testing::Trial trial = testing::random_trial(seed, kind, 5);
      const testing::Specimen specimen = testing::specimen_of(trial.recipe);
      const Problem problem(specimen.network, trial.options.question);
      if (kind.guarantee != Guarantee::finite_time || kind.goal == Goal::markers) break;
      INFO(testing::describe(trial));
      const auto engine = sat_engine.make(problem, budget);
      const NodeSet read = trial.sensors | problem.given;
      if (decide(*engine, read).decision != Decision::proved) continue;
      const auto bound = engine->horizon_bound(read);
      if (!bound) continue;
      const auto horizon =
          testing::oracle_check(specimen, trial.sensors, trial.options.question).horizon;
      CHECK(bound >= horizon);
      ++bounded;
      tight += bound == horizon && horizon > 0U ? 1U : 0U;
    }
  }
  CHECK(bounded > 100);
  CHECK(tight > 5);
}
