// Levels in our own format, in the builder and in lists.

#include <sstream>

#include <pbnobs/generate.hpp>
#include <pbnobs/lists.hpp>

#include "io/by_definition.hpp"
#include "io/samples.hpp"

using namespace pbnobs;
using namespace testing;

namespace {

/// The nodes are t (0..2), a (0..3), b (0..2) and c, which is Boolean.
std::string with_rule_of_t(const std::string& rule) {
  return "[levels t 0..2, a 0..3, b 0..2]\nt, " + rule + "\na, a\nb, b\nc, c\n";
}

void check_t_moves_to(const std::string& rule,
                      const std::function<Level(Level, Level, Level)>& target) {
  INFO(rule);
  check_moves_to(parse_network(with_rule_of_t(rule)), "t",
                 [&](const NodeLevels& x) { return target(x[1], x[2], x[3]); });
}

std::string text_with_levels(const Network& network, Format format = Format::pbn) {
  std::ostringstream out;
  write_network(out, network, format);
  return out.str();
}

}  // namespace

TEST_CASE("a model declares its levels, and its rules give them") {
  check_is_levels_model(parse_network(levels_model));
  check_reads_however_saved(sample("rules/levels"), levels_model);
  check_is_levels_model(parse_network(sample("rules/levels")));
  check_reads_as("[levels a 0..2; u 0..3];\na;\"2 if u=3&!b else 1 if u=1|u=2\";1\nb;a≥2\nu;u",
                 levels_model);
  check_reads_as("[LEVELS a 0..2]\n[levels u 0..3, a 0..2]\na\t2 IF u=3&!b ELSE u&u<3\t1\nb\ta>1",
                 levels_model);
  check_reads_as("[levels a 0..2, u 0..3]\na = 2 if u = 3 & !b else u & u < 3\nb = a = 2",
                 levels_model);
  CHECK_FALSE(parse_network("[levels a 0..1]\na, 1 if a = 0").has_levels());
}

TEST_CASE("a node is compared with a level or with another node") {
  using Test = std::function<bool(Level, Level)>;
  const std::vector<std::pair<std::string, Test>> signs{
      {">=", std::greater_equal()}, {"≥", std::greater_equal()}, {">", std::greater()},
      {"<=", std::less_equal()},    {"≤", std::less_equal()},    {"<", std::less()},
      {"=", std::equal_to()},       {"==", std::equal_to()},     {"!=", std::not_equal_to()},
      {"≠", std::not_equal_to()}};
  for (const auto& entry : signs) {
    const std::string& sign = entry.first;
    const Test& holds = entry.second;
    for (Level k = 0; k <= 3; ++k) {
      check_t_moves_to("2 if a" + sign + std::to_string(k),
                       [&](Level a, Level, Level) { return holds(a, k) ? 2U : 0U; });
    }
    check_t_moves_to("a " + sign + " b", [&](Level a, Level b, Level) { return holds(a, b); });
    check_t_moves_to("!c " + sign + " b", [&](Level, Level b, Level c) { return !holds(c, b); });
  }
  check_t_moves_to("a <=> b", [](Level a, Level b, Level) { return (a > 0) == (b > 0); });
  check_t_moves_to("a=1=>b<->c",
                   [](Level a, Level b, Level c) { return (a != 1 || b > 0) == (c > 0); });
  check_t_moves_to("maj(a > 1, b = 1, c)",
                   [](Level a, Level b, Level c) { return a / 2 + b % 2 + c > 1; });
}

TEST_CASE("the first case that holds decides, and a name alone gives its level") {
  check_t_moves_to("2", [](Level, Level, Level) { return 2U; });
  check_t_moves_to("b", [](Level, Level b, Level) { return b; });
  check_t_moves_to("((a))", [](Level a, Level, Level) { return std::min(a, 2U); });
  check_t_moves_to("(a) & b", [](Level a, Level b, Level) { return a > 0 && b > 0; });
  check_t_moves_to("1 if c else 2 if a", [](Level a, Level, Level c) {
    if (c > 0) return 1U;
    return a > 0 ? 2U : 0U;
  });
  check_t_moves_to("0 if a = 1 else b if c else !b if a else 2", [](Level a, Level b, Level c) {
    if (a == 1) return 0U;
    if (c > 0) return b;
    return a > 0 ? Level{b == 0} : 2U;
  });
  check_reads_as("[levels if 0..2]\nelse, if if else else if", "[levels `if` 0..2]\nelse, `if`");
}

