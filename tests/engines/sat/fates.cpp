#include <set>

#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

#include "engines/sat/fates/fate_solver.hpp"
#include "support/oracle.hpp"
#include "support/sanitizers.hpp"

namespace {

/// Every fate that the solver can give, as its free nodes and the fixed ones that are on.
std::set<std::pair<unsigned long, unsigned long>> fates_by_solver(const pbnobs::Network& network) {
  using namespace pbnobs::detail;
  const Problem problem(network, {.goal = pbnobs::Goal::fates});
  const Budget budget;
  const Dynamics dynamics(problem, budget);
  const Fragment whole(dynamics, budget);
  FateSolver cells(whole, 1, budget);
  std::set<std::pair<unsigned long, unsigned long>> all;
  while (cells.solve({}) == Solver::Result::satisfiable) {
    const Fate fate = cells.fate(0);
    REQUIRE(all.emplace(fate.free.to_ulong(), (fate.on - fate.free).to_ulong()).second);
    std::vector<int> another;
    for (Signal node = 0; node < network.node_count(); ++node) {
      if (!fate.free[node]) another.push_back(cells.may(0, node, !fate.on[node]));
    }
    cells.sat().add(another);
  }
  return all;
}

}  // namespace

TEST_CASE("the solver's fates are the minimal trap spaces") {
  std::size_t cyclic = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(150); ++seed) {
    INFO("seed ", seed);
    testing::Recipe recipe = testing::random_recipe(seed, 7);
    if (seed % 2 == 0) testing::plant_steady_states(recipe, seed);
    const testing::Specimen specimen = testing::specimen_of(recipe);
    std::set<std::pair<unsigned long, unsigned long>> expected;
    for (const auto& fate : testing::fates_of(specimen)) {
      expected.emplace(fate.free, fate.on);
      cyclic += fate.free != 0 ? 1 : 0;
    }
    CHECK(fates_by_solver(specimen.network) == expected);
  }
  if (testing::all_seeds) CHECK(cyclic > 30);
}

TEST_CASE("a rule's range is exact however it is written, and however wide it is") {
  // With a and b free, the first part is always true, though no single gate shows it.
  const std::string always = "((a & b) | (a & !b) | (!a & b) | (!a & !b))";
  for (const int width : {2, 200}) {
    INFO("width ", width);
    // At 200 inputs the rule is too wide for a decision diagram.
    pbnobs::NetworkBuilder builder;
    builder.rule("a", "!a").rule("b", "!b").rule("u", "u");
    std::string rule = always + " & (u | (a & t))";
    for (int i = 0; i < width; ++i) {
      builder.rule("c" + std::to_string(i), "1");
      rule += " & c" + std::to_string(i);
    }
    // So u = 1 fixes t at 1, and under u = 0 it falls to 0 and stays there.
    const auto network = builder.rule("t", rule).build();
    const auto target = network.nodes({"t"});
    const auto found = pbnobs::minimum_sensors(
        network, {.all = true, .question = {.goal = pbnobs::Goal::fates, .targets = target}});
    CHECK(found.sensor_sets == std::vector{network.nodes({"u"}), target});
  }
}

TEST_CASE("fates are not listed, so a hundred inputs are no obstacle") {
  pbnobs::NetworkBuilder builder;
  builder.rule("clock", "u0 & !clock").rule("beat", "clock");
  for (int i = 1; i < 100; ++i)
    builder.rule("x" + std::to_string(i), "u" + std::to_string(i) + " | clock");
  const auto network = builder.build();
  const auto beat = network.nodes({"beat"});
  // The beat is 0 or free, and a sensor on it or on the clock cannot tell those apart.
  const pbnobs::Question question{.goal = pbnobs::Goal::fates, .targets = beat};
  CHECK(pbnobs::minimum_sensors(network, {.all = true, .question = question}).sensor_sets ==
        std::vector{network.nodes({"u0"})});
  CHECK(pbnobs::minimum_sensors(network, {.question = question, .forbidden = network.nodes({"u0"})})
            .status == pbnobs::Status::infeasible);
}

TEST_CASE("many spare sensors on a wide obstruction are counted rightly") {
  // Five of 120 copies of one input can be chosen in 190 million ways.
  pbnobs::NetworkBuilder builder;
  pbnobs::Costs costs;
  for (int i = 0; i < 120; ++i) {
    builder.rule("x" + std::to_string(i), "x0");
    costs.units.push_back(i < 117 ? 10 : 120 - i);
  }
  const auto found = pbnobs::minimum_sensors(
      builder.build(), {.question = {.goal = pbnobs::Goal::markers, .spare = 4}, .costs = costs});
  CHECK(found.status == pbnobs::Status::optimal);
  CHECK(found.cost == 1 + 2 + 3 + 10 + 10);
}

TEST_CASE("variants are matched by name, and what does not fit is refused") {
  using namespace pbnobs;
  const Network first = parse_network("a, a\nb, a\nt, b\n");
  const Network second = parse_network("t, a\nb, !a\na, a\n");
  const auto target = first.nodes({"t"});
  SolveOptions options{
      .all = true,
      .question = {.goal = Goal::fates,
                   .targets = target,
                   .variants = variants_of({{"first", first}, {"second", second}})},
      .forbidden = target};
  CHECK(minimum_sensors(first, options).sensor_sets ==
        std::vector{first.nodes({"a"}), first.nodes({"b"})});
  options.question.variant = VariantView::hidden;
  CHECK(minimum_sensors(first, options).sensor_sets == std::vector{first.nodes({"a"})});

  CHECK_THROWS_WITH(
      static_cast<void>(variants_of({{"first", first}, {"short", parse_network("a, a\nb, a\n")}})),
      "'t' is a node of first, but not of short");
  const auto refused = [&](const Network& network, const Question& question) {
    CHECK_THROWS_AS(static_cast<void>(minimum_sensors(network, {.question = question})), Error);
  };
  const NodeId a = first.node("a");
  refused(first, {.spare = 1});
  refused(first, {.variants = {{}}, .variant = VariantView::hidden});
  refused(first, {.fixed = {{a, true}}, .variants = {{.condition = {{a, false}}}}});
  const Network with_trait = with_phenotypes(first, {{"Both", "a & t"}});
  refused(with_trait, {});
  refused(with_trait, {.goal = Goal::fates, .measured = phenotypes(with_trait)});
  for (const Phenotype& bad :
       std::vector<Phenotype>{{"a", "b"}, {"P", "c"}, {"P", "P | a"}, {"P", "a &"}})
    CHECK_THROWS_AS(static_cast<void>(with_phenotypes(first, {bad})), Error);
}
