#include <algorithm>
#include <bit>
#include <cmath>
#include <sstream>
#include <utility>

#include <doctest/doctest.h>
#include <pbnobs/evidence.hpp>
#include <pbnobs/io.hpp>

#include "support/oracle.hpp"
#include "support/random.hpp"
#include "support/sanitizers.hpp"
#include "support/sets.hpp"
#include "support/trial.hpp"
#include "verify/obstructions/hitting.hpp"
#include "verify/obstructions/replay.hpp"
#include "verify/obstructions/witnesses.hpp"
#include "verify/sufficiency/deepening.hpp"
#include "verify/sufficiency/sufficiency.hpp"

using namespace pbnobs;
using namespace pbnobs::detail;
using namespace pbnobs::detail::audit;

namespace {

bool satisfiable_dimacs(const std::string& text, const Budget& budget) {
  std::istringstream in(text.substr(text.find("\np cnf ") + 7));
  int variables = 0;
  int clauses = 0;
  in >> variables >> clauses;
  Solver solver(budget);
  std::vector<int> clause;
  for (int literal = 0; in >> literal;) {
    REQUIRE(std::abs(literal) <= variables);
    if (literal != 0) {
      clause.push_back(literal + (literal > 0 ? Solver::truth : -Solver::truth));
      continue;
    }
    solver.add(clause);
    clause.clear();
    --clauses;
  }
  CHECK(clauses == 0);
  return solver.solve() == Solver::Result::satisfiable;
}

bool satisfiable_aiger(const std::string& text, const Budget& budget) {
  std::istringstream in(text);
  std::string magic;
  int last = 0, inputs = 0, latches = 0, outputs = 0, gates = 0, root = 0;
  in >> magic >> last >> inputs >> latches >> outputs >> gates >> root;
  REQUIRE((magic == "aig" && latches == 0 && outputs == 1 && last == inputs + gates));
  in.get();
  const auto gap = [&] {
    for (int value = 0, shift = 0;; shift += 7) {
      const int byte = in.get();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
  };
  // Each variable is the negation of the solver's next, whose first is true.
  const auto literal = [](int code) { return (code / 2 + 1) * (code % 2 == 0 ? -1 : 1); };
  Solver solver(budget);
  for (int y = 2 * inputs + 2; y <= 2 * last; y += 2) {
    const int a = y - gap();
    const int b = a - gap();
    solver.add({-literal(y), literal(a)});
    solver.add({-literal(y), literal(b)});
    solver.add({literal(y), -literal(a), -literal(b)});
  }
  CHECK(in.get() == 'c');
  solver.add({literal(root)});
  return solver.solve() == Solver::Result::satisfiable;
}

/// Why the witness is refused, or "".
std::string fault(const Network& network, const Witness& witness, const Question& question = {}) {
  const Budget budget;
  const Wiring wiring(network, question, budget);
  Explicit states(wiring);
  return first_fault(wiring, states, {witness}, {0}).value_or(Fault{}).reason;
}

/// What is known of each node after a step, over all pairs that fit the values and differences.
using Pattern = std::vector<std::pair<Holds, Holds>>;

Pattern naive_step(const Pattern& before, const std::vector<std::uint32_t>& f,
                   const std::vector<std::uint32_t>& g) {
  const auto of = [](std::uint32_t bits, std::size_t i) {
    return ((bits >> i) & 1U) != 0 ? Holds::always : Holds::never;
  };
  const auto join = [](Holds a, Holds b) { return a == b ? a : Holds::sometimes; };
  Pattern after;
  for (std::uint32_t x = 0; x < f.size(); ++x) {
    for (std::uint32_t y = 0; y < f.size(); ++y) {
      bool fits = true;
      for (std::size_t i = 0; i < before.size(); ++i) {
        fits &= join(before[i].first, of(x, i)) == before[i].first &&
                join(before[i].second, of(x ^ y, i)) == before[i].second;
      }
      for (std::size_t i = 0; fits && i < before.size(); ++i) {
        const std::pair seen{of(f[x], i), of(f[x] ^ g[y], i)};
        if (after.size() == i) after.push_back(seen);
        after[i] = {join(after[i].first, seen.first), join(after[i].second, seen.second)};
      }
    }
  }
  return after;
}

}  // namespace

TEST_CASE("the verifier's hitting sets agree with exhaustive search") {
  const Budget budget;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(600); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    // Some seeds ask for several elements of each set, as spare sensors do.
    const std::size_t times = seed % 3 != 1 ? 1 : 2 + random.below(2);
    const std::size_t size = times == 1 ? 4 + random.below(10) : 5 + random.below(6);
    const Cost scale = seed % 7 == 0 ? Cost{1} << 54U : 1;
    std::vector<Cost> costs(size, scale);
    for (Cost& cost : costs) cost += seed % 2 == 0 ? static_cast<Cost>(random.below(4)) : 0;
    std::vector<std::vector<std::uint32_t>> sets(1 + random.below(3 * size));
    std::vector<std::uint64_t> masks;
    for (auto& set : sets) {
      const std::size_t parts = times == 1 ? 1 + seed % 3 : 1;
      const std::size_t part = random.below(parts);
      for (auto k = 2 * times + random.below(3); k > 0; --k) {
        set.push_back(static_cast<std::uint32_t>(random.below(size / parts) * parts + part));
      }
      sort_unique(set);
      masks.push_back(set_of(size, set).to_ulong());
    }
    Optimum best{.cost = 100 * scale};
    for (std::uint64_t chosen = 0; chosen >> size == 0; ++chosen) {
      const auto unmet = [&](auto mask) {
        return std::cmp_less(std::popcount(mask & chosen), times);
      };
      if (std::ranges::any_of(masks, unmet)) continue;
      Cost cost = 0;
      for (std::size_t e = 0; e < size; ++e) cost += (chosen >> e & 1U) != 0 ? costs[e] : 0;
      if (cost < best.cost) best = {.cost = cost};
      best.count += cost == best.cost ? 1 : 0;
    }
    CHECK(cheapest_hitting_sets(sets, costs, best.cost - 1, 1, budget, times).outcome ==
          Optimum::Outcome::none);
    if (best.count == 0) continue;
    for (const std::size_t cap : {1U, 3U, 100'000U}) {
      for (const Cost ceiling : {best.cost, 20 * best.cost}) {
        const Optimum found = cheapest_hitting_sets(sets, costs, ceiling, cap, budget, times);
        CHECK(found.outcome == Optimum::Outcome::found);
        CHECK(found.cost == best.cost);
        CHECK(found.count == std::min(best.count, cap));
      }
    }
  }
}

TEST_CASE("an export of markers with spare sensors or a phenotype agrees with the oracle") {
  const Budget budget;
  int sufficient = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(200); ++seed) {
    CAPTURE(seed);
    const Question kind{.goal = Goal::markers, .spare = 1};
    const auto trial = seed % 3 == 0 ? testing::random_trial_with_levels(seed, kind, 4)
                                     : testing::random_trial(seed, kind, 5);
    const auto specimen = testing::specimen_of(trial.recipe);
    const NodeSet sensors = trial.sensors | NodeSet(specimen.nodes, Random(seed).word());
    const bool suffices =
        testing::oracle_check(specimen, sensors, trial.options.question).sufficient;
    std::ostringstream dimacs;
    write_dimacs(dimacs, specimen.network, sensors, 0, trial.options.question);
    CHECK(satisfiable_dimacs(dimacs.str(), budget) == !suffices);
    sufficient += suffices ? 1 : 0;
  }
  if (testing::all_seeds) CHECK((sufficient > 20 && sufficient < 180));

