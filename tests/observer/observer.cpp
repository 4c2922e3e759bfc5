#include <set>
#include <sstream>

#include <pbnobs/generate.hpp>
#include <pbnobs/observer.hpp>
#include <pbnobs/solve.hpp>

#include "io/reading.hpp"
#include "observer/readings.hpp"
#include "support/oracle.hpp"
#include "support/sanitizers.hpp"

using namespace pbnobs;
using namespace testing;
using detail::Random;

namespace {

std::string written(const Network& network, const Readings& readings) {
  std::ostringstream text;
  write_readings(text, network, readings);
  return text.str();
}

Readings parsed(const Network& network, const std::string& text) {
  std::istringstream in(text);
  return read_readings(network, in, "f");
}

bool shows(const Network& network, const Readings& readings, const Readings::Row& row,
           const State& state) {
  const auto outputs = network.outputs(state);
  for (std::size_t c = 0; c < row.outputs.size(); ++c) {
    if (row.outputs[c] == !outputs[readings.outputs[c]]) return false;
  }
  for (std::size_t c = 0; c < row.sensors.size(); ++c) {
    if (row.sensors[c] == !state[readings.sensors[c]]) return false;
  }
  return true;
}

std::vector<Switching> switchings(const Network& network, const Readings& readings,
                                  const Readings::Row& row) {
  std::vector<Switching> fitting;
  for (const auto& [switching, p] : detail::all_switchings(network.model())) {
    bool fits = row.subnetwork.value_or(switching.subnetwork) == switching.subnetwork;
    for (std::size_t c = 0; c < row.rules.size(); ++c) {
      const NodeId node = readings.rules[c];
      const auto rule =
          switching.rules.contains(node)
              ? switching.rules.at(node)
              : detail::default_rule(network.model().rules(index(node), switching.subnetwork));
      fits = fits && row.rules[c].value_or(rule) == rule;
    }
    if (fits) fitting.push_back(switching);
  }
  return fitting;
}

/// Follows the set of all pairs (x(0), x(t)) that fit the rows so far.
Estimate brute_force(const Network& network, const Readings& readings, Inputs inputs) {
  using Bits = unsigned long;
  const std::size_t n = network.node_count();
  const Bits free = inputs == Inputs::known ? network.inputs().to_ulong() : 0;
  std::set<std::pair<Bits, Bits>> pairs;
  for (Bits x = 0; x < 1U << n; ++x) pairs.emplace(x, x);
  for (std::size_t t = 0;; ++t) {
    const auto& row = readings.rows[t];
    std::erase_if(pairs, [&](const auto& pair) {
      return !shows(network, readings, row, {NodeSet(n, pair.second)});
    });
    const auto possible = switchings(network, readings, row);
    if (pairs.empty() || possible.empty()) return {.contradiction = t};
    if (t + 1 == readings.rows.size()) break;
    std::set<std::pair<Bits, Bits>> next;
    for (const auto& [first, now] : pairs) {
      for (const Switching& switching : possible) {
        const Bits x = network.next({NodeSet(n, now)}, switching).values.to_ulong();
        for (Bits u = 0; u <= free; ++u) next.emplace(first, (x & ~free) | (u & free));
      }
    }
    pairs = std::move(next);
  }
  const auto summary = [&](auto member) {
    Bits always = ~Bits{0};
    Bits ever = 0;
    for (const auto& pair : pairs) {
      always &= pair.*member;
      ever |= pair.*member;
    }
    return StateEstimate{NodeSet(n, always | ~ever), {NodeSet(n, always)}};
  };
  return {summary(&std::pair<Bits, Bits>::first), summary(&std::pair<Bits, Bits>::second)};
}

/// Blanks some cells, and gives a few a random value.
void spoil(Readings& readings, Random& random) {
  const auto blank_in_8 = random.below(5);
  const auto cell = [&](auto& entry, auto other) {
    if (random.below(8) < blank_in_8) entry.reset();
    if (random.below(30) == 0) entry = other;
  };
  for (Readings::Row& row : readings.rows) {
    for (auto& entry : row.outputs) cell(entry, random.bit());
    for (auto& entry : row.sensors) cell(entry, random.bit());
    row.rules.resize(readings.rules.size());
    for (auto& entry : row.rules) cell(entry, static_cast<std::uint32_t>(random.below(3)));
    if (readings.subnetwork) cell(row.subnetwork, static_cast<std::uint32_t>(random.below(3)));
  }
}

void check_round_trip(const Network& network, const Question& question, std::uint64_t seed) {
  const Solution solution = minimum_sensors(network, {.question = question});
  REQUIRE(solution.status == Status::optimal);
  const Run run = simulate(network, {.steps = solution.horizons[0].value(),
                                     .seed = seed,
                                     .sensors = solution.sensor_sets[0],
                                     .inputs = question.inputs,
                                     .switching = question.switching});
  const Estimate found =
      estimate(network, parsed(network, written(network, run.readings)), {question.inputs});
  if (question.goal == Goal::observability) {
    CHECK(found.initial.determined.all());
    CHECK(found.initial.state == run.states.front());
  }
  if (question.switching == SwitchingView::known) {
    CHECK(found.current.determined.all());
    CHECK(found.current.state == run.states.back());
  }
}

}  // namespace

