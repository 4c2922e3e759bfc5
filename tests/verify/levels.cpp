// Evidence for networks with levels. The other files of this folder give levels to some of their
// random networks too.
#include "model/levels.hpp"

#include <sstream>

#include <doctest/doctest.h>
#include <pbnobs/evidence.hpp>
#include <pbnobs/generate.hpp>
#include <pbnobs/io.hpp>

#include "evidence/format.hpp"
#include "support/command.hpp"
#include "support/oracle.hpp"
#include "support/sanitizers.hpp"
#include "support/sets.hpp"
#include "support/trial.hpp"
#include "verify/cases.hpp"

namespace level_evidence {

using namespace pbnobs;
using detail::Random;
using detail::audit::Cases;
using detail::audit::Refuted;
using testing::contains;

namespace {

std::string proof_of(const Network& network, const SolveOptions& options) {
  std::ostringstream text;
  write_evidence(text, network, options, minimum_sensors(network, options));
  return text.str();
}

/// Why the evidence fails once one part of it is put in the place of another, or "" if it is valid.
std::string verdict_on(const Network& network, std::string text, const std::string& from,
                       const std::string& to) {
  REQUIRE_MESSAGE(contains(text, from), text);
  try {
    return verify(network, text.replace(text.find(from), from.size(), to)).reason;
  } catch (const Error& error) {
    return error.what();
  }
}

/// Why the witness is no obstruction, or "" if it is one.
std::string fault_of(const Network& network, const Question& question, const Witness& witness) {
  const detail::Budget budget;
  try {
    Cases(network, question, budget).replay({witness});
    return "";
  } catch (const Refuted& fault) {
    return fault.what();
  }
}

bool proves(const Network& network, const Question& question, const NodeSet& sensors,
            std::optional<std::size_t> horizon) {
  const detail::Budget budget;
  try {
    Cases(network, question, budget).prove({sensors}, {horizon});
    return true;
  } catch (const Refuted&) {
    return false;
  }
}

Witness with_levels(Witness witness, Witness::Levels levels) {
  witness.levels = std::make_shared<Witness::Levels>(std::move(levels));
  return witness;
}

/// Changes one thing that the witness says of levels, to something of a sound form.
Witness altered(const Network& network, const Witness& witness, Random& random) {
  Witness::Levels levels = *witness.levels;
  const NodeId node = detail::node_id(random.below(network.node_count()));
  const auto any_level = [&] { return detail::random_level(random, network.top_level(node)); };
  const Witness::Levels::Pair pair{any_level(), any_level()};
  const std::size_t copy = random.below(2);
  const auto change = random.below(4);
  if (witness.kind == Witness::Kind::fates && change > 1) {
    levels.ranges[copy][node] = {std::min(pair[0], pair[1]), std::max(pair[0], pair[1])};
  } else if (witness.kind != Witness::Kind::cycle || change == 0) {
    levels.states[copy][node] = pair[0];
    if (random.bit()) levels.states[1 - copy][node] = pair[0];
  } else if (change == 1) {
    levels.pattern.erase(node);
  } else if (change == 2) {
    levels.pattern[node].push_back(pair);
    detail::sort_unique(levels.pattern[node]);
  } else {
    levels.pattern[node] = {pair};
  }
  return with_levels(witness, std::move(levels));
}

constexpr const char* two_thresholds = "[levels A 0..2]\nB, A >= 1\nC, A >= 2\n";
/// The level of X swings between 1 and 2 while u is on, and falls to 0 otherwise.
constexpr const char* swing = "[levels X 0..3]\nX, 2 if u & X <= 1 else 1 if u\n";

}  // namespace

TEST_CASE("a code that means no level forces no sensor") {
  const Network network = parse_network(two_thresholds);
  const NodeSet both = network.nodes({"B", "C"});
  for (const Goal goal :
       {Goal::observability, Goal::reconstructibility, Goal::markers, Goal::fates}) {
    const Question question{.goal = goal};
    const std::size_t horizon = testing::takes_one_reading(question) ? 0 : 1;
    CHECK(proves(network, question, both, horizon));
    CHECK_FALSE(proves(network, question, network.nodes({"B"}), {}));
    CHECK_FALSE(proves(network, question, network.nodes({"C"}), {}));
    const std::string text =
        proof_of(network, {.question = question, .forbidden = network.nodes({"A"})});
    CHECK(contains(text, R"("version":4)"));
    const Verification checked = verify(network, text);
    CHECK(checked.reason == "");
    CHECK(checked.solution.sensor_sets == std::vector{both});
  }
}

TEST_CASE("with levels, the verifier proves just the sets that the oracle does") {
  auto kinds = testing::kinds_of_laboratory_question();
  int sufficient = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(10) * kinds.size(); ++seed) {
    CAPTURE(seed);
    const auto trial = testing::random_trial_with_levels(seed, kinds[seed % kinds.size()], 4);
    if (trial.phenotype) continue;
    auto specimen = testing::specimen_of(trial.recipe);
    Question question = trial.options.question;
    for (std::size_t v = 0; v < trial.models.size(); ++v) {
      question.variants[v].model =
          specimen.models.emplace_back(testing::specimen_of(trial.models[v])).network;
    }
    const NodeSet sensors = trial.sensors | NodeSet(specimen.nodes, Random(seed).word());
    const auto truth = testing::oracle_check(specimen, sensors, question);
    // To refute a claim with no horizon takes a deep search, which other tests cover.
    const bool timed = !truth.sufficient && question.guarantee == Guarantee::finite_time;
    CHECK(proves(specimen.network, question, sensors, timed ? 3 : truth.horizon) ==
          truth.sufficient);
    sufficient += truth.sufficient ? 1 : 0;
  }
  if (testing::all_seeds) CHECK((sufficient > 100 && sufficient < 400));
}

