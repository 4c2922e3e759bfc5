#include <string>
#include <vector>

#include "io/reading.hpp"
#include "support/random.hpp"

using namespace testing;

TEST_CASE("CellNOpt's reactions have their targets on the right") {
  const char* const plain = "c, a & !b | d\nb, !c\na, a\nd, d";
  check_reads_as("a+!b=c\nd=c\n!c=b", plain, "f:1:1: this is read as CellNOpt's list of reactions");
  check_reads_as("\"a + !b = c\",\n# why\nd = c\n!c = b", plain, "'+' is and");
  check_reads_as("a^!b+d=c\n!c=b", plain, "'+' is or");
  check_reads_however_saved("Reactions\na&!b|d=c\n!c=b", plain);
  check_reads_as("a=b\nb+u=c", "b, a\nc, b & u", "reactions");
  check_reads_as("a+b=c\na=d\na=e", "c, a & b\nd, a\ne, a", "reactions");
  check_reads_as("Ca2++!`5' end`=Na+\nNa+ + u=Ca2+", "Na+, Ca2+ & !`5' end`\nCa2+, Na+ & u",
                 "reactions");
}

TEST_CASE("lines that are both rules and reactions stay rules, with a warning") {
  check_reads_as("a=b\nb=c", "targets, factors\na, b\nb, c",
                 "f:1:1: each line 'A=B' is read as the rule");
  check_reads_as("a = b\nb = c", "targets, factors\na, b\nb, c", "means the reverse");
  check_reads_as("H+ATPase=b\nb=c", "targets, factors\n`H+ATPase`, b\nb, c", "means the reverse");
  check_reads_as("targets, factors\na=b\nb=c", "a, b\nb, c");
  check_reads_as("reactions\na=b\nb=c", "b, a\nc, b");
  check_reads_as("a=b\nb=!a", "a, b\nb, !a");
  check_reads_as("a=b\nb=1", "a, b\nb, 1");
  check_refused("a=b\na=c", "on line 1 and on line 2");
  check_refused("a=b\na=c", "a first line 'reactions'");
}

TEST_CASE("BoolSim's and CIF's arrows are read, unless they may be mere edges") {
  const char* const plain = "c, a & !b | d\nb, !c\na, a\nd, d";
  check_reads_as("a&^b -> c\nd -> c\n^c -> b", plain, "BoolSim");
  check_reads_as("a & !b->c\nc-|b\nd->c", "c, a & !b | d\nb, !c\na, a\nd, d", "CIF");
  check_reads_however_saved("reactions\na -> c\nb -| c", "c, a & !b");
  check_refused("a -> c\nb -| c", "f:1:1: this is a list of edges");
  check_refused("a -> c", "BoolSim");
}

TEST_CASE("random lists of reactions are the rules that their lines spell out") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    pbnobs::detail::Random random(seed);
    std::string list = "reactions\n", rules = "targets, factors\n";
    for (const std::string target : {"a", "b", "c"}) {
      std::string on, off = "0";
      for (auto lines = 1 + random.below(3); lines > 0; --lines) {
        std::string left, term = "1";
        for (auto count = 1 + random.below(3); count > 0; --count) {
          const bool negated = random.below(2) == 0;
          const char name = "abc"[random.below(3)];
          left.append(left.empty() ? "" : "&").append(negated ? "^" : "") += name;
          term.append(negated ? " & !" : " & ") += name;
        }
        const bool inhibits = random.below(3) == 0;
        list.append(left).append(inhibits ? " -| " : " -> ").append(target) += '\n';
        (inhibits ? off : on).append(" | ").append(term);
      }
      rules.append(target)
          .append(on.empty() ? ", (1" : ", (0")
          .append(on)
          .append(") & !(")
          .append(off) += ")\n";
    }
    check_reads_as(list, rules);
  }
}

TEST_CASE("a bad reaction is refused with its place") {
  check_refused("a+!b=c\nc=d+e",
                "f:2:4: expected the end of the line, as a reaction has one target");
  check_refused("!a=c\nc=!d", "f:2:3: expected the reaction's target");
  check_refused("!a=c\n=d", "f:2:1: expected a regulator");
  check_refused("!a=c\nc -> d", "f:2:6: the file mixes reactions");
  check_refused("^a -> c\nc+a -> d", "f:2:5: expected '='");
  check_refused("reactions\na b", "f:2:3: expected '=', '->' or '-|'");
  check_refused("c = a & b\n!a = c", "f:2:1: this expression has no target");
}

TEST_CASE("FALCON's edges are refused by name") {
  check_refused("a\t->\tb\tw1\tA\tD\nc\t-|\tb\tw2\tA\tD",
                "f:1:1: this is a list of edges with weights");
  check_refused("Input,Interaction,Output,Parameter,Gate\n\"a\",\"-|\",\"b\",0.5,N", "FALCON");
}