  const Network network = with_phenotypes(parse_network("a, a\nb, b\n"), {{"P", "!a"}});
  const auto confused = [&](const std::string& sensor) {
    std::ostringstream aiger;
    write_aiger(aiger, network, network.nodes({sensor}), 0, {.goal = Goal::markers});
    return satisfiable_aiger(aiger.str(), budget);
  };
  CHECK_FALSE(confused("a"));
  CHECK(confused("b"));
  CHECK_THROWS_AS(confused("P"), Error);
}

TEST_CASE("every sufficiency check and export agrees with the oracle") {
  const Budget budget;
  auto kinds = testing::kinds_of_question();
  std::erase_if(kinds,
                [](const Question& kind) { return kind.guarantee != Guarantee::finite_time; });
  for (std::uint64_t seed = 0; seed < testing::seeds_of(36) * kinds.size(); ++seed) {
    CAPTURE(seed);
    const Question& kind = kinds[seed % kinds.size()];
    const auto trial = seed / kinds.size() % 6 == 2
                           ? testing::random_trial_with_levels(seed, kind, 3)
                           : testing::random_trial(seed, kind, 5);
    const auto specimen = testing::specimen_of(trial.recipe);
    const Question& question = trial.options.question;
    const bool runs = question.goal != Goal::markers;
    const bool known = runs && question.switching == SwitchingView::known;
    const Wiring wiring(specimen.network, question, budget);
    Explicit states(wiring);
    const NodeSet sensors(specimen.nodes, Random(seed).word());
    const NodeSet read = wiring.coding.in_bits(sensors) | wiring.given;
    const auto truth = testing::oracle_check(specimen, sensors, question);
    if (question.goal != Goal::observability) {
      const Claim settled{with_settled_nodes(wiring, read), {}};
      // Only some bits of a node may settle, and the oracle knows no bits.
      CHECK(truth.sufficient ==
            (specimen.network.has_levels()
                 ? Deepening(wiring, settled).check(Solver::no_limit) == Finding::holds
                 : testing::oracle_check(specimen, settled.read, question).sufficient));
    }
    const std::size_t horizon = truth.horizon.value_or(3);
    const auto expect = [&](std::optional<std::size_t> claimed) {
      const Claim claim{read, claimed};
      const Finding expected = truth.sufficient ? compare(claim, horizon) : Finding::insufficient;
      CHECK(Deepening(wiring, claim).check(Solver::no_limit) == expected);
      CHECK(Deepening(wiring, claim).climb(Solver::no_limit) == expected);
      if (runs) CHECK(states.check_targets(claim, 1e9) == expected);
      if (runs && wiring.plain()) CHECK(states.check_finite_time(claim, 1e9) == expected);
    };
    expect(std::nullopt);
    expect(horizon + 1);
    if (truth.sufficient) expect(std::size_t{1} << 60U);
    for (std::size_t steps = horizon - std::min<std::size_t>(horizon, 1); steps <= horizon;
         ++steps) {
      expect(steps);
      const bool suffices = truth.sufficient && steps == horizon;
      if (known) CHECK(suffices_locally(wiring, read, steps) == suffices);
      std::ostringstream dimacs, aiger;
      write_dimacs(dimacs, specimen.network, sensors, steps, question);
      write_aiger(aiger, specimen.network, sensors, steps, question);
      CHECK(satisfiable_dimacs(dimacs.str(), budget) == !suffices);
      CHECK(satisfiable_aiger(aiger.str(), budget) == !suffices);
    }
  }
}

