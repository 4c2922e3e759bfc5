// Networks that are too large for the oracle, whose answers follow from their structure, or from
// the other engine.

#include <algorithm>
#include <set>
#include <sstream>

#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

#include "support/oracle.hpp"
#include "support/random.hpp"
#include "support/sanitizers.hpp"

using namespace pbnobs;

namespace {

std::string text_of(const Network& network) {
  std::ostringstream out;
  write_network(out, network);
  return out.str();
}

/// x1, x2, ... become <prefix>x1, <prefix>x2, ...
std::string renamed(const Network& network, const std::string& prefix) {
  std::string text;
  for (const char c : text_of(network)) (text += c == 'x' ? prefix : "") += c;
  return text.substr(text.find(prefix + 'x'));
}

std::set<std::set<std::string>> named_sets(const Network& network, const Solution& solution) {
  std::set<std::set<std::string>> sets;
  for (const NodeSet& set : solution.sensor_sets) {
    std::set<std::string> names;
    for (const std::string& name : network.names(set)) names.insert(name.substr(name.find('x')));
    sets.insert(names);
  }
  return sets;
}

void check_evidence(const Network& network, const SolveOptions& options, const Solution& solution) {
  std::ostringstream evidence;
  write_evidence(evidence, network, options, solution);
  CHECK(verify(network, evidence.str()).reason == "");
}

/// Gives the SAT engine's solution.
Solution check_engines_agree(const Network& network, SolveOptions options) {
  options.engine = Engine::bitset;
  const Solution expected = minimum_sensors(network, options);
  options.engine = Engine::sat;
  Solution solution = minimum_sensors(network, options);
  CHECK(solution.sensor_sets == expected.sensor_sets);
  CHECK(solution.horizons == expected.horizons);
  CHECK(solution.forced == expected.forced);
  CHECK(solution.complete == expected.complete);
  return solution;
}

}  // namespace

TEST_CASE("a shift register needs one sensor, at its end") {
  constexpr std::size_t length = 400;
  NetworkBuilder builder;
  builder.rule("c0", "0");
  for (std::size_t i = 1; i < length; ++i) {
    builder.rule('c' + std::to_string(i), "!c" + std::to_string(i - 1));
  }
  const Network network = builder.build();
  for (const Engine engine : {Engine::sat, Engine::automatic}) {
    const Solution solution = minimum_sensors(network, {.all = true, .engine = engine});
    CHECK(solution.sensor_sets == std::vector{network.nodes({"c399"})});
    CHECK(solution.horizons.at(0) == length - 1);
  }
}

TEST_CASE("a ring needs one sensor, anywhere") {
  constexpr std::size_t length = 70;
  NetworkBuilder builder;
  for (std::size_t i = 0; i < length; ++i) {
    builder.rule('c' + std::to_string(i), 'c' + std::to_string((i + 1) % length));
  }
  const Solution solution = minimum_sensors(builder.build(), {.all = true});
  CHECK(solution.cost == 1);
  CHECK(solution.horizons == std::vector<std::optional<std::size_t>>(length, length - 1));
}

TEST_CASE("disjoint networks add up") {
  for (const Goal goal : {Goal::observability, Goal::reconstructibility}) {
    const SolveOptions options{.question = {.goal = goal}};
    std::string whole;
    Cost cost = 0;
    std::size_t horizon = 0;
    for (std::uint64_t seed = 1; seed <= 60; ++seed) {
      const Network part = random_network(
          {.nodes = 5, .rules_per_node = 1 + seed % 2, .invertible = seed % 3 == 0, .seed = seed});
      const Solution own = minimum_sensors(part, {.engine = Engine::bitset, .question = {goal}});
      cost += own.cost;
      horizon = std::max(horizon, own.horizons.at(0).value());
      whole += renamed(part, 'p' + std::to_string(seed));
    }
    const Network network = parse_network(whole);
    const Solution solution = minimum_sensors(network, options);
    CHECK(solution.cost == cost);
    CHECK(solution.horizons.at(0) == horizon);
    check_evidence(network, options, solution);
  }
}

