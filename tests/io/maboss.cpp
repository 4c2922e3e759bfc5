// MaBoSS's models and configurations.

#include <cmath>
#include <functional>
#include <sstream>
#include <vector>

#include "io/reading.hpp"
#include "io/text/text.hpp"

using namespace testing;

namespace {

std::string maboss_seed(const std::string& name) {
  return pbnobs::detail::read_bytes(PBNOBS_SOURCE_DIR "/tests/fuzz/seeds/" + name);
}

pbnobs::Network configured(const std::string& model, const std::string& config) {
  std::istringstream first(model), second(config);
  return pbnobs::read_maboss(first, "f", second, "c");
}

void check_configured(const std::string& model, const std::string& config, std::string_view plain,
                      std::string_view warning = {}) {
  INFO(config);
  const auto network = configured(model, config);
  CHECK(difference(network, pbnobs::parse_network(plain)) == "");
  REQUIRE(network.warnings().size() == (warning.empty() ? 0 : 1));
  if (!warning.empty()) check_mentions(network.warnings()[0], warning);
}

/// A model in which x has these attributes, and a and b are inputs.
std::string bnd(const std::string& attributes) {
  return "node x { " + attributes + " }\nnode a {}\nnode b {}\n";
}

void check_rule(const std::string& attributes, const std::string& rule,
                std::string_view warning = {}) {
  check_reads_as(bnd(attributes), "x, " + rule + "\na, a\nb, b", warning);
}

/// A random expression over n0..n3, with its value in each of the 16 states.
struct RandomRate {
  std::string text;
  std::vector<double> values = std::vector<double>(16);
  /// How tightly its outermost operator binds; it gets only the brackets that it needs.
  int rank = 9;

  [[nodiscard]] std::string at(int least) const { return rank < least ? "(" + text + ")" : text; }
};

RandomRate random_rate(pbnobs::detail::Random& random, int depth) {
  struct Operator {
    const char* sign;
    int rank;
    double (*value)(double, double);
  };
  static const std::vector<Operator> operators{
      {"*", 8, [](double a, double b) { return a * b; }},
      {"/", 8, [](double a, double b) { return a / b; }},
      {"+", 7, [](double a, double b) { return a + b; }},
      {"-", 7, [](double a, double b) { return a - b; }},
      {"<", 6, [](double a, double b) { return a < b ? 1. : 0.; }},
      {">", 6, [](double a, double b) { return a > b ? 1. : 0.; }},
      {"<=", 6, [](double a, double b) { return a <= b ? 1. : 0.; }},
      {">=", 6, [](double a, double b) { return a >= b ? 1. : 0.; }},
      {"==", 5, [](double a, double b) { return a == b ? 1. : 0.; }},
      {"!=", 5, [](double a, double b) { return a != b ? 1. : 0.; }},
      {" and ", 4, [](double a, double b) { return a != 0 && b != 0 ? 1. : 0.; }},
      {"||", 3, [](double a, double b) { return a != 0 || b != 0 ? 1. : 0.; }},
      {"^", 2, [](double a, double b) { return (a != 0) != (b != 0) ? 1. : 0.; }}};
  const auto made = [](std::string text, int rank,
                       const std::function<double(std::size_t)>& value) {
    RandomRate rate{std::move(text)};
    rate.rank = rank;
    for (std::size_t s = 0; s < 16; ++s) rate.values[s] = value(s);
    return rate;
  };
  if (depth == 0) {
    const std::size_t k = random.word() % 8;
    if (k < 4)
      return made("n" + std::to_string(k), 9, [&](auto s) { return (s >> k & 1U) != 0 ? 1. : 0.; });
    const std::vector<std::pair<const char*, double>> numbers{
        {"0", 0}, {"2.", 2}, {"$p", 0.25}, {"$q", 3}};
    return made(numbers[k - 4].first, 9, [&](auto) { return numbers[k - 4].second; });
  }
  const std::size_t kind = random.word() % (operators.size() + 6);
  const RandomRate a = random_rate(random, depth - 1);
  const RandomRate b = random_rate(random, depth - 1);
  if (kind < operators.size()) {
    const Operator& op = operators[kind];
    return made(a.at(op.rank) + op.sign + b.at(op.rank + 1), op.rank,
                [&](auto s) { return op.value(a.values[s], b.values[s]); });
  }
  switch (kind - operators.size()) {
    case 0:
      return made("!" + a.at(9), 9, [&](auto s) { return a.values[s] == 0 ? 1. : 0.; });
    case 1:
      return made("-" + a.at(9), 9, [&](auto s) { return 0 - a.values[s]; });
    case 2:
      return made("log(" + a.text + ")", 9, [&](auto s) { return std::log(a.values[s]); });
    default:
      const RandomRate c = random_rate(random, depth - 1);
      return made(a.at(2) + "?" + b.text + ":" + c.text, 1,
                  [&](auto s) { return a.values[s] != 0 ? b.values[s] : c.values[s]; });
  }
}

}  // namespace