TEST_CASE("an obstruction with altered levels verifies exactly if it still is one") {
  auto kinds = testing::kinds_of_question();
  kinds.insert(kinds.end(), 4, {.goal = Goal::fates});
  std::array<int, 2> verdicts{};
  for (std::uint64_t seed = 0; seed < testing::seeds_of(10) * kinds.size(); ++seed) {
    CAPTURE(seed);
    auto trial = testing::random_trial_with_levels(seed, kinds[seed % kinds.size()], 3);
    const auto specimen = testing::specimen_of(trial.recipe);
    const Network& network = specimen.network;
    Question& question = trial.options.question;
    question.measured.reset();
    if (seed % 2 == 0 && question.guarantee != Guarantee::possible)
      trial.options.engine = Engine::sat;
    const auto witnesses = minimum_sensors(network, trial.options).obstructions;
    Random random(seed);
    for (int change = 0; change < 10 && !witnesses.empty(); ++change) {
      const Witness witness = altered(network, witnesses[random.below(witnesses.size())], random);
      const std::string fault = fault_of(network, question, witness);
      CAPTURE(fault);
      CAPTURE(witness_json(network, witness));
      const bool holds = question.goal == Goal::fates
                             ? testing::is_confusion(specimen, witness, question)
                             : testing::witness_holds(network, witness, question);
      // The oracle wants no needless node in a pair of fates, and takes any number of laps.
      if (question.goal != Goal::fates && witness.laps == 1) CHECK(fault.empty() == holds);
      if (holds && witness.laps == 1) CHECK(fault.empty());
      ++verdicts[fault.empty() ? 1 : 0];
      if (!fault.empty()) continue;
      const NodeSet others = ~detail::set_of(specimen.nodes, witness.nodes);
      CHECK_FALSE(testing::oracle_check(specimen, others, question).sufficient);
    }
  }
  if (testing::all_seeds) CHECK(std::min(verdicts[0], verdicts[1]) > 200);
}