TEST_CASE("renaming and reordering the nodes changes nothing") {
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    CAPTURE(seed);
    const Network network =
        random_network({.nodes = 80, .rules_per_node = 1 + seed % 2, .seed = seed});
    std::vector<std::string> lines;
    detail::Random random(seed);
    std::istringstream text(renamed(network, "other_"));
    for (std::string line; std::getline(text, line);) {
      lines.push_back(line + '\n');
      std::swap(lines.back(), lines[random.below(lines.size())]);
    }
    std::string shuffled;
    for (const std::string& line : lines) shuffled += line;
    const Network other = parse_network(shuffled);

    const Solution a = minimum_sensors(network, {.all = true});
    const Solution b = minimum_sensors(other, {.all = true});
    REQUIRE(a.complete);
    CHECK(named_sets(network, a) == named_sets(other, b));
    CHECK(std::is_permutation(a.horizons.begin(), a.horizons.end(), b.horizons.begin(),
                              b.horizons.end()));
  }
}

TEST_CASE("the engines agree on networks with long paths, and their evidence verifies") {
  for (std::uint64_t seed = 0; seed < testing::seeds_of(60); ++seed) {
    CAPTURE(seed);
    const bool invertible = seed % 5 == 0;
    const Network network = random_network({.nodes = invertible ? 6U : 9U,
                                            .in_degree = 2 + seed % 2,
                                            .subnetworks = 1 + seed % 3 / 2,
                                            .outputs = seed % 4 / 3,
                                            .invertible = invertible,
                                            .seed = seed});
    const SolveOptions options{
        .all = true, .max_sets = 3, .question = {.goal = Goal::reconstructibility}};
    check_evidence(network, options, check_engines_agree(network, options));
  }
}

TEST_CASE("a cycle closes beside a part of the network that never repeats in time") {
  // `hidden` flips with the top of a 40-bit counter, and nothing reads it.
  NetworkBuilder builder;
  std::string carry = "1";
  std::vector<std::string> bits;
  while (bits.size() < 40) {
    const std::string& bit = bits.emplace_back('b' + std::to_string(bits.size()));
    builder.rule(bit, std::string(bit).append(" ^ ").append(carry));
    carry += " & " + bit;
  }
  const Network network = builder.rule("hidden", "hidden ^ b39").build();
  const Verdict verdict = check_sensors(network, network.nodes(bits));
  REQUIRE(verdict.witness.has_value());
  CHECK(verdict.witness->nodes == std::vector{network.node("hidden")});
  CHECK(verdict.witness->steps.size() == 1);
  CHECK(testing::witness_holds(network, *verdict.witness));
}

TEST_CASE("the engines agree with many subnetworks, and where the readings may show a hidden one") {
  std::size_t asked = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(24); ++seed) {
    CAPTURE(seed);
    const bool hidden = seed % 2 == 0;
    const Network network = random_network({.nodes = 8,
                                            .in_degree = 1 + seed % 3 / 2,
                                            .subnetworks = hidden ? 2 : 7 + seed % 5,
                                            .outputs = 1 + seed % 4,
                                            .seed = seed});
    const Solution solution = check_engines_agree(
        network,
        {.all = true,
         .question = {.switching = hidden ? SwitchingView::hidden : SwitchingView::known}});
    for (const Statistic& statistic : solution.stats)
      asked += statistic.technique == "sat/evident modes" ? 1U : 0U;
  }
  if (testing::all_seeds) CHECK(asked > 5);
}

TEST_CASE("answers on thousands of nodes verify, and are the same on any number of threads") {
  for (const bool hidden : {false, true}) {
    // So many outputs leave one large unread part, which is searched in pieces.
    const Network network = random_network({.nodes = 1200,
                                            .in_degree = hidden ? 2U : 3U,
                                            .subnetworks = hidden ? 1U : 4U,
                                            .rules_per_node = hidden ? 2U : 1U,
                                            .outputs = hidden ? 120U : 2400U});
    SolveOptions options{
        .question = {.switching = hidden ? SwitchingView::hidden : SwitchingView::known}};
    const Solution solution = minimum_sensors(network, options);
    REQUIRE(solution.status == Status::optimal);
    check_evidence(network, options, solution);
    options.limits.threads = 1;
    const Solution alone = minimum_sensors(network, options);
    CHECK(alone.sensor_sets == solution.sensor_sets);
    CHECK(alone.horizons == solution.horizons);
  }
}
