#include <random>

#include "io/reading.hpp"
#include "io/samples.hpp"

using namespace testing;

TEST_CASE("a .cnet file's tables become rules") {
  const std::string cnet = sample("cnet/model.cnet");
  check_reads_however_saved(cnet, tools_model);
  check_reads_as(".v 2\n.n 2 0\n1\n.n 1 1 2\n.e", "x1 = 0\nx2 = 1 | x1");
  for (const char* row : {"1- 0", "10 0"})
    check_reads_as(changed(cnet, "0- 0", row), "a, 0\nb, a | u", "the later row wins");
  check_refused(changed(cnet, "0- 0", "0 0"), "for each of the 2 regulators of 'a'");
  check_refused(changed(cnet, "0- 0", "0- 2"), "'a' takes the level 2");
  check_refused(changed(cnet, ".n 1 2 2 3", ".n 1 2 2 4"), "a regulator from 1 to 3");
  check_refused(changed(cnet, ".n 3 0", ""), "node 3 has no '.n' line");
  check_refused(changed(cnet, ".n 3 0", ".n 3 0\n.n 3 0"), "such a line already");
}

TEST_CASE("rows that clash in a single state are found, in a rule of any width") {
  for (const std::size_t width : {3U, 6U, 7U, 12U, 13U, 40U}) {
    std::string text = ".v " + std::to_string(width) + "\n.l 1 a\n";
    std::string regulators = " 1";
    for (std::size_t node = 2; node <= width; ++node) {
      text += ".n " + std::to_string(node) + " 0\n";
      regulators += ' ' + std::to_string(node);
    }
    text += ".n 1 " + std::to_string(width) + regulators + "\n-" + std::string(width - 1, '1') +
            " 1\n1" + std::string(width - 2, '-');
    CHECK(pbnobs::parse_network(text + "0 0\n.e\n").warnings().empty());
    const auto clashing = pbnobs::parse_network(text + "- 0\n.e\n");
    REQUIRE(clashing.warnings().size() == 1);
    check_mentions(clashing.warnings()[0], "can hold at once");
  }
}

TEST_CASE("a .cnet file need not end in '.e', but a likely cut gets a warning") {
  check_reads_however_saved(changed(sample("cnet/model.cnet"), ".e", ""), tools_model);
  const std::string bns = ".v 2\n.n 1 1 2\n0 1\n1 0\n.n 2 2 1 2\n";
  check_reads_as(bns + "11 1\n0- 0\n-0 0\n", "x1, !x2\nx2, x1 & x2");
  check_reads_as(bns + "11 1\n.e", "x1, !x2\nx2, x1 & x2");
  check_reads_as(bns + "11 1\n", "x1, !x2\nx2, x1 & x2", "may be cut short");
  check_reads_as(bns, "x1, !x2\nx2, 0", "may be cut short");
}

TEST_CASE("a .cnet node without regulators or rows is in doubt unless the file has labels") {
  check_reads_as(".v 1\n.n 1 0\n.e", "x1, x1", "in BNS it is the constant 0");
  check_reads_as(".v 1\n.l 1 u\n.n 1 0\n.e", "u, u");
}

TEST_CASE("CANA's labels become names that differ") {
  const auto labelled = [](const std::string& labels) {
    return ".v 3\n" + labels + "\n.n 1 1 2\n0 1\n.n 2 1 3\n1 1\n.n 3 0\n.e";
  };
  check_reads_as(labelled(".l 1 a # the receptor\n.l 2 b#2\t# a kinase"),
                 "a, !`b#2`\n`b#2`, x3\nx3, x3");
  check_reads_as(labelled(".l 1 a the receptor"), "a, !x2\nx2, x3", "is read as 'a'");
  check_reads_as(labelled(".l 1 a\u00a0#\u00a0note"), "a, !x2\nx2, x3");
  check_reads_as(labelled(".l 1 a\n.l 1 b"), "b, !x2\nx2, x3", "second label");
  check_reads_as(labelled(".l 1 Cyclin A\n.l 2 Cyclin B"),
                 "`Cyclin A`, !`Cyclin B`\n`Cyclin B`, x3");
  const auto network = pbnobs::parse_network(labelled(".l 1 wg\n.l 2 wg\n.l 3 wg_1"));
  CHECK(difference(network, pbnobs::parse_network("wg_1_, !wg_2\nwg_2, wg_1")) == "");
  REQUIRE(network.warnings().size() == 2);
  check_mentions(network.warnings()[1], "label 'wg', so node 2 is called 'wg_2'");
  check_refused(labelled(".l 1"), "expected a name");
}

TEST_CASE("a later .cnet row overrides an earlier one, as when the rows fill a table") {
  std::mt19937 random(1);
  for (int round = 0; round < 100; ++round) {
    std::string text = ".v 3\n.l 1 a\n.l 2 b\n.l 3 c\n.n 2 0\n.n 3 0\n.n 1 3 1 2 3\n";
    std::string table(8, '?');
    bool overridden = false;
    for (int row = 0; row < 4; ++row) {
      const std::string cube{"01-"[random() % 3], "01-"[random() % 3], "01-"[random() % 3]};
      const char value = "01"[random() % 2];
      text += cube + ' ' + value + '\n';
      for (unsigned state = 0; state < 8; ++state) {
        const auto fits = [&](unsigned i) { return cube[i] != "10"[state >> i & 1U]; };
        if (!fits(0) || !fits(1) || !fits(2)) continue;
        overridden |= table[state] != '?' && table[state] != value;
        table[state] = value;
      }
    }
    std::string plain = "a, 0";
    for (unsigned state = 0; state < 8; ++state) {
      if (table[state] != '1') continue;
      plain += " | 1";
      for (unsigned i = 0; i < 3; ++i)
        plain += std::string((state >> i & 1U) != 0 ? " & " : " & !") + "abc"[i];
    }
    check_reads_as(text + ".e", plain + "\nb, b\nc, c", overridden ? "the later row wins" : "");
  }
}
