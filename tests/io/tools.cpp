// The files of other modelling tools.

#include "io/reading.hpp"
#include "io/samples.hpp"

using namespace testing;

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

TEST_CASE("AEON's constants stay constants beside nodes of their names") {
  check_reads_as("1 -> 2\n2 -| 1\n$1: !2\n$2: 1", "`1`, !`2`\n`2`, 1",
                 "f:4:5: in the rule of '2', '1' is the constant");
  check_reads_as("$a: a | false\nfalse -> a", "a, a\n`false`, `false`", "'false' is the constant");
  check_reads_as("$a: a & 1 & !0", "a, a");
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
