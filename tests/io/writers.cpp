#include <sstream>

#include <pbnobs/algebra.hpp>
#include <pbnobs/generate.hpp>

#include "io/reading.hpp"
#include "support/oracle.hpp"
#include "support/sanitizers.hpp"

using namespace pbnobs;
using namespace testing;

namespace {

std::string written(const Network& network, Format format = Format::pbn) {
  std::ostringstream text;
  write_network(text, network, format);
  return text.str();
}

void check_round_trip(const Network& network, Format format = Format::pbn) {
  const std::string text = written(network, format);
  INFO(text.substr(0, 500));
  CHECK(difference(network, parse_network(text)) == "");
}

/// Formats that regroup the choices keep each whole transition table and its probability.
void check_same_tables(const Network& first, const Network& second) {
  const auto a = algebraic_form(first);
  const auto b = algebraic_form(second);
  std::map<std::vector<std::uint32_t>, double> balance;
  for (std::size_t v = 0; v < a.L.size(); ++v) balance[a.L[v].ones()] += a.p[v];
  for (std::size_t v = 0; v < b.L.size(); ++v) balance[b.L[v].ones()] -= b.p[v];
  for (const auto& entry : balance) CHECK(std::abs(entry.second) < 1e-12);
  CHECK(a.H == b.H);
  CHECK(first.node_names() == second.node_names());
}

}  // namespace

TEST_CASE("random networks read back from every format that can hold them") {
  std::size_t refused = 0;
  for (std::uint64_t seed = 0; seed < seeds_of(150); ++seed) {
    const Network network = random_specimen(seed).network;
    check_round_trip(network);
    check_same_tables(network, parse_network(written(network, Format::delta)));
    const Network bare = without_outputs(network);
    const std::string error =
        error_of([&] { check_same_tables(bare, parse_network(written(bare, Format::boolnet))); });
    if (error == "no error") continue;
    CHECK(network.subnetwork_count() > 1);
    check_mentions(error, "several together");
    ++refused;
  }
  if (all_seeds) CHECK(refused > 10);
  check_round_trip(
      random_network({.nodes = 30, .in_degree = 7, .subnetworks = 3, .rules_per_node = 3}));
  check_round_trip(random_network({.nodes = 30, .in_degree = 6, .rules_per_node = 3}),
                   Format::boolnet);
}

TEST_CASE("odd names read back") {
  const std::vector<std::string> names{
      "targets",   "factors", "0",   "1.5",       "Not",         "true", "Random",  "a b",
      "`",         "#",       "\"",  "a,b",       "a->b",        "-x",   "x-",      "=1+1",
      "[outputs]", "//",      "<a>", "nodeNames", "delta2[1 2]", "1:a*", "\x1b[0m", " ",
      "¬",         "sep",     "maj", "A",         "a",           "a+A"};
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string& next = names[(i + 1) % names.size()];
    const auto network = NetworkBuilder()
                             .rule(names[i], TruthTable{{next}, {false, true}})
                             .output(next, TruthTable{{names[i], next}, {true, true, false, true}})
                             .input("unused")
                             .build();
    check_round_trip(network);
    check_round_trip(network, Format::delta);
    check_round_trip(with_plain_names(without_outputs(network)), Format::boolnet);
  }
}

TEST_CASE("node order and unused entries survive") {
  for (const char* text : {"b, a\n[subnetwork 0]\nc, 1\nb, u\n[subnetwork 1]\nd, c\nb, 0",
                           "[subnetwork 0.5]\nb, a\n[subnetwork 0.5]\na, b\nb, 1",
                           "a, u & !u, 0\na, !a, 1", "a, 1\n[subnetwork 1]"}) {
    check_round_trip(parse_network(text));
  }
}

TEST_CASE("BoolNet text has its operators only, and factors independent subnetworks") {
  CHECK(written(parse_network("a, a ^ b\nb, 1"), Format::boolnet) ==
        "targets, factors\na, a & !b | !a & b\nb, b | !b\n");
  const auto paper = read_network(PBNOBS_SOURCE_DIR "/examples/apoptosis.pbn");
  check_reads_as(written(without_outputs(paper), Format::boolnet),
                 "x1, !x2, 0.3\nx1, x1, 0.7\nx2, !x1 & !x3, 0.9\nx2, x2, 0.1\nx3, x2");
  check_mentions(error_of([&] { return written(paper, Format::boolnet); }), "no outputs");
  const auto odd = parse_network("C-Myc, C_Myc & 4EBP1");
  check_mentions(error_of([&] { return written(odd, Format::boolnet); }), "'C-Myc'");
  CHECK(with_plain_names(odd).node_names() ==
        std::vector<std::string>{"C_Myc_1", "C_Myc", "n_4EBP1"});
}

TEST_CASE("large rules are written, or refused at once") {
  check_round_trip(
      parse_network("a, " + repeated("b & (c | a ^ (", 30'000) + "a" + repeated("))", 30'000)));
  const auto majority = [](int count) {
    std::string text = "a, maj(a";
    for (int i = 1; i < count; ++i) text += ", x" + std::to_string(i);
    return parse_network(text + ")");
  };
  check_round_trip(majority(15));
  check_mentions(error_of([&] { return written(majority(500)); }), "the rule of 'a' would pass");
  check_mentions(error_of([&] { return written(majority(30), Format::delta); }), "30 nodes");
}
