#include "io/formats.hpp"

#include "io/reading.hpp"

using namespace pbnobs;
using namespace testing;

namespace {

std::string sbml(const std::string& math) {
  return R"(<?xml version="1.0" encoding="ISO-8859-1"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"
 xmlns:q="http://www.sbml.org/sbml/level3/version1/qual/version1"><model>
<notes><transition/></notes><q:listOfQualitativeSpecies>
<q:qualitativeSpecies q:id="b" q:constant="true"/>
<q:qualitativeSpecies q:id="S1" q:name="a" q:maxLevel="1"/>
</q:listOfQualitativeSpecies><q:listOfTransitions><q:transition>
<q:listOfInputs><q:input q:id="theta" q:qualitativeSpecies="b" q:thresholdLevel="1"/></q:listOfInputs>
<q:listOfOutputs><q:output q:qualitativeSpecies="S1" q:transitionEffect="assignmentLevel"/></q:listOfOutputs>
<q:listOfFunctionTerms><q:defaultTerm q:resultLevel="0"/><q:functionTerm q:resultLevel="1">
<math xmlns="http://www.w3.org/1998/Math/MathML">)" +
         math + R"(</math></q:functionTerm><!--more-->
</q:listOfFunctionTerms></q:transition></q:listOfTransitions></model></sbml>)";
}

std::string costs_of(std::string_view text) {
  const auto network = parse_network("a, b\nb, `=c`");
  std::string result;
  const std::string error = error_of([&] {
    const Costs costs = detail::parse_costs(network, text, "f");
    for (const Cost cost : costs.units) result += costs.format(cost) + ' ';
  });
  return result.empty() ? error : result;
}

}  // namespace

TEST_CASE("ASSA-PBN files are read in the order of their names") {
  const std::string assa =
      "//a model\ntype=synchronous\nn=3\nperturbation=0\nnodeNames\na\nb\nu\nendNodeNames\n"
      "node b\n1.0 : a&u\nendNode\nnode a\n0.25 : !b\n0.75:b\nendNode\nnpNode\nb\nendNpNode\n";
  const char* const plain = "a, !b, 0.25\na, b, 0.75\nb, a & u";
  check_reads_as(assa, plain);
  check_reads_as(changed(assa, "n=0", "n=0.01"), plain, "f:4:1: the perturbation rate 0.01");
  check_reads_as(changed(changed(assa, "0.25", "1"), "0.75", "3"), plain, "rescaled");
  check_asynchronous(changed(assa, "synchronous", "rog"), "f:2:");
  check_refused(changed(assa, "n=3", "n=4"), "3 nodes are listed");
  check_refused(changed(assa, "node a", "node b"), "on line 10 and on line 13");
  check_refused(changed(assa, "node a", "node c"), "not under 'nodeNames'");
  check_refused(assa.substr(0, assa.find("0.75")), "has no 'endNode'");
}

TEST_CASE("δ notation is read as papers print it") {
  for (
      const char* text :
      {"L1 = delta4[1 3 2 4]\nL2 = δ4[4, 4, 2, 2]\nH = delta2[1 2 2 2]\np = [0.25 0.75]",
       "Example 1\nL = δ₄[1 3 2 4\n 4 4 2 2], H = δ₂[1,2,2,2].\np = [0,25; 0,75]",
       R"(\begin{align} L_1 &= \delta_4[1\ 3\ 2\ 4], \\ L_{2} &= \delta_{2^2}\left[4\,4~2\;2\right] % two
              $H=\delta_2[1\quad 2 2 2]$, p = [\frac{1}{4}, 3/4]^T \end{align})",
       "L2=delta4[4 4 2 2]\nL1=delta4[1 3 2 4]\nL=[L1 L2]\nH=delta2[1 2 2 2]\np1=.25, p2=.75",
       "L = [delta4[1 3 2 4], delta4[4 4 2 2]]\nH = delta2[1 2 2 2]\np = (2.5e-1, .75)"}) {
    check_reads_as(text,
                   "[subnetwork 0.25]\nx1, x2\nx2, x1\n[subnetwork 0.75]\nx1, !x1\nx2, "
                   "0\n[outputs]\ny1, x1 & x2");
  }
  check_reads_as("nodes = on\nL = delta2[2 1]", "on, !on");
  check_reads_as("L1 = delta8 # [1]", "L1, delta8");
  check_refused("L = delta4[1 2 5 4]", "f:1:16: 5 is not a row");
  check_refused("L1 = delta4[1 2 3]", "3 columns");
  check_refused("L = delta3[1 2 3]", "multi-valued");
  check_refused("L1 = delta2[1 2]\nL2 = delta2[2 1]", "no probabilities");
  check_refused("L1 = delta2[1 2]\nL3 = delta2[1 2]", "L2 is missing");
  check_refused("L = delta2[1 2]\nL = delta2[1 1]", "given twice");
  check_refused("L = delta2[1 2]\nH = delta2[1]", "f:2:1: H has 1 columns");
  check_refused("L = delta2[1 2 1 1]\np = [0.5 0.4]", "f:2:1: the probabilities");
  check_refused(R"(L = \delta_4[1 \dots 4])", "expected a number");
  check_refused("L = delta2[1 2", "never closed");
}