TEST_CASE(
    "MaBoSS: a rule is where the rates are positive, as evaluating them in each state shows") {
  pbnobs::detail::Random random(7);
  int without_config = 0;
  for (int round = 0; round < 400; ++round) {
    const RandomRate up = random_rate(random, round % 5);
    const RandomRate down = random_rate(random, round % 3);
    const std::string model = "node n0 { rate_up = " + up.text + "; other = " + down.text +
                              "; rate_down = @other; } node n1 {} node n2 {} node n3 {}";
    INFO(model);
    const auto compare = [&](const pbnobs::Network& network) {
      for (std::size_t s = 0; s < 16; ++s) {
        const bool next = s % 2 == 0 ? up.values[s] > 0 : !(down.values[s] > 0);
        REQUIRE(network.next({boost::dynamic_bitset<>(4, s)}).values[0] == next);
      }
    };
    compare(configured(model, "$p = 1/4; $q = 12 * $p;"));
    // Whatever is read without the values must hold for these positive ones.
    const std::string error = error_of([&] {
      compare(pbnobs::parse_network(model));
      return without_config += contains(model, "$") ? 1 : 0;
    });
    if (error != "no error") check_mentions(error, "--config");
  }
  CHECK(without_config > 30);
}

TEST_CASE("MaBoSS: missing rates follow the logic, and a rate of 0 closes one way") {
  check_rule("logic = a | b XOR b && a;", "(a | b) ^ (b & a)");
  check_rule("logic = a + b + x >= 2\n;", "a & b | a & x | b & x");
  check_rule("logic = a; rate_down = 0;", "x | a");
  check_rule("logic = a; rate_up = 0;", "x & a");
  check_rule("rate_up = a;", "x | a");
  check_rule("logic = !x; rate_up = 0; rate_down = 0;", "x");
  check_rule("rate_up = a ? 2 : 0; rate_down = NOT a ? .5 : 0;", "a");
  check_rule("logic = exp(a + b, 2) > 3;", "a & b");
  check_rule("logic = a; rate_up = 0; rate_down = 1e100;", "0");
  const auto network = pbnobs::parse_network(bnd("logic = x; rate_up = @logic ? 2 : 0;"));
  CHECK(network.inputs().all());
  CHECK(pbnobs::with_fixed(network, {{network.node("a"), true}}).model().from_asynchronous_tool);
  CHECK_FALSE(pbnobs::parse_network("a : a").model().from_asynchronous_tool);
}

TEST_CASE("MaBoSS: leaks and negative rates get a warning") {
  check_rule("logic = a; rate_up = @logic ? 1 : 0.001; rate_down = @logic ? 0.001 : 1;", "!x",
             "rate_up of 'x' is positive against its logic");
  check_rule("logic = a; rate_up = @logic ? 1 : 0.001; rate_down = 0;", "1", "leak");
  check_rule("logic = a; rate_down = 0.1;", "!x & a", "rate_down of 'x'");
  check_rule("rate_up = a ? 1 : 0.001; rate_down = !a;", "a | !x", "leak");
  check_rule("rate_up = a - b;", "x | a & !b", "negative");
  check_rule("logic = a | b; rate_up = a + b; rate_down = !b & !a;", "a | b");
}

