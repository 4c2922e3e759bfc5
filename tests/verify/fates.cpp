// The verifier's checks of trap spaces and of sensor sets, against the definitions.
#include <algorithm>
#include <sstream>
#include <string>

#include <doctest/doctest.h>
#include <pbnobs/evidence.hpp>
#include <pbnobs/io.hpp>

#include "model/model.hpp"
#include "support/oracle.hpp"
#include "support/random.hpp"
#include "support/sanitizers.hpp"
#include "support/sets.hpp"
#include "support/trial.hpp"
#include "verify/cases.hpp"
#include "verify/fates/traps.hpp"

namespace fate_checks {
namespace {

using namespace pbnobs;
using namespace pbnobs::detail;
using namespace pbnobs::detail::audit;

Subspace subspace_of(testing::Subspace space, std::size_t nodes) {
  Subspace result(nodes);
  for (std::uint32_t node = 0; node < nodes; ++node) {
    if ((space.free >> node & 1U) == 0) result.fix({node, (space.on >> node & 1U) != 0});
  }
  return result;
}

std::vector<NodeId> nodes_in(std::uint32_t mask) { return members<NodeId>(NodeSet(32, mask)); }

struct OneNetwork {
  explicit OneNetwork(const Network& network) : member{network, {}} {}

  Budget budget;
  Cohort::Member member;
  Rulebook book{std::vector<const Cohort::Member*>{&member}, budget};
  Traps traps{book, budget};
};

/// A trial of a question of one reading, as the oracle takes it: a phenotype is a plain node.
struct Drawn {
  Drawn(std::uint64_t seed, const Question& kind) {
    const testing::Trial trial = testing::random_trial(seed, kind, 4);
    question = trial.options.question;
    specimen = testing::specimen_of(trial.recipe);
    for (std::size_t v = 0; v < trial.models.size(); ++v) {
      question.variants[v].model =
          specimen.models.emplace_back(testing::specimen_of(trial.models[v])).network;
    }
  }

  Question question;
  testing::Specimen specimen{parse_network("a, a\n")};
};

std::vector<Question> kinds_of_one_reading() {
  auto kinds = testing::kinds_of_laboratory_question();
  std::erase_if(kinds, [](const Question& kind) { return !testing::takes_one_reading(kind); });
  return kinds;
}

template <class Check>
bool passes(const Check& check) {
  try {
    check();
    return true;
  } catch (const Refuted&) {
    return false;
  }
}

}  // namespace

TEST_CASE("the verifier tells trap spaces and fates among all subspaces") {
  int cyclic = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(150); ++seed) {
    CAPTURE(seed);
    auto recipe = testing::random_recipe(seed, 5);
    if (seed % 2 == 0) testing::plant_steady_states(recipe, seed);
    const auto specimen = testing::specimen_of(recipe);
    const auto fates = testing::fates_of(specimen);
    OneNetwork one(specimen.network);
    const std::uint32_t all = (1U << specimen.nodes) - 1;
    for (std::uint32_t free = 0; free <= all; ++free) {
      for (const std::uint32_t on : testing::Subspace{0, all & ~free}.states()) {
        const testing::Subspace plain{on, free};
        const bool trap = std::ranges::all_of(plain.states(), [&](std::uint32_t x) {
          return std::ranges::all_of(specimen.next, [&](auto& f) { return plain.holds(f[x]); });
        });
        const Subspace space = subspace_of(plain, specimen.nodes);
        REQUIRE(one.traps.leak(0, space).has_value() != trap);
        if (!trap) continue;
        const bool fate = std::ranges::count(fates, plain) == 1;
        REQUIRE(one.traps.smaller(0, space).has_value() != fate);
        cyclic += fate && free != 0 ? 1 : 0;
      }
    }
  }
  if (testing::all_seeds) CHECK(cyclic > 30);
}

TEST_CASE("the verifier's proof of sufficiency agrees with the oracle on every set") {
  const Budget budget;
  const auto kinds = kinds_of_one_reading();
  std::array<int, 2> answers{};
  for (std::uint64_t seed = 0; seed < testing::seeds_of(5) * kinds.size(); ++seed) {
    CAPTURE(seed);
    const Drawn drawn(seed, kinds[seed % kinds.size()]);
    for (std::uint32_t mask = 0; mask >> drawn.specimen.nodes == 0; ++mask) {
      const NodeSet set(drawn.specimen.nodes, mask);
      const bool proved =
          passes([&] { Cases(drawn.specimen.network, drawn.question, budget).prove({set}, {0}); });
      REQUIRE(proved == testing::oracle_check(drawn.specimen, set, drawn.question).sufficient);
      ++answers[proved];
    }
  }
  if (testing::all_seeds) CHECK(std::ranges::min(answers) > 200);
}

