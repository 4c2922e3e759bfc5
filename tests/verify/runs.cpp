// What makes the verifier's formulas quick: the diagrams of rules, their clauses, and repeated
// lemmas.
#include "verify/sufficiency/runs.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <sstream>
#include <string>

#include <doctest/doctest.h>
#include <pbnobs/evidence.hpp>
#include <pbnobs/generate.hpp>
#include <pbnobs/io.hpp>

#include "support/random.hpp"
#include "support/sanitizers.hpp"
#include "verify/sufficiency/deepening.hpp"
#include "verify/sufficiency/sufficiency.hpp"

namespace run_checks {
namespace {

using namespace pbnobs;
using namespace pbnobs::detail;
using namespace pbnobs::detail::audit;

/// By turns: random, a threshold, nearly a parity, and pairs that lie far apart in the order.
std::vector<bool> some_table(std::uint64_t seed, unsigned inputs) {
  Random random(seed);
  const std::uint64_t flips = random.word(), idle = seed % 3 == 0 ? 2 : 0;
  std::vector<bool> table(std::size_t{1} << inputs);
  for (std::uint64_t row = 0; row < table.size(); ++row) {
    const std::uint64_t x = (row ^ flips) & (table.size() - 1) & ~idle;
    const auto ones = static_cast<unsigned>(std::popcount(x));
    const std::array values{mix(x + flips) % 2 == 0, 2 * ones > inputs, ones % 2 == 1 && x != 1,
                            (x & x >> (inputs + 1) / 2) != 0};
    table[row] = values[seed % 4];
  }
  return table;
}

/// The node y has the table as a sum of minterms. Bit i of a row is the input xi, which is node i.
Network spelled_network(const std::vector<bool>& table, unsigned inputs) {
  std::ostringstream text;
  for (unsigned i = 0; i < inputs; ++i) text << 'x' << i << ", x" << i << '\n';
  text << "y, 0";
  for (std::size_t row = 0; row < table.size(); ++row) {
    for (unsigned i = 0; i < inputs && table[row]; ++i)
      text << (i == 0 ? " | " : " & ") << ((row >> i & 1U) != 0 ? "x" : "!x") << i;
  }
  return parse_network(text.str() + '\n');
}

bool has_cube(const std::vector<Cube>& cubes, std::size_t row) {
  return std::ranges::any_of(cubes, [&](const Cube& cube) {
    return std::ranges::all_of(cube, [&](auto e) { return (row >> e / 2 & 1U) == e % 2; });
  });
}

Verification::Result result_of(const Network& network, const Question& question,
                               const NodeSet& sensors, std::optional<std::size_t> horizon) {
  std::ostringstream text;
  write_evidence(text, network, {.question = question},
                 {.status = Status::limit,
                  .cost = static_cast<Cost>(sensors.count()),
                  .sensor_sets = {sensors},
                  .horizons = {horizon},
                  .forced = NodeSet(sensors.size())});
  return verify(network, text.str()).result;
}

}  // namespace

TEST_CASE("every form of a rule in the verifier has the rule's truth table") {
  const Budget budget;
  int without_cover = 0;
  for (std::uint64_t seed = 0; seed < 28; ++seed) {
    CAPTURE(seed);
    const auto inputs = static_cast<unsigned>(2 + seed / 4);
    const std::vector<bool> table = some_table(seed, inputs);
    const Network network = spelled_network(table, inputs);
    const Wiring wiring(network, {}, budget);
    const Expr rule = wiring.model.live_rules(inputs)[0];
    const Diagram* const diagram = wiring.diagram(rule);
    REQUIRE(diagram != nullptr);
    without_cover += diagram->cover ? 0 : 1;
    Runs runs(wiring, NodeSet(inputs + 1));
    runs.extend();
    const int y = runs.solver.literal(runs.frames[1][inputs][Runs::second]);
    BitLogic logic;
    std::vector<Bits> slots;
    for (std::size_t row = 0; row < table.size(); ++row) {
      const auto on = [&](std::uint32_t node) { return (row >> node & 1U) != 0; };
      const auto read = [&](std::uint32_t node) { return Bits::constant(on(node)); };
      CHECK((wiring.apply(rule, logic, slots, read).word != 0) == table[row]);
      const int of_gate = table[row] != rule.negated() ? 1 : 0;
      const auto follow = [&](const Diagram::Branch& branch, int low, int high) {
        if (branch.favoured) CHECK((*branch.favoured ? low <= high : high <= low));
        return on(branch.input) ? high : low;
      };
      CHECK(diagram->fold(0, 1, follow) == of_gate);
      for (const int value : {0, 1}) {
        if (diagram->cover)
          CHECK(has_cube((*diagram->cover)[value == 1], row) == (of_gate == value));
      }
      std::vector<int> assumptions{y};
      for (std::uint32_t i = 0; i < inputs; ++i)
        assumptions.push_back(
            runs.solver.literal(runs.frames[0][i][Runs::second].negated_if(!on(i))));
      CHECK((runs.solver.solve(assumptions) == Solver::Result::satisfiable) == table[row]);
      assumptions[0] = -y;
      CHECK((runs.solver.solve(assumptions) == Solver::Result::satisfiable) != table[row]);
    }
  }
  CHECK(without_cover > 0);
}

TEST_CASE("the verifier finds a good order for a diagram") {
  // x0 & x4 | x1 & x5 | x2 & x6 | x3 & x7 has 30 branches in the order of its numbers, and 8 at
  // best.
  const Budget budget;
  const Network network = spelled_network(some_table(7, 8), 8);
  const Wiring wiring(network, {}, budget);
  CHECK(wiring.diagram(wiring.model.live_rules(8)[0])->branches.size() == 2 + 8);
}

TEST_CASE("repeated lemmas lose no run, and no cycle") {
  const Budget budget;
  int long_runs = 0, cycles = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(60); ++seed) {
    CAPTURE(seed);
    const Network network = random_network(
        {.nodes = 7, .subnetworks = 1 + seed % 2, .outputs = 1, .invertible = true, .seed = seed});
    const Wiring wiring(
        network, {.goal = seed % 3 == 0 ? Goal::observability : Goal::reconstructibility}, budget);
    const NodeSet read(7, seed % 2 == 0 ? 0 : Random(seed).word());
    Explicit states(wiring);
    const auto by_tables = [&](const Claim& claim) { return states.check_finite_time(claim, 1e9); };
    const auto agrees = [&](const Claim& claim) {
      return Deepening(wiring, claim).climb(Solver::no_limit) == by_tables(claim);
    };
    CHECK(agrees({read, std::nullopt}));
    if (by_tables({read, std::nullopt}) == Finding::insufficient) {
      ++cycles;
      continue;
    }
    std::size_t horizon = 1;
    while (by_tables({read, horizon}) == Finding::insufficient) ++horizon;
    long_runs += horizon >= 8 ? 1 : 0;
    for (const std::size_t claimed : {horizon - 1, horizon, horizon + 1})
      CHECK(agrees({read, claimed}));
  }
  if (testing::all_seeds) CHECK(std::min(long_runs, cycles) >= 4);
}