TEST_CASE("MaBoSS: without a configuration, a rate is taken to be positive, and a switch refused") {
  check_rule("logic = a; rate_up = @logic ? $u / 2 : 0;", "a", "--config");
  check_rule("logic = a; rate_up = @logic ? ($u AND b) : 0;", "a & (x | b)", "--config");
  check_rule("logic = a; rate_up = @logic ? ($fast ? 9 : 1) : 0; unused = $v;", "a");
  for (const char* each : {"rate_up = $low ? 0 : a;", "logic = $on & a;", "rate_up = 1 - $p;",
                           "rate_up = !$low;", "logic = a + b > $theta;"})
    check_refused(bnd(each), "--config");
}

TEST_CASE("MaBoSS: a configuration sets the parameters") {
  const std::string model = maboss_seed("maboss/rates.bnd");
  const std::string config = maboss_seed("config/rates.cfg");
  const std::string wild =
      "signal, signal\nbrake, !kinase & (brake | signal)\nkinase, signal & (kinase | !brake)\n"
      "divide, kinase ^ (brake | signal)\nrest, !divide";
  check_configured(model, config, wild);
  check_configured(model, "\xEF\xBB\xBF" + config + "$knockout = 1;\r\n",
                   changed(wild, "signal & (kinase | !brake)", "0"));
  check_configured(model, config + "$clear = 0;",
                   changed(wild, "!kinase & (brake | signal)", "brake | signal & !kinase"));
  check_configured(model, config + "knockout = 1;", wild, "c:11:1: 'knockout' is an unknown");
  check_configured(model, config + "p53.istate = 0;", wild, "another model");
  const auto refused = [&](const std::string& text, const std::string& settings,
                           const char* cause) {
    check_mentions(error_of([&] { return configured(text, settings); }), cause);
  };
  refused(model, changed(config, "$knockout", "$other"), "needs '$knockout'");
  refused(model, "$a = $b;", "c:1:6: '$b' is used before it is set");
  refused(model, "$a = signal;", "not 'signal'");
  refused(model, config + "max_time = 1\n$knockout = 1;", "c:11:1: this setting has no ';'");
  refused(model, model, "its .cfg file");
  refused("a, a", config, "only with a MaBoSS model");
  refused(config, model, ".bnd");
  for (const char* text :
       {"/* x */ $u = 1;", "[a, b].istate = 1 [0, 1];", "a.istate = 0;", "max_time = 1;"})
    check_refused(text, ".bnd");
}

TEST_CASE("MaBoSS: long sums and deep nesting are read, or refused with the cause") {
  std::string nodes, weighted = "0", count = "0";
  for (int i = 0; i < 60; ++i) {
    const std::string name = "n" + std::to_string(i);
    nodes += "node " + name + " {}";
    weighted += " + " + std::to_string(std::sqrt(2 + i)) + " * " + name;
    count += " + " + name;
  }
  const auto sum = pbnobs::parse_network("node x { rate_up = " + weighted + "; }" + nodes);
  const auto half =
      pbnobs::parse_network("node x { logic = " + count + " + " + count + " > 60; }" + nodes);
  pbnobs::State state{boost::dynamic_bitset<>(61)};
  for (std::size_t on = 0; on <= 60; ++on) {
    state.values[on] = on > 0;
    CHECK(sum.next(state).values[0] == (on > 0));
    CHECK(half.next(state).values[0] == (on > 30));
  }
  std::string binary = "0";
  for (int i = 0; i < 9; ++i) binary += "+" + std::to_string(1 << i) + "*n" + std::to_string(i);
  check_refused("node x { v = " + binary + "; logic = @v * @v > 5; }" + nodes, "round its weights");

  check_rule("logic = " + repeated("!(", 20'000) + "a" + repeated(")", 20'000) + ";", "a");
  std::string chain = "logic = @v0; v5000 = b;";
  for (int i = 0; i < 5000; ++i)
    chain += "v" + std::to_string(i) + " = @v" + std::to_string(i + 1) + ";";
  check_rule(chain, "b");
  std::istringstream model("node x { logic = " + weighted + " > 99; }" + nodes), config;
  pbnobs::Limits limits;
  limits.time = std::chrono::seconds(0);
  CHECK_THROWS_AS(static_cast<void>(pbnobs::read_maboss(model, "f", config, "c", limits)),
                  pbnobs::TooLarge);
}