TEST_CASE("a difference that has not shown yet is not settled") {
  // The input decides whether the toggle's phase reaches t, and s sees that only a step later.
  const Network network = parse_network("a, !a\nt, a & u\ns, t\n");
  const Budget budget;
  const Question question{
      .goal = Goal::reconstructibility, .inputs = Inputs::known, .targets = network.nodes({"t"})};
  const Wiring wiring(network, question, budget);
  CHECK_FALSE(with_settled_nodes(wiring, network.nodes({"s", "u"})).intersects(question.targets));
  CHECK_FALSE(check_sensors(network, network.nodes({"s"}), {.question = question}).sufficient);
}

TEST_CASE("the checks of the weaker guarantees agree with the oracle") {
  const Budget budget;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(300); ++seed) {
    CAPTURE(seed);
    const auto specimen = testing::random_specimen(seed);
    const Question question{.guarantee =
                                seed % 2 == 0 ? Guarantee::asymptotic : Guarantee::possible};
    const Wiring wiring(specimen.network, question, budget);
    Explicit states(wiring);
    const NodeSet read(specimen.nodes, Random(seed).word());
    const auto truth = testing::oracle_check(specimen, read, question);
    CHECK(states.check_in_probability({read, truth.horizon}) ==
          (truth.sufficient ? Finding::holds : Finding::insufficient));
    if (truth.horizon) {
      CHECK(states.check_in_probability({read, *truth.horizon + 1}) == Finding::sooner);
    }
    if (question.guarantee == Guarantee::asymptotic) {
      CHECK(check_by_experiments(wiring, read, seed % 4 == 0 ? 1e9 : HUGE_VAL) ==
            (truth.sufficient ? Finding::holds : Finding::insufficient));
      CHECK(check_by_experiments(wiring, read, 0) == Finding::undecided);
      continue;
    }
    // A set fails exactly if some pair is closed within the other nodes.
    bool closed = false;
    for (std::uint32_t y = 0; y < specimen.output.size(); ++y) {
      for (std::uint32_t x = 0; x < y; ++x) {
        const Witness pair{Witness::Kind::closed, members<NodeId>(~read),
                           members<NodeId>(NodeSet(specimen.nodes, x)),
                           members<NodeId>(NodeSet(specimen.nodes, x ^ y))};
        const bool stays = states.stays_look_alike(pair);
        closed |= stays;
        if (x == seed % y) {
          Replay replay(wiring);
          CHECK(is_closed_within(wiring, pair, replay, 1e9) == stays);
        }
      }
    }
    CHECK(closed == !truth.sufficient);
  }
}

