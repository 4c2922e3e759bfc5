#include "io/reading.hpp"

using namespace testing;

TEST_CASE("tables are read as R, pandas and spreadsheets save them") {
  for (const char* text :
       {"\"\",\"targets\",\"factors\"\n\"1\",\"a\",\"all(b, !c)\"\n\"2\",\"b\",\"a\"",
        "\"targets\" \"factors\"\n\"1\" \"a\" \"b & !c\"\n\"2\" \"b\" \"a\"",
        "targets\tfactors\n1\ta\tb & !c\n2\tb\ta",
        "probability,factors,targets,\n1,b & !c,a,1\nNA,a,b,2",
        ",targets,factors\n0,a,b & !c\n1,b,a",
        "My model\nfactors;targets;comment\nb & !c;a;as drawn, or not\n;;\na;b;",
        "targets, factors, notes\na, b & !c, mine\nb, a",
        "Node name,PMID,Boolean function\na,123,b & !c\nb,,a"})
    check_reads_however_saved(text, "a, b & !c\nb, a");
  check_reads_as("probability;rule;gene\n0,25;!a;a\n0,75;a;a", "a, !a, 0.25\na, a, 0.75");
  check_reads_as("id,node,rule\n1,u,\n2,a,u", "a, u", "f:2:3: 'u' has no rule");
}

TEST_CASE("a bad row is refused with its place") {
  check_refused("factors,targets\na &,a", "f:2:4: in the rule of 'a'");
  check_refused("factors,targets\nany(a,b),a", "more cells than the header");
  check_refused("factors,targets\na,", "expected a target");
  check_refused("factors,targets\na,a b", "backticks");
  check_refused("factors,targets\na,a:2", "multi-valued");
  check_refused("targets,factors\na,a &", "f:2:6: expected a name");
}