TEST_CASE("levels go with probabilities, subnetworks, outputs and phenotypes") {
  const Network network = parse_network(sample("rules/switching-levels"));
  check_moves_to(network, "a",
                 [](const NodeLevels& x) { return x[0] <= x[1] ? std::min(x[1], 2U) : 1U; });
  check_moves_to(network, "a", [](const NodeLevels&) { return 2U; }, {0, {{NodeId{0}, 1}}});
  check_moves_to(network, "b c", [](const NodeLevels& x) { return x[0] == 1 ? 12U : x[0]; });
  check_moves_to(network, "b c", [](const NodeLevels& x) { return (x[0] > 0) != (x[2] > 0); }, {1});
  for (const NodeLevels& x : every_state_of(network))
    CHECK(network.outputs({.levels = x}) == std::vector{x[1] == 7 || x[0] == 0});
  check_moves_to(with_phenotypes(network, {{"High", "`b c`>=9 & a<2"}}), "High",
                 [](const NodeLevels& x) { return x[1] >= 9 && x[0] < 2; });
  check_mentions(error_of([&] { return with_phenotypes(network, {{"High", "a>=3"}}); }), "0 to 2");
}

TEST_CASE("a rule that gives a node its own level makes an input, however it is written") {
  for (const char* rule :
       {"t", "2 if t = 2 else 1 if t = 1", "1 if t = 1 else 2 if t", "0 if !t else t"})
    CHECK(parse_network(with_rule_of_t(rule)).inputs().all());
  for (const char* rule : {"t & 1", "2 if t", "b", "2 if t = 2 else 1", "t if c"})
    CHECK_FALSE(parse_network(with_rule_of_t(rule)).inputs().all());
  CHECK(inputs_of(parse_network("[levels a 0..2]\nb, a = 2")) == std::vector<std::string>{"a"});
}

TEST_CASE("a fault in levels is refused with its place") {
  check_refused(with_rule_of_t("3 if a"), "f:2:4: 't' has the levels 0 to 2, and not '3'");
  check_refused(with_rule_of_t("b >= 3"), "f:2:9: 'b' has the levels 0 to 2, and not '3'");
  check_refused(with_rule_of_t("c = 2"), "'c' has the levels 0 and 1");
  for (const char* level : {"-1", "1.5", "99999999999999999999", "true"})
    check_refused(with_rule_of_t(std::string("b > ") + level), "0 to 2, and not");
  check_refused(with_rule_of_t("b >"), "expected a level or a node");
  check_refused(with_rule_of_t("b => 1"), "write '>='");
  check_refused(with_rule_of_t("1 <= b"), "starts with a node");
  check_refused(with_rule_of_t("a & 2"), "a level stands after a node");
  check_refused(with_rule_of_t("b:2"), "write 'b >= 2'");
  check_refused(with_rule_of_t("(2 if a)"), "not 0 or 1");
  check_refused(with_rule_of_t("c & (1 if a)"), "inside brackets");
  check_refused(with_rule_of_t("2 if a if b"), "take turns");
  check_refused(with_rule_of_t("2 if a else"), "expected a name");
  check_refused(with_rule_of_t("2 if a\nt, 1 if b"), "join them with 'else'");
  check_refused(with_rule_of_t("2\n2, a"), "a level or a node");
  check_refused(with_rule_of_t("2") + "[outputs]\ny, 1 if a", "an output is a condition");
  check_refused("[levels a 0..16]", "f:1:9: the top level of 'a' is over the limit of 15");
  check_refused("[levels a 0..0]", "at least 1");
  check_refused("[levels a 0..2, a 0..3]", "top level 2 already");
  check_refused("b, a\n[levels a 0..2]", "f:2:9: the levels of 'a' must be declared before");
  for (const char* text : {"[levels a 2]", "[levels a 1..2]", "[levels a]", "[levels]"})
    check_refused(text, "0..2");
  for (const char* text : {"a, b >= 1", "a, 2 if b", "a, 1 if b"}) check_refused(text, "[levels");
  check_reads_as("[levels A1 0..2]\nb, b", "[levels A1 0..2]\nb, b\nA1, A1", "nothing reads it");
  check_reads_as("[levels a 0..2]\ntargets, factors\na, !a", "a, !a", "move it down");
}

