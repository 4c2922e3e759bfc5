#include <sstream>

#include <doctest/doctest.h>
#include <pbnobs/error.hpp>
#include <pbnobs/evidence.hpp>
#include <pbnobs/generate.hpp>
#include <pbnobs/io.hpp>

#include "support/command.hpp"
#include "support/oracle.hpp"
#include "support/random.hpp"
#include "support/sanitizers.hpp"
#include "support/sets.hpp"
#include "support/trial.hpp"

using namespace pbnobs;
using Result = Verification::Result;

namespace {

std::string evidence(const Network& network, const SolveOptions& options,
                     const Solution& solution) {
  std::ostringstream text;
  write_evidence(text, network, options, solution);
  return text.str();
}

std::string evidence(const Network& network, const SolveOptions& options = {}) {
  return evidence(network, options, minimum_sensors(network, options));
}

SolveOptions varied(SolveOptions options, std::uint64_t seed) {
  detail::Random random(seed);
  options.all = random.bit();
  options.engine = options.question.guarantee == Guarantee::possible || random.bit()
                       ? Engine::bitset
                       : Engine::sat;
  if (!options.costs.units.empty()) options.costs.decimals = 1;
  return options;
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  REQUIRE(testing::contains(text, from));
  return text.replace(text.find(from), from.size(), to);
}

Network apoptosis() { return read_network(PBNOBS_SOURCE_DIR "/examples/apoptosis.pbn"); }

}  // namespace

TEST_CASE("evidence for every question is valid, and no longer once a claim is altered") {
  int infeasible = 0;
  const auto kinds = testing::kinds_of_question();
  for (std::uint64_t seed = 0; seed < testing::seeds_of(36) * kinds.size(); ++seed) {
    CAPTURE(seed);
    const Question& kind = kinds[seed % kinds.size()];
    const auto trial = seed / kinds.size() % 6 == 5
                           ? testing::random_trial_with_levels(seed, kind, 4)
                           : testing::random_trial(seed, kind, 5);
    const Network network = testing::specimen_of(trial.recipe).network;
    const SolveOptions options = varied(trial.options, seed);
    const Solution solution = minimum_sensors(network, options);
    const std::string text = evidence(network, options, solution);
    const Verification checked = verify(network, text);
    REQUIRE(checked.reason == "");
    CHECK(checked.result == Result::valid);
    CHECK(evidence(network, checked.options, checked.solution) == text);

    const auto refuted = [&](const auto& alter) {
      Solution altered = solution;
      alter(altered);
      return verify(network, evidence(network, options, altered)).result == Result::invalid;
    };
    CHECK(refuted([](Solution& s) { s.forced.flip(0); }));
    CHECK(refuted([](Solution& s) { ++s.lower_bound; }));
    if (!solution.obstructions.empty()) {
      CHECK(refuted([](Solution& s) { s.obstructions.clear(), s.forced.reset(); }));
    }
    if (solution.status == Status::infeasible) {
      ++infeasible;
      continue;
    }
    CHECK(refuted([](Solution& s) { s.horizons[0] = s.horizons[0].value_or(0) + 1; }));
    if (solution.horizons[0] > 0U) CHECK(refuted([](Solution& s) { --*s.horizons[0]; }));
    if (solution.sensor_sets.size() > 1) {
      CHECK(refuted([](Solution& s) { s.sensor_sets.pop_back(), s.horizons.pop_back(); }));
      CHECK(refuted([](Solution& s) { s.sensor_sets[0] = s.sensor_sets[1]; }));
    }
    // No sensors, and no obstruction to give that away.
    const auto nothing = [](Solution& s) {
      s = {.status = Status::optimal, .sensor_sets = {{}}, .horizons = {std::nullopt}};
    };
    CHECK(refuted(nothing) == (solution.cost > 0));
    CHECK_FALSE(refuted([](Solution& s) {
      s.status = Status::limit;
      s.complete = false;
      s.lower_bound /= 2;
      s.horizons[0].reset();
    }));
  }
  if (testing::all_seeds) CHECK(infeasible >= 10);
}