TEST_CASE("a transition matrix may be wide, have another letter, or come from the STP toolbox") {
  check_reads_as("L = δ2[1 2 2 1]", "[subnetwork 0.5]\nx1, x1\n[subnetwork 0.5]\nx1, !x1",
                 "f:1:1: there is no p, so L is taken for a control network");
  for (const char* text :
       {"F = δ4[1 3 2 4] ∈ L4×4\nH = δ2[1 2 1 2]",
        R"(M = \delta_4[1 3 2 4] \in \mathcal{L}_{2^2 \times 4}, H = \delta_2[1 2 1 2])",
        "% a swap\nL = lm([1 3 ...\n 2 4], 4);\nH = lm([1, 2, 1, 2], 2);"})
    check_reads_however_saved(text, "x1, x2\nx2, x1\n[outputs]\ny1, x2");
  check_refused("F = δ2[1 2]\nC = δ2[1 2]", "f:2:1: 'F' and 'C' cannot both be");
  check_refused("L = lm([1 3], 2)", "f:1:11: 3 is not a row from 1 to 2");
  check_refused("L = lm([0 1], 2)", "0 is not a row");
}

TEST_CASE("SBML is refused where it is not built in" * doctest::skip(PBNOBS_HAS_SBML != 0)) {
  check_refused(sbml("<true/>"), "built without an XML parser");
}

TEST_CASE("SBML-qual terms become rules" * doctest::skip(PBNOBS_HAS_SBML == 0)) {
  const std::vector<std::pair<std::string, std::string>> signs{
      {"and", "a & b"},  {"or", "a | b"},  {"xor", "a ^ b"}, {"implies", "a -> b"},
      {"eq", "a <-> b"}, {"neq", "a ^ b"}, {"lt", "!a & b"}, {"leq", "!a | b"},
      {"gt", "a & !b"},  {"geq", "a | !b"}};
  for (const auto& [sign, rule] : signs) {
    check_reads_as(sbml("<apply><" + sign + "/><ci> S1 </ci><ci>b</ci></apply>"), "a, " + rule);
  }
  check_reads_as(sbml("<apply><gt/><cn type=\"integer\">1</cn><ci>b</ci></apply>"), "a, !b");
  check_reads_as(sbml("<apply><lt/><ci>b</ci><ci>theta</ci></apply>"), "a, !b");
  check_reads_as(
      sbml(repeated("<apply><not/>", 100'001) + "<ci>b</ci>" + repeated("</apply>", 100'001)),
      "a, !b");

  const std::string copy = sbml("<ci>b</ci>");
  check_reads_as(changed(copy, R"("0"/><q:functionTerm q:resultLevel="1")",
                         R"("1"/><q:functionTerm q:resultLevel="0")"),
                 "a, !b");
  check_reads_as(changed(copy, "name=\"a\"", "name=\"\xe9 &amp; f\""), "`é & f`, b");
  check_reads_as(changed(copy, "name=\"a\"", "name=\"b\""), "S1, b");
  const std::string term =
      R"(<q:functionTerm q:resultLevel="0"><math><ci>S1</ci></math></q:functionTerm>)";
  check_refused(changed(copy, "<!--more-->", term), "can hold at once");
  check_reads_as(changed(copy, "<!--more-->", changed(term, "\"0\"", "\"1\"")), "a, a | b");
  check_refused(changed(copy, "maxLevel=\"1\"", "maxLevel=\"2\""),
                "f:6: the maxLevel of 'S1' is '2', not 0 or 1; multi-valued");
  check_refused(changed(copy, "assignmentLevel", "production"), "Petri nets");
  check_refused(changed(copy, "<model>", "<model><reaction/>"), "<reaction>");
  check_refused(changed(copy, "<sbml", "<!DOCTYPE sbml [<!ENTITY e \"b\">]><sbml"), "entity");
  check_refused(copy.substr(0, copy.size() - 9), "not well-formed");
  check_refused(sbml("<ci>c</ci>"), "f:11: 'c' is not the id of a species");
  check_refused(sbml("<apply><csymbol/><ci>b</ci></apply>"), "time delays");
  check_refused(sbml("<apply><plus/><ci>b</ci></apply>"), "<plus>");
  check_refused("<html/>", "not SBML");
  check_reads_however_saved(copy, "a, b");
  check_reads_as(changed(copy, "\"true\"", "\"true\" q:initialLevel=\"1\""), "a, b",
                 "add --fix b=1");
  check_refused(changed(copy, "maxLevel=\"1\"", "maxLevel=\"2\""), "booleanize");
}