TEST_CASE("MaBoSS: comments, strings, names and short rules") {
  const std::string plain = "a, b & !u\nb, a | u\nu, u";
  check_reads_however_saved(
      changed(changed(maboss_seed("maboss/model.bnd"), "$up", "1"), "$down", "1"), plain);
  check_reads_however_saved(maboss_seed("maboss/short.bnd"), plain);
  check_rule("d = \"5\\\" ;}\n\"; /* $u: \n L = delta2[1 2] */ logic = a; e = \"3\\\"\";", "a");
  check_reads_as("node IL-2 { logic = !IL-2 & `p 1`; } node `p 1` { logic = TRUE }",
                 "IL-2, !IL-2 & `p 1`\n`p 1`, 1");
  check_rule("logic = a -> ~b;", "!a | !b");
  check_reads_as("node a { logic = k; }", "a, k", "not a node");
  const std::string mixed = "a : b ^ c | a & b;\nb : b;\nc : c;";
  CHECK(difference(pbnobs::parse_network(mixed, "m.bnd"),
                   pbnobs::parse_network("a, b ^ (c | a & b)\nb, b\nc, c")) == "");
  check_reads_as(mixed, "a, (b ^ c) | a & b\nb, b\nc, c", "in MaBoSS it is looser");
  check_refused("a : a + b  # or?\nb : b", "'+' may mean");
  check_refused("a : $low ? 0 : a;", "--config");
  check_reads_as("a : (a ^ b) | a;\nb : b;", "a, a | b\nb, b");
}

TEST_CASE("MaBoSS: a fault is refused with its place") {
  check_refused(bnd("logic = a &;"), "f:1:21: in the rule of 'x'");
  check_refused(bnd("rate_up = a ? 1;"), "expected ':'");
  check_refused(bnd("rate_up = (a;"), "expected ')'");
  check_refused(bnd("rate_up = sin(a);"), "unknown function");
  check_refused(bnd("rate_up = @logic;"), "no attribute 'logic'");
  check_refused(bnd("logic = @p; p = !@logic;"), "defined by itself");
  check_refused(bnd("note = \"n\" rate_up = 1;"), "no ';'");
  check_refused(bnd("logic = a; logic = b;"), "twice");
  check_refused(bnd("Logic = a;"), "lower case");
  check_refused(bnd("") + "node a {}", "defined twice");
  check_refused(bnd("") + "node c {", "expected an attribute");
  check_refused(bnd("") + "/*", "never closed");
  check_refused(bnd("note = \";"), "never closed");
}

TEST_CASE("MaBoSS: every command takes --config, and evidence holds only for the same rules") {
  const Sandbox box;
  const std::string config = maboss_seed("config/rates.cfg");
  box.write("m.bnd", maboss_seed("maboss/rates.bnd"));
  box.write("wild.cfg", config);
  box.write("faster.cfg", config + "$make = 5;");
  box.write("mutant.cfg", config + "$knockout = 1;");
  for (const char* command :
       {"solve m.bnd --evidence e.json", "verify m.bnd e.json", "convert m.bnd", "explain m.bnd",
        "check m.bnd --sensors signal,brake,kinase,divide,rest",
        "simulate m.bnd --sensors signal --output r.csv", "estimate m.bnd r.csv"}) {
    INFO(std::string(command));
    check_mentions(box.run(command).err, "--config");
    CHECK(box.run(command + std::string(" --config wild.cfg")).status == 0);
  }
  CHECK(box.run("verify - e.json --config faster.cfg < m.bnd").status == 0);
  CHECK(box.run("verify m.bnd e.json --config mutant.cfg").status == 1);
  check_mentions(box.run("convert m.bnd --config wild.cfg --output wild.cfg").err, "of its own");
  CHECK(box.read("wild.cfg") == config);
  check_mentions(box.run("convert m.bnd --config none.cfg").err, "none.cfg");
  check_mentions(box.run("convert m.bnd --config - < wild.cfg").err, "needs a file");
}