TEST_CASE("the builder takes levels as a file does") {
  NetworkBuilder builder;
  builder.levels("a", 2).levels("u", 3);
  check_mentions(error_of([&] { builder.rule("a", "2 if v & u > 2 else 3"); }), "column 21");
  check_mentions(error_of([&] {
                   builder.rule("a", TruthTable{{"v"}, {false, true}});
                 }),
                 "truth table");
  check_mentions(error_of([&] {
                   builder.output("y", TruthTable{{"u"}, {false, true}});
                 }),
                 "0 to 3");
  check_mentions(error_of([&] { builder.levels("v", 16); }), "limit of 15");
  builder.rule("a", "2 if u = 3 & !b else\n1 if u = 1 | u = 2").rule("b", "a = 2");
  check_mentions(error_of([&] { builder.levels("b", 2); }), "before it is first named");
  check_is_levels_model(builder.build());
}

TEST_CASE("a network with levels is written without loss") {
  CHECK(text_with_levels(parse_network(levels_model)) ==
        "targets, factors\n[levels a 0..2]\n[levels u 0..3]\n"
        "a, 2 if u >= 3 & !b else 1 if u = 1 | u = 2 else 0\nb, a >= 2\nu, u\n");
  std::vector<Network> networks{
      parse_network(sample("rules/switching-levels")),
      with_fixed_levels(parse_network(levels_model), {{NodeId{2}, 2}}),
      parse_network("[levels `2` 0..3, `a≥b` 0..2]\n`2`, `a≥b`\n`a≥b`, 1 if `2`\nif, `2` != 2")};
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    networks.push_back(random_network({.nodes = 6,
                                       .subnetworks = 1 + seed % 2,
                                       .rules_per_node = 1 + seed % 3,
                                       .outputs = 2,
                                       .seed = seed,
                                       .top_level = static_cast<Level>(2 + seed % 14)}));
  }
  for (const Network& network : networks) {
    const std::string text = text_with_levels(network);
    INFO(text);
    const Network again = parse_network(text);
    CHECK(difference(network, again) == "");
    CHECK(network.inputs().is_subset_of(again.inputs()));
  }
}

TEST_CASE("the Boolean formats take only the Boolean version of a network with levels") {
  const Network network =
      with_plain_names(without_outputs(parse_network(sample("rules/switching-levels"))));
  CHECK(network.top_level(network.node("b_c")) == 15);
  for (const Format format : {Format::boolnet, Format::delta}) {
    const std::string error = error_of([&] { return text_with_levels(network, format); });
    check_mentions(error, "only Boolean nodes, and 'a' has the levels 0 to 2");
    check_mentions(error, "--booleanize");
  }
  const Sandbox box;
  box.write("m", levels_model);
  for (const char* line :
       {"convert m --booleanize", "convert m --to boolnet", "convert m --to delta --booleanize"}) {
    const auto written = box.run(line);
    check_mentions(written.err, "can need more sensors");
    const Network bits = parse_network(written.out);
    CHECK(bits.node_names() ==
          std::vector<std::string>{"a_b1", "a_b2", "b", "u_b1", "u_b2", "u_b3"});
    REQUIRE(bits.warnings().size() == 1);
    check_mentions(bits.warnings()[0], "'a_b1' and 'a_b2' look like the levels of one node");
  }
  check_mentions(box.run("convert m --fix u=2").out, "\nu, 2\n");
  check_reads_as("a_b1, c_b2\nc_b2, !a_b1", "a_b1, c_b2\nc_b2, !a_b1");
}

TEST_CASE("lists and conditions give levels") {
  const Network network = parse_network(levels_model);
  const auto read = [&](const auto& reader, const std::string& text) {
    std::istringstream in(text);
    return reader(network, in, "f");
  };
  const FixedLevels both{{NodeId{0}, 2}, {NodeId{2}, 3}};
  for (const char* text : {"a=2\nu=3", "node,level\na,2.0\nu,3", "a=2, u=3", "a;2,0\nu;3,0"})
    CHECK(read(read_levels, text) == both);
  for (const char* text :
       {"high,a=2,u=3", "name,a,b,u\nhigh,2,,3.0", "a=2,u=3", "dose=2,\"a=2,u=3\""}) {
    const auto conditions = read(read_conditions, text);
    REQUIRE(conditions.size() == 1);
    CHECK(conditions[0].condition_levels == both);
    CHECK(conditions[0].condition.empty());
  }
  check_mentions(error_of([&] { return read(read_levels, "u=1\na=3"); }),
                 "f:2:1: 'a' has the levels 0 to 2, and not '3'");
  check_mentions(error_of([&] { return read(read_conditions, "name,a,b\nko,1,2"); }),
                 "f:2:6: the value of 'b' is 0 or 1");
  check_mentions(error_of([&] { return read(read_conditions, "ko,u=1.5"); }), "0 to 3");
  check_mentions(error_of([&] { return read(read_values, "b=1"); }), "read_levels");
}
