// Markers and fates are sought in independent groups and in windows, with copied nodes merged.
#include <algorithm>
#include <set>
#include <sstream>

#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

#include "engines/sat/fates/windows.hpp"
#include "support/oracle.hpp"
#include "support/random.hpp"
#include "support/sets.hpp"

namespace fragments {
namespace {

using namespace pbnobs;
using namespace pbnobs::detail;

/// A random network of up to `most_parts` parts, in which some nodes copy or negate another. Its
/// outputs may still join the parts.
testing::Specimen made_of_parts(std::uint64_t seed, std::size_t most_parts) {
  testing::Recipe recipe = testing::random_recipe(seed, 6);
  Random random(~seed);
  const auto n = static_cast<std::uint32_t>(recipe.nodes());
  const auto parts =
      static_cast<std::uint32_t>(1 + random.below(std::min<std::size_t>(most_parts, n)));
  const auto beside = [&](std::uint32_t node, std::uint32_t other) {
    const std::uint32_t moved = other - other % parts + node % parts;
    return moved < n ? moved : node;
  };
  if (random.below(4) > 0) testing::plant_steady_states(recipe, seed);
  for (std::uint32_t node = 0; node < n; ++node) {
    const bool copies = random.below(3) == 0;
    const bool negates = random.below(3) == 0;
    const testing::Table copy{{static_cast<std::uint32_t>(random.below(n))}, {negates, !negates}};
    for (auto& subnetwork : recipe.rules) {
      if (copies) subnetwork[node] = {copy};
      for (testing::Table& rule : subnetwork[node]) {
        for (auto& regulator : rule.regulators) regulator = beside(node, regulator);
      }
    }
  }
  if (random.bit()) recipe.outputs.clear();
  return testing::specimen_of(recipe);
}

Question random_question(std::uint64_t seed, std::size_t nodes) {
  Random random(seed + 1000);
  Question question{.goal = random.bit() ? Goal::markers : Goal::fates};
  question.measured = NodeSet(nodes, random.word() & random.word() & random.word());
  question.targets = NodeSet(nodes, random.bit() ? random.word() : 0);
  question.spare = random.below(4) == 0 ? 1 : 0;
  if (random.below(4) == 0) question.fixed[node_id(random.below(nodes))] = random.bit();
  return question;
}

/// Small parts share a solver. So constants go between the nodes, enough to keep the parts apart.
constexpr std::uint32_t gap = 25;

Network spread(const Network& network) {
  const Model& small = network.model();
  const auto model = std::make_shared<Model>();
  model->subnetworks = {1};
  Substitution copy(small.graph, model->graph,
                    [&](std::uint32_t node) { return model->graph.variable(node * gap); });
  for (std::size_t node = 0; node < gap * small.size(); ++node) {
    std::vector rules{Expr::constant(false)};
    if (node % gap == 0) rules = small.live_rules(node / gap);
    for (Expr& rule : rules) rule = copy(rule);
    model->add_node('x' + std::to_string(node), rules);
  }
  model->output_names = small.output_names;
  for (const Expr output : small.outputs) model->outputs.push_back(copy(output));
  model->index_names();
  return Network(model);
}

NodeSet spread(const NodeSet& set) {
  NodeSet wide(gap * set.size());
  for (const std::size_t node : members(set)) wide.set(gap * node);
  return wide;
}

Question spread(Question question) {
  question.measured = spread(question.measured);
  question.targets = spread(question.targets);
  for (const auto& [node, value] : std::exchange(question.fixed, {}))
    question.fixed[node_id(gap * index(node))] = value;
  return question;
}

Witness gathered(Witness witness) {
  std::vector lists{&witness.nodes, &witness.on, &witness.differing};
  for (auto& list : witness.free) lists.push_back(&list);
  for (auto* list : lists) {
    for (NodeId& node : *list) node = node_id(index(node) / gap);
  }
  return witness;
}

/// The steady states or the fates.
std::vector<testing::Subspace> cells_of(const testing::Specimen& specimen,
                                        const Question& question) {
  auto fates = testing::fates_of(specimen, question.fixed);
  if (question.goal == Goal::markers)
    std::erase_if(fates, [](auto fate) { return fate.free != 0; });
  return fates;
}

}  // namespace

TEST_CASE("independent groups give the oracle's panels") {
  std::size_t shared = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    INFO("seed ", seed);
    const testing::Specimen specimen = made_of_parts(seed, 3);
    const Question question = random_question(seed, specimen.nodes);
    const NodeSet forbidden(specimen.nodes, mix(seed) & mix(~seed) & mix(seed + 1));
    auto expected = testing::oracle_minimum(specimen, question, forbidden);
    for (NodeSet& set : expected) set = spread(set);
    const Solution found =
        minimum_sensors(spread(specimen.network), {.all = true,
                                                   .engine = Engine::sat,
                                                   .question = spread(question),
                                                   .forbidden = spread(forbidden),
                                                   .share_states = seed % 2 == 0});
    CHECK(found.status == (expected.empty() ? Status::infeasible : Status::optimal));
    CHECK(found.sensor_sets == expected);
    for (const Witness& witness : found.obstructions) {
      shared += witness.background ? 1U : 0U;
      CHECK((seed % 2 == 0 || !witness.background));
      CHECK(testing::is_confusion(specimen, gathered(spelled_out(witness)), question));
    }
  }
  CHECK(shared > 5);
}