TEST_CASE("a pattern of levels need not fix which node differs, and a merge may take its time") {
  // One of the two nodes differs at each step, and the last node follows no pattern.
  const Network network =
      parse_network("[levels a 0..2, z 0..5]\na, 2 if b else 1\nb, a = 2\nz, a\n");
  const NodeId a = network.node("a");
  const NodeId b = network.node("b");
  const NodeId z = network.node("z");
  Witness::Levels levels{.states = {{{{a, 1}}, {{a, 2}}}},
                         .pattern = {{a, {{1, 1}, {1, 2}}}, {b, {{0, 0}, {0, 1}}}}};
  const Witness cycle{.kind = Witness::Kind::cycle, .nodes = {a, b, z}, .steps = {{}}};
  CHECK(contains(fault_of(network, {}, with_levels(cycle, levels)), "'z' is not sure to fit"));
  for (Level one = 0; one <= 5; ++one) {
    for (Level other = 0; other <= 5; ++other) levels.pattern[z].push_back({one, other});
  }
  CHECK(fault_of(network, {}, with_levels(cycle, levels)) == "");
  CHECK(contains(fault_of(network, {.goal = Goal::reconstructibility}, with_levels(cycle, levels)),
                 "the targets can agree"));

  const Witness::Levels apart{.states = {{{{a, 1}, {z, 4}}, {{a, 1}, {z, 1}}}}};
  CHECK(fault_of(network, {}, with_levels({.nodes = {z}, .steps = {{}, {}, {}}}, apart)) == "");
  CHECK(contains(fault_of(network, {}, with_levels({.nodes = {z}, .steps = {{}, {}}}, apart)),
                 "'z' differs"));
}

TEST_CASE("a witness with levels of an unsound form is refuted") {
  const Network network = parse_network(swing);
  const NodeId x = network.node("X");
  const NodeId u = network.node("u");
  const Witness cycle{.kind = Witness::Kind::cycle, .nodes = {x}, .steps = {{}, {}}};
  const Witness::Levels sound{.states = {{{{x, 1}, {u, 1}}, {{x, 2}, {u, 1}}}},
                              .pattern = {{x, {{1, 2}}}, {u, {{1, 1}}}}};
  const auto fault = [&](const auto& alter, const Question& question = {}) {
    Witness witness = cycle;
    Witness::Levels levels = sound;
    alter(witness, levels);
    return fault_of(network, question, with_levels(witness, levels));
  };
  CHECK(fault([](auto&, auto&) {}) == "");
  CHECK(fault([](auto& w, auto&) { w.steps.pop_back(), w.laps = 2; }) == "");
  CHECK(contains(fault([](auto& w, auto&) { w.steps.pop_back(), w.laps = 3; }), "lap"));
  CHECK(contains(fault([&](auto& w, auto& l) { w.laps = 2, l.pattern.erase(u); }), "every node"));
  CHECK(contains(fault_of(network, {}, cycle), "must give levels"));
  CHECK(contains(fault([&](auto&, auto& l) { l.states[1][x] = 4; }), "'X' has no level 4"));
  CHECK(contains(fault([&](auto&, auto& l) { l.states[0][NodeId{7}] = 0; }), "lacks"));
  CHECK(contains(fault([&](auto&, auto& l) { l.pattern[u].push_back({2, 2}); }), "no level 2"));
  CHECK(contains(fault([&](auto&, auto& l) { l.pattern[u].clear(); }), "no pair"));
  CHECK(contains(fault([&](auto&, auto& l) { l.ranges[0][x] = {1, 2}; }), "only fates"));
  CHECK(contains(fault([&](auto&, auto& l) { l.inputs.resize(3); }), "steps that it lacks"));
  CHECK(contains(fault([&](auto& w, auto&) { w.on = {u}; }), "beside its levels"));

  const Question held{.fixed_levels = {{u, 1}}};
  CHECK(fault([&](auto&, auto& l) { l.pattern.erase(u); }, held) == "");
  CHECK(contains(fault([&](auto&, auto& l) { l.pattern[u].push_back({0, 0}); }, held), "fixed"));
  CHECK(contains(fault([](auto&, auto&) {}, {.fixed_levels = {{u, 0}}}), "fixed"));
  const Question known{.inputs = Inputs::known};
  CHECK(fault([&](auto&, auto& l) { l.inputs.assign(2, {{u, 1}}); }, known) == "");
  CHECK(fault([&](auto&, auto& l) { l.inputs.assign(1, {{u, 1}}); }, known) != "");
}