TEST_CASE("with levels, the checks of the weaker guarantees agree with the oracle") {
  const Budget budget;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(150); ++seed) {
    CAPTURE(seed);
    const auto specimen =
        testing::specimen_of(testing::random_trial_with_levels(seed, {}, 4).recipe);
    const Question question{.guarantee =
                                seed % 2 == 0 ? Guarantee::asymptotic : Guarantee::possible};
    const Wiring wiring(specimen.network, question, budget);
    Explicit states(wiring);
    Random random(seed);
    const NodeSet sensors(specimen.nodes, random.word());
    const NodeSet read = wiring.coding.in_bits(sensors);
    const auto truth = testing::oracle_check(specimen, sensors, question);
    const Finding expected = truth.sufficient ? Finding::holds : Finding::insufficient;
    CHECK(states.check_in_probability({read, truth.horizon}) == expected);
    if (wiring.almost_surely) CHECK(check_by_experiments(wiring, read, HUGE_VAL) == expected);

    // Any two states that agree on the sensors, and differ elsewhere.
    Witness::Levels levels;
    for (const NodeId node : members<NodeId>(~NodeSet(specimen.nodes))) {
      const Level count = specimen.network.top_level(node) + 1;
      const Level level = levels.states[0][node] = static_cast<Level>(random.below(count));
      levels.states[1][node] = sensors[index(node)] ? level : (level + 1) % count;
    }
    if (sensors.all()) continue;
    const Witness pair{.kind = Witness::Kind::closed,
                       .nodes = members<NodeId>(~sensors),
                       .levels = std::make_shared<Witness::Levels>(levels)};
    const bool stays = testing::witness_holds(specimen.network, pair, question);
    Replay replay(wiring);
    CHECK(states.stays_look_alike(wiring.coding.in_bits(pair)) == stays);
    CHECK(is_closed_within(wiring, wiring.coding.in_bits(pair), replay, 1e9) == stays);
  }
}

TEST_CASE("a pattern is replayed exactly, rule by rule") {
  const Budget budget;
  const Question hidden{.switching = SwitchingView::hidden};
  for (std::uint64_t seed = 0; seed < testing::seeds_of(300); ++seed) {
    CAPTURE(seed);
    const auto specimen = testing::random_specimen(seed);
    const auto switchings = all_switchings(specimen.network.model());
    Random random(seed);
    Witness run;
    Pattern pattern;
    for (std::size_t i = 0; i < specimen.nodes; ++i) {
      const auto [value, differs] =
          pattern.emplace_back(Holds(random.below(3)), Holds((1 + random.below(5)) % 3));
      if (value != Holds::sometimes)
        (value == Holds::always ? run.on : run.off).push_back(node_id(i));
      if (differs == Holds::never) continue;
      (differs == Holds::always ? run.differing : run.unsure).push_back(node_id(i));
    }
    std::vector<Pattern> expected;
    for (int step = 0; step < 3; ++step) {
      const auto v = random.below(switchings.size());
      const auto w = seed % 3 == 0 ? random.below(switchings.size()) : v;
      run.steps.push_back({switchings[v].switching});
      if (w != v) run.steps.back().other_switching = switchings[w].switching;
      expected.push_back(pattern = naive_step(pattern, specimen.next[v], specimen.next[w]));
    }
    const Wiring wiring(specimen.network, hidden, budget);
    Replay replay(wiring);
    replay.start(run, false);
    for (std::size_t step = 0; step < expected.size(); ++step) {
      replay.advance();
      for (std::uint32_t i = 0; i < specimen.nodes; ++i) {
        CHECK(std::pair(replay.value(i, step + 1), replay.differs(i)) == expected[step][i]);
      }
    }
  }
}