TEST_CASE("an altered obstruction verifies only if it still is one") {
  const auto kinds = testing::kinds_of_question();
  int refuted = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(40) * kinds.size(); ++seed) {
    CAPTURE(seed);
    const auto trial = testing::random_trial(seed, kinds[seed % kinds.size()], 4);
    const Network network = testing::specimen_of(trial.recipe).network;
    const SolveOptions options = varied(trial.options, seed);
    const Solution solution = minimum_sensors(network, options);
    detail::Random random(seed);
    const auto toggle = [&](std::vector<NodeId>& nodes) {
      nodes = detail::members<NodeId>(
          detail::set_of(network.node_count(), nodes).flip(random.below(network.node_count())));
    };
    for (int change = 0; change < 8 && !solution.obstructions.empty(); ++change) {
      Witness witness = solution.obstructions[random.below(solution.obstructions.size())];
      if (change == 0) toggle(witness.stem ? witness.stem->on : witness.on);
      if (change == 1) toggle(witness.stem ? witness.stem->differing : witness.differing);
      if (change == 2) toggle(witness.nodes);
      if (change == 3) witness.stem.reset();
      if (change == 4 && !witness.tail.empty()) witness.tail.pop_back();
      if (change == 5 && witness.stem) witness.stem->steps.pop_back();
      if (change == 6 && witness.steps.size() > 1) witness.steps.pop_back();
      if (change == 7) witness.kind = Witness::Kind::steady, witness.steps.clear();
      Solution claim{.forced = NodeSet(network.node_count()), .obstructions = {witness}};
      const NodeSet choices =
          detail::set_of(network.node_count(), witness.nodes) - options.forbidden;
      if (choices.count() == 1) claim.forced = choices;
      const bool valid = verify(network, evidence(network, options, claim)).result == Result::valid;
      refuted += valid ? 0 : 1;
      if (valid && change != 7) CHECK(testing::witness_holds(network, witness, options.question));
      if (valid && change == 7) CHECK(options.question.goal == Goal::markers);
    }
  }
  if (testing::all_seeds) CHECK(refuted > 500);
}

TEST_CASE("evidence is of version 1 wherever that can express the question") {
  const Network network = apoptosis();
  const auto version_1 = [&](const Question& question) {
    return testing::contains(evidence(network, {.question = question}), "\"version\":1");
  };
  CHECK(version_1({.goal = Goal::reconstructibility}));
  CHECK(version_1({.guarantee = Guarantee::asymptotic}));
  CHECK_FALSE(version_1({.goal = Goal::markers}));
  CHECK_FALSE(version_1({.targets = network.nodes({"x1"})}));
  CHECK_FALSE(version_1({.fixed = {{network.node("x1"), true}}}));
  CHECK_FALSE(version_1({.goal = Goal::reconstructibility, .switching = SwitchingView::hidden}));
}

TEST_CASE("large, invertible and interrupted searches leave valid evidence") {
  const Network large = random_network({.nodes = 2000, .subnetworks = 4, .outputs = 200});
  Solution solution = minimum_sensors(large);
  CHECK(verify(large, evidence(large, {}, solution)).reason == "");
  const std::size_t horizon = solution.horizons.at(0).value();
  for (const std::size_t wrong : {horizon - 1, horizon + 1, horizon + 1000}) {
    solution.horizons[0] = wrong;
    CHECK(verify(large, evidence(large, {}, solution)).result == Result::invalid);
  }
  const Network dense = random_network({.nodes = 11, .subnetworks = 2, .invertible = true});
  CHECK(verify(dense, evidence(dense)).reason == "");

  const Limits no_time{.time = std::chrono::seconds(0)};
  const std::string stopped = evidence(large, {.limits = no_time});
  CHECK(verify(large, stopped).result == Result::valid);
  CHECK(verify(large, stopped).solution.status == Status::limit);
  CHECK(verify(large, stopped, no_time).result == Result::limit);
}

TEST_CASE("evidence grows linearly with the network") {
  const auto size = [](std::size_t nodes) {
    return evidence(random_network({.nodes = nodes, .subnetworks = 4, .outputs = nodes / 10}))
        .size();
  };
  CHECK(size(8000) < 10 * size(1000));
}

TEST_CASE("a cycle of many laps is replayed, and a wrong count of them fails") {
  const Network ring = parse_network("a, !d\nb, a\nc, b\nd, c\n");
  std::string text = evidence(ring, {.engine = Engine::bitset});
  CHECK(verify(ring, text).reason == "");
  const std::size_t place = text.find("\"laps\":8");
  REQUIRE(place != std::string::npos);
  for (const char* laps : {"7", "16", "4000000000000"}) {
    CHECK(verify(ring, std::string(text).replace(place + 7, 1, laps)).result == Result::invalid);
  }
}

