#include "model/levels.hpp"

#include <algorithm>
#include <map>
#include <sstream>

#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

#include "support/level_states.hpp"

namespace model_levels {

using namespace pbnobs;

Network dose() { return read_network(PBNOBS_SOURCE_DIR "/examples/dose.pbn"); }

TEST_CASE("a node moves one level a step towards its rule's level") {
  const Network network = dose();
  const NodeId p53 = network.node("p53");
  CHECK(network.has_levels());
  CHECK(network.top_level(p53) == 3);
  CHECK(network.names(network.inputs()) == std::vector<std::string>{"Damage"});
  State state{.levels = std::vector<Level>(network.node_count())};
  state.levels[index(network.node("Damage"))] = 2;
  for (const Level due : {1U, 2U, 3U, 3U}) CHECK((state = network.next(state)).level(p53) == due);
  state.levels[index(network.node("Damage"))] = 0;
  CHECK(network.next(state).level(p53) == 2);
  CHECK(state.values.empty());
}

TEST_CASE("what cannot express a level refuses a network that has some") {
  const Network network = dose();
  const auto refuses = [](const auto& call) {
    CHECK_THROWS_WITH_AS(static_cast<void>(call()), doctest::Contains("level"), Error);
  };
  const State bits{boost::dynamic_bitset<>(network.node_count())};
  refuses([&] { return network.constants(); });
  refuses([&] { return network.next(bits); });
  refuses([&] { return network.outputs(bits); });
  refuses([&] { return network.next({.levels = std::vector<Level>(network.node_count(), 2)}); });
  refuses([&] { return network.next({})[NodeId{0}]; });
  refuses([&] { return algebraic_form(network); });
  refuses([&] { return structure_matrix(network, NodeId{0}); });
  refuses([&] { return explain(network); });
  refuses([&] { return PairSystem(network); });
  refuses([&] { return minimum_sensors(network, {.engine = Engine::enumerate}); });
  refuses([&] {
    return minimum_sensors(network, {.question = {.fixed_levels = {{NodeId{0}, 2}}}});
  });
  refuses([&] {
    return variants_of({{"a", random_network({.top_level = 2})}, {"b", random_network()}});
  });
}

TEST_CASE("fixed levels serve a Boolean network too") {
  const Network network = random_network({.nodes = 8, .seed = 3});
  const auto evidence = [&](const Question& question) {
    const SolveOptions options{
        .engine = Engine::sat, .question = question, .limits = {.threads = 1}};
    std::ostringstream text;
    write_evidence(text, network, options, minimum_sensors(network, options));
    return text.str();
  };
  CHECK(evidence({.fixed_levels = {{NodeId{2}, 1}}}) == evidence({.fixed = {{NodeId{2}, true}}}));
  CHECK_THROWS_AS(evidence({.fixed = {{NodeId{2}, true}}, .fixed_levels = {{NodeId{2}, 0}}}),
                  Error);
}

TEST_CASE("the Boolean version takes the same steps, on one node for each threshold") {
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const Network network =
        random_network({.nodes = 4, .outputs = 1, .seed = seed, .top_level = 3});
    const Network bits = booleanized(network);
    const auto encoded = [&](const State& state) {
      State code;
      for (std::uint32_t node = 0; node < 4; ++node) {
        for (Level k = 1; k <= network.top_level(NodeId{node}); ++k)
          code.values.push_back(state.levels[node] >= k);
      }
      return code;
    };
    CHECK(bits.node_names()[2] == "x1_b3");
    CHECK(bits.warnings().size() == 1);
    for (const State& state : testing::all_level_states(network)) {
      CHECK(bits.next(encoded(state)) == encoded(network.next(state)));
      CHECK(bits.outputs(encoded(state)) == network.outputs(state));
    }
  }
}

TEST_CASE("a regulator's sign says what raising it by one level can do to the rule's level") {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const Network network =
        random_network({.nodes = 3, .in_degree = 3, .seed = seed, .top_level = 3});
    detail::Evaluation now(network.model());
    const auto target = [&](const State& state, std::size_t node) {
      now.set_state(state.levels);
      return now.target(node, network.model().common(node)[0]);
    };
    std::map<std::array<std::size_t, 2>, std::array<bool, 2>> due;
    std::map<std::array<std::size_t, 2>, std::array<bool, 2>> found;
    for (const State& state : testing::all_level_states(network)) {
      for (std::uint32_t from = 0; from < 3; ++from) {
        State raised = state;
        if (++raised.levels[from] > network.top_level(NodeId{from})) continue;
        for (std::size_t to = 0; to < 3; ++to) {
          if (target(raised, to) != target(state, to))
            due[{from, to}][target(raised, to) > target(state, to) ? 0 : 1] = true;
        }
      }
    }
    for (const auto& [from, to, activates, inhibits] : regulations(network)) {
      if (activates || inhibits) found[{index(from), index(to)}] = {activates, inhibits};
    }
    CHECK(found == due);
  }
}

TEST_CASE("the bits of a node take one rule together in the chance of detection") {
  // The pair (A = 0, A = 1) is told apart unless the rule gives level 0, which merges it.
  const Network network = NetworkBuilder()
                              .levels("A", 2)
                              .rule("A", "2", 0.75)
                              .rule("A", "0", 0.25)
                              .output("top", "A = 2")
                              .build();
  CHECK(detection_probabilities(network, {}, 2) == std::vector{0.0, 0.75, 0.75});
}

TEST_CASE("a fixed level is the same as an output that shows it") {
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const Network network = random_network({.nodes = 6, .seed = seed, .top_level = 3});
    const FixedLevels fixed{{NodeId{0}, static_cast<Level>(seed % 4)}};
    CHECK(minimum_sensors(with_fixed_levels(network, fixed), {.all = true}).sensor_sets ==
          minimum_sensors(network, {.all = true, .question = {.fixed_levels = fixed}}).sensor_sets);
  }
}

}  // namespace model_levels