TEST_CASE("a rule with many unknowns is decided by the solver") {
  std::string up = "u0", down = "u0", all = "u0";
  for (int i = 1; i < 30; ++i) {
    up += " ^ u" + std::to_string(i);
    down += " ^ u" + std::to_string(30 - i);
    all += " & u" + std::to_string(i);
  }
  const Witness stay{Witness::Kind::cycle, {NodeId{0}}, {}, {NodeId{0}}, {}, {}, {{}}};
  CHECK(fault(parse_network("a, a & ((" + up + ") <-> (" + down + "))\n"), stay).empty());
  CHECK_FALSE(fault(parse_network("a, a & !(" + all + ")\n"), stay).empty());
}

TEST_CASE("a witness that does not do what it says is refuted") {
  const Network network =
      parse_network("a, a & b\nb, b\nc, 0, 0.5\nc, c, 0.5\nc, 1, 0\nd, d\n[outputs]\ny, c & d\n");
  const NodeId a{0}, b{1}, c{2}, d{3};
  const Witness cycle{Witness::Kind::cycle, {a}, {b}, {a}, {}, {}, {{}}};
  const Witness merge{Witness::Kind::merge, {c}, {}, {c}, {}, {}, {{}}};
  const Witness closed{Witness::Kind::closed, {a}, {b}, {a}};
  const Question possible{.guarantee = Guarantee::possible};
  CHECK(fault(network, cycle).empty());
  CHECK(fault(network, merge).empty());
  CHECK(fault(network, closed, possible).empty());
  const auto refuted = [&](Witness witness, const char* why, const auto& alter,
                           const Question& question = {}) {
    alter(witness);
    const std::string found = fault(network, witness, question);
    CAPTURE(found);
    CHECK(found.find(why) != std::string::npos);
  };
  const auto as_it_is = [](Witness&) {};
  refuted(cycle, "sure to differ again", [](Witness& w) { w.on = {}; });
  refuted(cycle, "sure to be on again", [&](Witness& w) { w.on = {b, c}; });
  refuted(cycle, "both on and off", [&](Witness& w) { w.off = {b}; });
  refuted(cycle, "is not listed", [&](Witness& w) { w.unsure = {d}; });
  refuted(cycle, "at least one step", [](Witness& w) { w.steps = {}; });
  refuted(cycle, "are equal", [](Witness& w) { w.differing = {}; });
  refuted(cycle, "not a known input", [&](Witness& w) { w.steps[0].inputs_on = {b}; });
  refuted(cycle, "sure to be on again", as_it_is, {.inputs = Inputs::known});
  refuted(cycle, "switch differently",
          [](Witness& w) { w.steps[0].other_switching = Switching{}; });
  refuted(cycle, "read already", as_it_is, {.measured = network.nodes({"a"})});
  refuted(cycle, "its kind", as_it_is, {.guarantee = Guarantee::asymptotic});
  refuted(merge, "output 'y'", [&](Witness& w) { w.on = {d}; });
  refuted(merge, "'c' differs", [&](Witness& w) { w.steps[0].switching.rules[c] = 1; });
  refuted(merge, "probability 0", [&](Witness& w) { w.steps[0].switching.rules[c] = 2; });
  refuted(merge, "subnetwork", [](Witness& w) { w.steps[0].switching.subnetwork = 1; });
  refuted(merge, "no harm", as_it_is, {.goal = Goal::reconstructibility});
  refuted(merge, "its kind", as_it_is, possible);
  refuted(closed, "its kind", as_it_is);
  refuted(
      closed, "tells its states apart",
      [&](Witness& w) { w.on = {a}, w.nodes = w.differing = {b}; }, possible);
}

TEST_CASE("a result that was never filled in claims nothing") {
  CHECK(Finding{} == Finding::undecided);
  CHECK(Holds{} == Holds::sometimes);
  CHECK(Optimum{}.outcome == Optimum::Outcome::undecided);
}