TEST_CASE("evidence holds for the same network however it is written, and for no other") {
  const std::string text = evidence(parse_network("a, b & !c\nb, a\nc, a ^ b\n"));
  const auto result = [&](const char* model) { return verify(parse_network(model), text).result; };
  CHECK(result("c, a & !b | !a & b\nb, !!a\na, !(c | !b)\n") == Result::valid);
  CHECK(result("a, b & c\nb, a\nc, a ^ b\n") == Result::invalid);
  CHECK(result("a, b & !d\nb, a\nd, a ^ b\n") == Result::invalid);
  CHECK(result("a, b & !c\nb, a\nc, a ^ b\n[outputs]\ny, a\n") == Result::invalid);
  CHECK(result("a, b\nb, a\n") == Result::invalid);
}

TEST_CASE("what is not evidence is an error that says where") {
  const Network network = apoptosis();
  const std::string text = evidence(network, {.all = true});
  const auto error = [&](const std::string& bad) -> std::string {
    try {
      return "no error, " + verify(network, bad).reason;
    } catch (const Error& thrown) {
      return thrown.what();
    }
  };
  using testing::contains;
  CHECK(contains(error(""), "not evidence"));
  CHECK(contains(error("{\n  x"), "2:3: this is not evidence"));
  CHECK(contains(error("[1e999]"), "not evidence"));
  CHECK(contains(error(std::string(20'000, '[') + std::string(20'000, ']')), "not evidence"));
  CHECK(contains(error(text.substr(0, text.size() / 2)), "ends too soon"));
  CHECK(contains(error(replaced(text, "\"version\":1", "\"version\":5")), "version 5"));
  CHECK(contains(error(replaced(text, "\"cost\":2", "\"cost\":-2")), "'/cost' must be a whole"));
  CHECK(contains(error(replaced(text, "\"held\"", "\"\"")), "one of \"held\", \"known\""));
  CHECK(contains(error(replaced(text, "\"steps\":[", "\"steps\":[0,")), "/obstructions/0/steps/0"));
  CHECK(contains(error(replaced(text, "\"forced\"", "\"farced\"")), "key \"forced\""));
  CHECK(contains(error(replaced(text, "\"cost\":2", "\"cost\":1,\"cost\":2")), "twice"));
  CHECK(contains(error(replaced(text, "\"goal\"", "\"delay\":1,\"goal\"")), "the key 'delay'"));
  CHECK(error(replaced(text, "\"x3\"", "\"x4\"")) == "no error, 'x4' is not a node");
  CHECK(error("\xef\xbb\xbf" + text) == "no error, ");
}

TEST_CASE("damaged evidence never verifies a wrong answer") {
  const Network network = apoptosis();
  const Solution truth = minimum_sensors(network, {.all = true});
  const std::string text = evidence(network, {.all = true}, truth);
  int refuted = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    for (const char digit : std::string("01239")) {
      if (text[i] < '0' || text[i] > '9' || text[i] == digit) continue;
      try {
        const Verification checked = verify(network, std::string(text).replace(i, 1, 1, digit));
        refuted += checked.result == Result::invalid ? 1 : 0;
        if (checked.result != Result::valid) continue;
        CHECK(checked.solution.sensor_sets == truth.sensor_sets);
        CHECK(checked.solution.horizons == truth.horizons);
      } catch (const Error& error) {
        CHECK(testing::contains(error.what(), "evidence"));
      }
    }
  }
  CHECK(refuted > 50);
}

TEST_CASE("only a finite-time claim of a sane length is exported") {
  std::ostringstream out;
  CHECK_THROWS_AS(write_dimacs(out, apoptosis(), {}, 1, {.guarantee = Guarantee::possible}), Error);
  CHECK_THROWS_AS(write_aiger(out, apoptosis(), {}, SIZE_MAX), TooLarge);
  CHECK(out.str().empty());
}

TEST_CASE("evidence of format version 1 stays valid") {
  const Network network = read_network(PBNOBS_SOURCE_DIR "/examples/apoptosis.pbn");
  const Verification verification = verify(network, R"({"format":"pbnobs-evidence","version":1,
      "model":{"nodes":3,"fingerprint":"f53bb1d0016e1588"},
      "question":{"goal":"observability","inputs":"held","guarantee":"finite-time",
                  "switching":"known","measured":[]},
      "forbidden":[],"costs":{"decimals":0,"units":{}},"status":"optimal","cost":2,"lower_bound":2,
      "sensor_sets":[["x1","x2"],["x1","x3"]],"horizons":[0,1],"complete":true,"forced":["x1"],
      "obstructions":[
        {"kind":"merge","nodes":["x1"],"on":["x2","x3"],"differing":["x1"],"steps":[1]},
        {"kind":"cycle","nodes":["x2","x3"],"on":["x1","x2","x3"],"differing":["x2","x3"],
         "off":[],"unsure":[],"steps":[4]}]})");
  CHECK(verification.reason == "");
  CHECK(verification.result == Result::valid);
}