TEST_CASE("estimates agree with brute force") {
  std::size_t contradictions = 0;
  for (std::uint64_t seed = 0; seed < seeds_of(600); ++seed) {
    INFO("seed ", seed);
    Random random(seed);
    const Network network = random_specimen(seed).network;
    const Inputs inputs = random.bit() ? Inputs::known : Inputs::held;
    Run run = simulate(network,
                       {.steps = random.below(5),
                        .seed = seed,
                        .sensors = NodeSet(network.node_count(), random.word()),
                        .inputs = inputs,
                        .switching = random.bit() ? SwitchingView::known : SwitchingView::hidden});
    REQUIRE_FALSE(brute_force(network, run.readings, inputs).contradiction);
    spoil(run.readings, random);
    const Estimate expected = brute_force(network, run.readings, inputs);
    const Estimate found = estimate(network, run.readings, {inputs});
    REQUIRE(found.contradiction == expected.contradiction);
    CHECK((found.initial.undecided | found.current.undecided).none());
    contradictions += expected.contradiction ? 1U : 0U;
    if (expected.contradiction) continue;
    CHECK(found.initial.determined == expected.initial.determined);
    CHECK(found.initial.state == expected.initial.state);
    CHECK(found.current.determined == expected.current.determined);
    CHECK(found.current.state == expected.current.state);
  }
  if (all_seeds) CHECK(contradictions > 30);
}

TEST_CASE("the reported sensors and horizon recover the true state") {
  const std::vector<Question> questions{{},
                                        {.goal = Goal::reconstructibility},
                                        {.inputs = Inputs::known},
                                        {.goal = Goal::reconstructibility, .inputs = Inputs::known},
                                        {.switching = SwitchingView::hidden}};
  for (const Question& question : questions) {
    for (std::uint64_t seed = 0; seed < 20; ++seed)
      check_round_trip(random_specimen(seed).network, question, seed);
    // The other questions take seconds at 1,000 nodes, unless the network is very sparse.
    const bool easy =
        question.goal == Goal::observability && question.switching == SwitchingView::known;
    check_round_trip(random_network({.nodes = easy ? 1000U : 16U, .subnetworks = 2, .outputs = 5}),
                     question, 1);
    check_round_trip(random_network({.nodes = 1000, .in_degree = 1, .outputs = 100}), question, 1);
  }
}

TEST_CASE("a run follows the rules, with their probabilities") {
  const auto network = parse_network(
      "a, 1, 0\na, !a, 0.2\na, b, 0.8\n[subnetwork 0.9]\nb, a\n[subnetwork 0.1]\nb, !b");
  const Run run =
      simulate(network, {.steps = 4000, .initial = {{NodeId{0}, true}, {NodeId{1}, false}}});
  CHECK(run.states[0].values == NodeSet(2, 1));
  std::array<double, 3> rules{};
  double second = 0;
  for (std::size_t t = 0; t < 4000; ++t) {
    const auto& row = run.readings.rows[t];
    REQUIRE(network.next(run.states[t],
                         {row.subnetwork.value(), {{NodeId{0}, row.rules[0].value()}}}) ==
            run.states[t + 1]);
    ++rules.at(*row.rules[0]);
    second += *row.subnetwork;
  }
  CHECK(rules[1] == doctest::Approx(800).epsilon(0.1));
  CHECK(second == doctest::Approx(400).epsilon(0.15));
  CHECK(simulate(network, {.sensors = NodeSet(2, 3)}).states == simulate(network).states);
}

TEST_CASE("a limit leaves nodes undecided, not wrong") {
  const auto network = parse_network("a, b\nb, a");
  const auto found =
      estimate(network, simulate(network).readings, {.limits = {.time = std::chrono::seconds(0)}});
  CHECK_FALSE(found.limit.empty());
  CHECK(found.initial.undecided.all());
  CHECK(found.initial.determined.none());
}

TEST_CASE("column titles are distinct, and no spreadsheet runs them") {
  const auto network =
      parse_network("t, `=1+1`, 0.5\nt, `a,\"b`, 0.5\n`'q`, `rule:t`\n[outputs]\nt, !t");
  const std::string text =
      written(network, simulate(network, {.steps = 2, .sensors = ~NodeSet(5)}).readings);
  CHECK(text.substr(0, text.find('\n')) == R"(t__,t_,t,''q,'=1+1,"a,""b",rule:t,rule:t_)");
  CHECK(written(network, parsed(network, text)) == text);
}

TEST_CASE("readings are the same however the table was saved") {
  const auto network = parse_network("a, b, 0.5\na, a, 0.5\nb, a");
  for (const char* text :
       {"T,A,Notes,B,RULE:A\n0E+00,1,warm,,2\n1e0,0,,1",
        "Run of a, b\n\nTime;a;b;Rule:a\n5;1,0;NA;2\n;;;\n6;FALSE;True\n",
        "a\tb\trule:a\r\n1\t\t2\r\n\r\n0\t1\t\r\n",
        "\"\",\"a\",\"b\",\"rule:a\"\n\"1\",1,?,2.0\n# note\n\"2\",0,1,\n,,,\n"}) {
    CHECK(written(network, parsed(network, text)) == "t,a,b,rule:a\n0,1,,2\n1,0,1,\n");
  }
  const auto refused = [&](const char* text, const char* cause) {
    check_mentions(error_of([&] { return parsed(network, text); }), cause);
  };
  refused("t,a,c\n0,1,1", "f:1:5: the column 'c' is not a node");
  refused("t,a\n#REF!,1\n1,1", "f:2:1: the step");
  refused("a,a\n1,1", "twice");
  refused("1,0\n", "no header");
  refused("t,a\n", "no rows");
  refused("t,a\n0,0.5", "f:2:3: a reading is 0, 1 or blank");
  refused("a,b\nb,x\n1,1", "f:2:1: a reading");
  refused("t,a\n0,1\n2,1", "expected step 1");
  refused("t,a\n0,1,1", "no title");
  refused("a,b\n1,1\n,\n0,0", "f:3: this empty row");
  refused("a,b\n,\n0,0", "f:2: this empty row");
  refused("a,rule:a\n1,3", "from 1 to 2");
  refused("t,a\n0,\"1", "quoted cell");
}