TEST_CASE("a range in evidence must be a fate's, and a level one that its node has") {
  const Network network = parse_network(swing);
  const std::string text = proof_of(network, {.question = {.goal = Goal::fates}});
  const auto verdict = [&](const std::string& from, const std::string& to) {
    return verdict_on(network, text, from, to);
  };
  CHECK(verdict("1..2", "1..2") == "");
  CHECK(contains(verdict("1..2", "*"), "is not minimal"));
  CHECK(contains(verdict("1..2", "1..3"), "narrows 'X'"));
  CHECK(contains(verdict(R"({"X":"1..2"})", "{}"), "no trap space"));
  CHECK(contains(verdict("1..2", "3"), "outside its range"));
  CHECK(contains(verdict("1..2", "1..4"), "0 to 3, and not 4"));
  for (const char* range : {"2..1", "1..", "", "1..99", "1...2", "-1..2"})
    CHECK(contains(verdict("1..2", range), "must be a range of levels"));
  CHECK(contains(verdict(R"("u":1)", R"("u":2)"), "0 and 1, and not 2"));
  CHECK(contains(verdict(R"("u":1)", R"("u":4294967297)"), "and not 4294967297"));
  CHECK(contains(verdict(R"("u":1)", R"("u":-1)"), "must be a whole number"));
  CHECK(contains(verdict(R"("start":[)", R"("start":[{},)"), "a list of two items"));
  CHECK(contains(verdict(R"("fixed":{})", R"("fixed":{"X":4})"), "and not 4"));
  CHECK(contains(verdict(R"("version":4)", R"("version":3)"), "exactly if its model has levels"));
}

TEST_CASE("a Boolean network keeps its versions, however its nodes are fixed") {
  const Network network = parse_network("a, a\nb, a & b\n");
  const NodeId a = network.node("a");
  const std::string text = proof_of(network, {.question = {.fixed_levels = {{a, 1}}}});
  CHECK(text == proof_of(network, {.question = {.fixed = {{a, true}}}}));
  CHECK(verify(network, text).options.question.fixed == FixedValues{{a, true}});
  CHECK(contains(verdict_on(network, text, R"("version":2)", R"("version":4)"), "not evidence"));
}

TEST_CASE("a fingerprint goes by tops and target levels, and not by wording") {
  const auto print = [](const std::string& text) {
    return detail::fingerprint(parse_network(text).model());
  };
  const std::string plain = print("[levels A 0..2, B 0..2]\nB, A\nA, A\n");
  CHECK(plain == print("[levels B 0..2, A 0..2]\nA, A\nB, 1 if A = 1 else 2 if A > 0\n"));
  CHECK(plain != print("[levels A 0..2, B 0..2]\nB, 2 if A\n"));
  CHECK(plain != print("[levels A 0..2, B 0..2]\nB, 1 if A\n"));
  CHECK(plain != print("[levels A 0..2, B 0..3]\nB, A\n"));
  CHECK(plain != print("[levels A 0..3, B 0..2]\nB, A\n"));
}

TEST_CASE("evidence with levels is verified at 300 nodes with a choice of rules") {
  const Network network =
      random_network({.nodes = 300, .rules_per_node = 2, .outputs = 30, .top_level = 3});
  for (const Question& question :
       std::vector<Question>{{}, {.guarantee = Guarantee::asymptotic}, {.goal = Goal::markers}}) {
    CHECK(verify(network, proof_of(network, {.question = question})).reason == "");
  }
}

}  // namespace level_evidence