TEST_CASE("the verifier accepts a pair of cells exactly if the oracle does") {
  const Budget budget;
  const auto kinds = kinds_of_one_reading();
  std::array<int, 2> answers{};
  for (std::uint64_t seed = 0; seed < testing::seeds_of(10) * kinds.size(); ++seed) {
    CAPTURE(seed);
    const Drawn drawn(seed, kinds[seed % kinds.size()]);
    const Question& question = drawn.question;
    const std::size_t nodes = drawn.specimen.nodes;
    Cases cases(drawn.specimen.network, question, budget);
    Random random(seed);
    for (int round = 0; round < 30; ++round) {
      const bool fates = question.goal == Goal::fates;
      Witness witness{fates ? Witness::Kind::fates : Witness::Kind::steady};
      std::array<std::uint32_t, 2> states{};
      for (const std::size_t cell : {0U, 1U}) {
        // A fate of some variant, which is sometimes another's, or spoilt in one node.
        const auto some_variant = [&] { return random.below(cases.cohort.size()); };
        const auto variant = cell == 1 && random.bit() ? witness.variant : some_variant();
        (cell == 0 ? witness.variant : witness.other_variant) = static_cast<std::uint32_t>(variant);
        const auto source = random.below(6) == 0 ? some_variant() : variant;
        const auto all = testing::fates_of(drawn.specimen.variant(source),
                                           testing::question_in(question, source).fixed);
        auto [on, free] = all[random.below(all.size())];
        if (random.below(6) == 0) (random.bit() ? on : free) ^= 1U << random.below(nodes);
        states[cell] = on | (free & static_cast<std::uint32_t>(random.word()));
        if (fates) witness.free.push_back(nodes_in(free));
      }
      witness.on = nodes_in(states[0]);
      witness.nodes = witness.differing = nodes_in(states[0] ^ states[1]);
      const bool accepted = passes([&] { cases.replay({witness}); });
      REQUIRE(accepted == testing::is_confusion(drawn.specimen, witness, question));
      ++answers[accepted];
    }
  }
  if (testing::all_seeds) CHECK(std::ranges::min(answers) > 200);
}

TEST_CASE("evidence for each of a laboratory's questions is valid, until a claim is altered") {
  const auto kinds = testing::kinds_of_laboratory_question();
  for (std::uint64_t seed = 0; seed < testing::seeds_of(4) * kinds.size(); ++seed) {
    CAPTURE(seed);
    const Drawn drawn(seed, kinds[seed % kinds.size()]);
    const Network& network = drawn.specimen.network;
    std::vector<NamedNetwork> models{{"", network}};
    for (const auto& model : drawn.specimen.models) models.push_back({"", model.network});
    const auto written = [&](const SolveOptions& options, const Solution& solution) {
      std::ostringstream out;
      write_evidence(out, network, options, solution);
      return out.str();
    };
    const SolveOptions options{.all = true, .question = drawn.question};
    Solution solution = minimum_sensors(network, options);
    const Verification checked = verify_models(models, written(options, solution));
    REQUIRE(checked.reason == "");
    CHECK(written(checked.options, checked.solution) == written(options, solution));
    if (solution.sensor_sets.empty()) {
      solution.obstructions.clear();
    } else {
      solution.sensor_sets.pop_back();
      solution.horizons.pop_back();
    }
    CHECK(verify_models(models, written(options, solution)).result ==
          Verification::Result::invalid);
  }
}

TEST_CASE("the verifier sees through a constant in disguise, even one too wide for a diagram") {
  for (const int width : {1, 501}) {
    CAPTURE(width);
    // The u oscillate, and `any | none` is true whatever they are. So a keeps its value, b is true,
    // and c is the OR of the u.
    std::string text;
    std::string any = "0";
    std::string none = "1";
    for (int i = 0; i < width; ++i) {
      const std::string u = "u" + std::to_string(i);
      text.append(u).append(", !").append(u) += '\n';
      any.append(" | ").append(u);
      none = std::string("!").append(u).append(" & ").append(none);
    }
    std::ostringstream rules;
    rules << "a, a & (" << any << ") | a & " << none << "\nb, a & (" << any << ") | !a | " << none
          << "\nc, (" << any << ") & a | (" << any << ") & !a\n";
    const Network network = parse_network(text + rules.str());
    OneNetwork one(network);
    const auto node = [&](const char* name) {
      return static_cast<std::uint32_t>(network.node(name));
    };
    CHECK(one.traps.images().exact(one.book.rules(0, node("a"))[0]) == (width == 1));
    Subspace space(network.node_count());
    space.fix({node("a"), true});
    CHECK_FALSE(one.traps.leak(0, space));
    CHECK(one.traps.smaller(0, space));
    space.fix({node("b"), true});
    CHECK_FALSE(one.traps.leak(0, space));
    CHECK_FALSE(one.traps.smaller(0, space));
    space.fix({node("c"), true});
    CHECK(one.traps.leak(0, space) == node("c"));

    const auto suffices = [&](const char* target, const std::vector<std::string>& sensors) {
      const Question question{.goal = Goal::fates, .targets = network.nodes({target})};
      return passes(
          [&] { Cases(network, question, one.budget).prove({network.nodes(sensors)}, {0}); });
    };
    CHECK(suffices("a", {"a"}));
    CHECK_FALSE(suffices("a", {"b", "c"}));
    CHECK(suffices("b", {}));
    CHECK(suffices("c", {}));
  }
}

}  // namespace fate_checks
