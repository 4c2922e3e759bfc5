// The files of other modelling tools.

#include <filesystem>

#include "io/reading.hpp"
#include "io/zip.hpp"

using namespace testing;

namespace {

/// Each holds the network `tools_model`, and is a seed of the fuzzer too.
std::string sample(const std::string& name) {
  return pbnobs::detail::read_bytes(std::filesystem::path(PBNOBS_SOURCE_DIR) / "tests/fuzz/seeds" /
                                    name);
}
constexpr const char* tools_model = "a, b & !u\nb, a | u\nu, u";

}  // namespace

TEST_CASE("AEON's rules are read, and its unknown functions refused") {
  const std::string aeon = sample("aeon/model.aeon");
  check_reads_however_saved(aeon, tools_model);
  check_reads_as("a->a\nb-??a\nc-|a\n$a:a&b^c=>a^b", "a, a & (b ^ c) -> a ^ b");
  check_reads_as("$a: a & k", "a, a & k", "no regulation has");
  check_refused(changed(aeon, "$b: a | u", ""), "'b' has regulators but no rule");
  check_refused(changed(aeon, "a | u", "any(a, u)"), "'b' has no Boolean rule");
  check_refused(aeon + "$a: b", "second rule");
  check_refused(changed(aeon, "u -| a", "u -- a"), "f:4:3: expected '->'");
}

TEST_CASE("MaBoSS's logic is read where the rates only follow it") {
  const std::string maboss = sample("maboss/model.bnd");
  check_reads_however_saved(maboss, tools_model);
  check_reads_as("node a { logic = a | b XOR b && a; } node b {}", "a, (a | b) ^ (b & a)");
  check_reads_as("node a { logic = !a; rate_up = 0; rate_down = 0; }", "a, a");
  for (const char* rate : {"$up", "0", "@logic ? 0 : 0", "@logic ? 0 : 1", "@logic ? 1 : 0.1",
                           "@logic ? $up * b : 0", "b ? 1 : 0"})
    check_refused(changed(maboss, "@logic ? $up : 0", rate), "f:4:13: 'a' has no Boolean rule");
  check_refused(changed(maboss, "b & !u", "$mutant ? 0 : b"), "'a' has no Boolean rule");
  check_refused(changed(maboss, "rate_up = 0.0", "rate_up = 1"), "'u' has no Boolean rule");
  check_refused(changed(maboss, "b & !u", "b &"), "in the rule of 'a'");
  check_refused(maboss + "node a {}", "defined twice");
  check_refused(maboss + "node c {", "expected an attribute");
  check_refused(maboss + "/*", "never closed");
}

TEST_CASE("a .cnet file's tables become rules") {
  const std::string cnet = sample("cnet/model.cnet");
  check_reads_however_saved(cnet, tools_model);
  check_reads_as(".v 2\n.n 2 0\n1\n.n 1 1 2\n.e", "x1 = 0\nx2 = 1 | x1");
  check_refused(changed(cnet, "0- 0", "1- 0"), "'a' has terms for level 0 and for level 1");
  check_refused(changed(cnet, "0- 0", "10 0"), "both values");
  check_refused(changed(cnet, "0- 0", "0 0"), "for each of the 2 regulators of 'a'");
  check_refused(changed(cnet, "0- 0", "0- 2"), "'a' takes the level 2");
  check_refused(changed(cnet, ".n 1 2 2 3", ".n 1 2 2 4"), "a regulator from 1 to 3");
  check_refused(changed(cnet, ".n 3 0", ""), "node 3 has no '.n' line");
  check_refused(changed(cnet, ".l 2 b", ".l 2 a"), "two nodes have the name 'a'");
  check_refused(changed(cnet, ".e", ""), "cut short");
}

TEST_CASE("GINsim's expressions and parameters become rules" *
          doctest::skip(PBNOBS_HAS_SBML == 0)) {
  const std::string ginml = sample("ginsim/model.ginml");
  check_reads_however_saved(ginml, tools_model);
  check_reads_as(changed(ginml, "id=\"b\"", "id=\"b\" basevalue=\"1\""), "a, b & !u\nb, 1\nu, u");
  check_reads_as(changed(ginml, " input=\"true\"", ""), "a, b & !u\nb, a | u\nu, 0");
  check_refused(changed(ginml, "maxvalue=\"1\"", "maxvalue=\"2\""),
                "f:5: 'b' has maxvalue='2', and multi-valued");
  check_refused(changed(ginml, "\"b:1", "\"b:2"), "the rule of 'a' has a name or a level");
  check_refused(changed(ginml, "\"a:b:1\"", "\"b:a\""), "not an interaction that leads to 'b'");
  check_refused(
      changed(ginml, "</value>", R"(</value><parameter idActiveInteractions="b:a" val="0"/>)"),
      "can hold at once");
  check_refused(changed(ginml, "regulatory", "dynamical"), "regulatory graph");
}

TEST_CASE("a zipped GINsim model is unpacked up to a limit" * doctest::skip(PBNOBS_HAS_ZIP == 0)) {
  const std::string zipped = sample("ginsim/model.zginml");
  check_reads_as(zipped, tools_model);
  pbnobs::detail::Meter meter;
  check_mentions(error_of([&] { return pbnobs::detail::unpack_ginsim(zipped, "f", meter, 100); }),
                 "over the limit");
  check_refused(zipped.substr(0, zipped.size() / 2), "cut short");
  for (std::size_t i = 0; i < zipped.size(); ++i) {
    std::string damaged = zipped;
    damaged[i] = static_cast<char>(~damaged[i]);
    if (error_of([&] { return pbnobs::parse_network(damaged); }) == "no error")
      check_reads_as(damaged, tools_model);
  }
}

TEST_CASE("long lines and long files of every format are read whole") {
  constexpr std::size_t many = 30'000;
  check_reads_as("a -> a\n$a: " + repeated("!(a) & ", many) + "1", "a, !a");
  check_reads_as("node a { logic = " + repeated("!a /* c */ &\n", many) + "1; }", "a, !a");
  check_reads_as(".v 1\n.l 1 a\n.n 1 1 1\n" + repeated("0 1\n", many) + ".e", "a, !a");
  check_reads_as("a(t+1) = " + repeated("\\overline{", many + 1) + "a(t)" + repeated("}", many + 1),
                 "a, !a");
  check_reads_as("a˜, " + repeated("˜a⋀", many) + "1", "`a˜`, !a");
}

TEST_CASE("rows that clash in a single state are found, in a rule of any width") {
  for (const std::size_t width : {3U, 6U, 7U, 12U, 13U, 40U}) {
    std::string text = ".v " + std::to_string(width) + "\n";
    std::string regulators = " 1";
    for (std::size_t node = 2; node <= width; ++node) {
      text += ".n " + std::to_string(node) + " 0\n";
      regulators += ' ' + std::to_string(node);
    }
    text += ".n 1 " + std::to_string(width) + regulators + "\n-" + std::string(width - 1, '1') +
            " 1\n1" + std::string(width - 2, '-');
    CHECK(pbnobs::parse_network(text + "0 0\n.e\n").node_count() == width);
    check_refused(text + "- 0\n.e\n", "can hold at once");
  }
}