TEST_CASE("SBML is read as CellNOptR writes it" * doctest::skip(PBNOBS_HAS_SBML == 0)) {
  check_reads_as(sbml("<apply><apply><not/><ci>b</ci></apply></apply>"), "a, !b");
  check_refused(sbml("<apply><apply><not/><ci>b</ci></apply><ci>b</ci></apply>"),
                "exactly one expression");
  check_refused(sbml("<apply><and/><apply/><ci>b</ci></apply>"), "is empty");
  for (const char* nothing : {"", "<apply></apply>"}) {
    check_reads_as(sbml(nothing), "b, b\na, a", "regulators but no rule");
    check_reads_as(changed(sbml(nothing), "<q:input ", "<q:listOfNothing "), "b, b\na, a");
  }
}

TEST_CASE("XML never reads another file" * doctest::skip(PBNOBS_HAS_SBML == 0)) {
  const Sandbox box;
  box.write("dtd", "<!ENTITY name 'b'>");
  box.write("name", "b");
  const auto with_doctype = [&](const std::string& rest) {
    return changed(sbml("<ci>&name;</ci>"), "<sbml", "<!DOCTYPE sbml " + rest + "><sbml");
  };
  check_refused(with_doctype("SYSTEM '" + box.path("dtd").string() + "'"),
                "the XML entity 'name' is not known");
  check_refused(with_doctype("[<!ENTITY name SYSTEM '" + box.path("name").string() + "'>]"),
                "entity declarations");
}

TEST_CASE("costs are exact, however the table was saved") {
  for (const char* text :
       {"a,0.1\nb,2.50", "node, cost\n\n b , 25e-1\na,.1,cheap\n",
        "Prices, autumn\nNode;Cost\n;\na;0,1\nb;2,5", "\"a\",\"0,1\"\n# b,7\n\"b\",2.5",
        "cost\tnode\n0.1\ta\n2,5\tb", "a;0,1\nb;2,500"}) {
    CHECK(costs_of(text) == "0.1 2.5 1 ");
  }
  CHECK(costs_of("'=c,1.125") == "1 1 1.125 ");
}

TEST_CASE("a doubtful cost is refused") {
  check_mentions(costs_of("A,2"), "f:1:1: 'A' is not a node; the nearest names are 'a'");
  check_mentions(costs_of("a,0"), "f:1:3: the cost '0' is not a positive");
  check_mentions(costs_of("a,-1"), "not a positive");
  check_mentions(costs_of("a,nan"), "not a positive");
  check_mentions(costs_of("a,1\nb"), "f:2: expected a node and its cost");
  check_mentions(costs_of("a 2\nb,1"), "f:1: expected a node and its cost");
  check_mentions(costs_of("a,1\na,2"), "on line 1");
  check_mentions(costs_of("a,1,5"), "decimal point");
  check_mentions(costs_of("a;1,500"), "decimals or thousands");
  check_mentions(costs_of("a;1.500\nb;0,5"), "decimals or thousands");
  check_mentions(costs_of("a,1e17\nb,1e-9"), "too many digits");
  check_mentions(costs_of("A,$2\nb,1"), "'A' is not a node");
  check_mentions(costs_of("node,cost\n"), "no row");
  check_mentions(costs_of(""), "no row");
}