TEST_CASE("independent groups give the oracle's readings") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    INFO("seed ", seed);
    const testing::Specimen specimen = made_of_parts(seed, 3);
    const Question question{.goal = seed % 2 == 0 ? Goal::markers : Goal::fates};
    const NodeSet sensors(specimen.nodes, mix(seed));
    const auto reading = [&](std::uint32_t state) {
      return std::pair(state & testing::mask_of(sensors), specimen.output[state]);
    };
    const auto cells = cells_of(specimen, question);
    std::set<std::pair<std::uint32_t, std::uint32_t>> expected;
    for (const auto& cell : cells) {
      for (const auto state : cell.states()) expected.insert(reading(state));
    }
    const std::size_t most = 1 + seed % 7;
    const auto table = marker_table(spread(specimen.network), spread(sensors), question, most);
    if (question.goal == Goal::markers)
      CHECK(table.steady_states == std::min<std::size_t>(2, cells.size()));
    CHECK(table.complete == (expected.size() <= most));
    for (const State& row : table.rows) {
      std::uint32_t state = 0;
      for (const auto node : members(row.values)) state |= 1U << node / gap;
      CHECK(std::ranges::any_of(cells, [&](const auto& cell) { return cell.holds(state); }));
      CHECK(expected.erase(reading(state)) == 1);
    }
    CHECK(expected.empty() == table.complete);
  }
}

TEST_CASE("a window's pairs are pairs of the whole network") {
  const Budget budget;
  std::size_t pairs = 0;
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    INFO("seed ", seed);
    const testing::Specimen specimen = made_of_parts(seed, 1);
    const std::size_t n = specimen.nodes;
    const Question question = random_question(seed, n);
    const Problem problem(specimen.network, question);
    const Dynamics dynamics(problem, budget);
    const Fragment whole(dynamics, budget);
    for (const auto& [on, free] : cells_of(specimen, question)) {
      const Fate cell{NodeSet(n, on | (free & mix(seed))), NodeSet(n, free)};
      const auto shared =
          std::make_shared<Witness>(witness_of(whole, cell, cell, {{NodeSet(n), NodeSet(n)}}));
      NodeSet read = problem.given;
      std::vector<Witness> found;
      search_windows(whole, {cell, shared}, 1 + seed % 3, seed + on, read, found, budget);
      for (const Witness& witness : found)
        CHECK(testing::is_confusion(specimen, spelled_out(witness), question));
      pairs += found.size();
    }
  }
  CHECK(pairs > 20);
}

TEST_CASE("a large connected network gets its panel from windows, and the evidence holds") {
  // The toggles work only while u or v is on. Each needs a sensor, and both inputs do.
  NetworkBuilder builder;
  builder.rule("u", "u").rule("v", "v");
  constexpr std::size_t toggles = 256;
  for (std::size_t i = 0; i < 2 * toggles; ++i)
    builder.rule('x' + std::to_string(i), "(u | v) & !x" + std::to_string(i ^ 1U));
  const Network network = builder.build();
  const SolveOptions options{.question = {.goal = Goal::markers}, .share_states = true};
  const Solution found = minimum_sensors(network, options);
  CHECK(found.cost == toggles + 2);
  CHECK(std::ranges::count_if(found.obstructions, [](const Witness& witness) {
          return witness.background != nullptr;
        }) > 100);
  std::ostringstream evidence;
  write_evidence(evidence, network, options, found);
  CHECK(verify(network, evidence.str()).result == Verification::Result::valid);
}

TEST_CASE("a long obstruction is shrunk without a call for each node") {
  // Each latch needs the one before, so a steady state is on up to some place.
  NetworkBuilder builder;
  builder.rule("x0", "x0");
  for (int i = 1; i < 60; ++i)
    builder.rule('x' + std::to_string(i), 'x' + std::to_string(i) + " & x" + std::to_string(i - 1));
  // These all follow x0, and none can be left out of its obstruction.
  builder.rule("y0", "x0").rule("y1", "x0");
  for (int i = 2; i < 60; ++i) {
    builder.rule('y' + std::to_string(i),
                 'y' + std::to_string(i - 1) + " & y" + std::to_string(i - 2));
  }
  const Solution found = minimum_sensors(builder.build(), {.question = {.goal = Goal::fates}});
  CHECK(found.cost == 60);
  CHECK(found.forced.count() == 59);
}

}  // namespace fragments