TEST_CASE("a forged horizon is refuted at the end of a long chain") {
  // The difference of x0 takes a step for each node, and gets through only while the gate is off.
  constexpr std::size_t length = 150;
  std::ostringstream text;
  text << "gate, gate\nx0, x0\n";
  for (std::size_t i = 1; i <= length; ++i)
    text << 'x' << i << ", " << (i % 3 == 0 ? "!x" : "x") << i - 1
         << (i % 2 == 0 ? " | gate\n" : "\n");
  const Network network = parse_network(text.str());
  const auto valid = [&](const NodeSet& sensors, std::optional<std::size_t> horizon) {
    return result_of(network, {.goal = Goal::reconstructibility}, sensors, horizon) ==
           Verification::Result::valid;
  };
  for (const std::size_t claimed : {length - 1, length, length + 1})
    CHECK(valid(network.nodes({"gate", "x0"}), claimed) == (claimed == length));
  CHECK(valid(network.nodes({"gate", "x0"}), std::nullopt));
  CHECK_FALSE(valid(network.nodes({"gate", "x5"}), std::nullopt));
}

TEST_CASE("the guarantee asymptotic is checked without tables where few nodes are read") {
  // A ring of 26 nodes that turns or stands still. One sensor sees all of it sooner or later, but
  // not the node that stands aside.
  std::ostringstream text;
  for (int i = 0; i < 26; ++i) text << 'x' << i << ", x" << (i + 1) % 26 << '\n';
  text << "aside, aside\n[subnetwork 1/2]\n[subnetwork 1/2]\n";
  for (int i = 0; i < 26; ++i) text << 'x' << i << ", x" << i << '\n';
  const Network network = parse_network(text.str());
  const Question question{.guarantee = Guarantee::asymptotic};
  CHECK(result_of(network, question, network.nodes({"x0", "aside"}), {}) ==
        Verification::Result::valid);
  CHECK(result_of(network, question, network.nodes({"x0"}), {}) == Verification::Result::invalid);
  CHECK(result_of(network, question, network.nodes({"aside"}), {}) ==
        Verification::Result::invalid);
}

}  // namespace run_checks
