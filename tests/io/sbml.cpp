#include <map>

#include "io/reading.hpp"
#include "io/samples.hpp"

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

}  // namespace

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

TEST_CASE("SBML compares a level with any number" * doctest::skip(PBNOBS_HAS_SBML == 0)) {
  for (const std::string number : {"-1", "0", "0.5", "+1", "1.0", "2", "1e1"}) {
    const double k = std::stod(number);
    const auto relations = [](double x, double y) {
      return std::map<std::string, bool>{{"eq", x == y},  {"neq", x != y}, {"lt", x < y},
                                         {"leq", x <= y}, {"gt", x > y},   {"geq", x >= y}};
    };
    const auto rule = [](bool when_off, bool when_on) {
      return "a, !a & " + std::to_string(int{when_off}) + " | a & " + std::to_string(int{when_on}) +
             "\nb, b";
    };
    for (const auto& [sign, holds] : relations(0, k)) {
      const std::string apply = "<apply><" + sign + "/>";
      const std::string plain = rule(holds, relations(1, k)[sign]);
      check_reads_as(sbml((apply + "<ci>S1</ci><cn>").append(number).append("</cn></apply>")),
                     plain);
      check_reads_as(changed(sbml(apply + "<ci>S1</ci><ci>theta</ci></apply>"),
                             "thresholdLevel=\"1", "thresholdLevel=\"" + number),
                     plain);
      check_reads_as(sbml((apply + "<cn>").append(number).append("</cn><ci>S1</ci></apply>")),
                     rule(relations(k, 0)[sign], relations(k, 1)[sign]));
    }
  }
  check_reads_as(sbml("<apply><lt/><cn>0</cn><ci>S1</ci><cn>2</cn><cn>3</cn></apply>"),
                 "a, a\nb, b");
  check_reads_as(sbml("<apply><geq/><ci>b</ci><cn>2</cn></apply>"), "a, 0\nb, b",
                 "'b' has no maxLevel");
  check_refused(sbml("<apply><not/><cn>2</cn></apply>"), "not 0 or 1");
  check_refused(sbml("<cn>2</cn>"), "not 0 or 1");
  check_refused(sbml("<apply><lt/><ci>b</ci><cn>nan</cn></apply>"), "not a decimal number");
}

TEST_CASE("an SBML input's id, as a condition, says that its species reaches the threshold" *
          doctest::skip(PBNOBS_HAS_SBML == 0)) {
  const std::string bare = sbml("<ci>theta</ci>");
  check_reads_as(bare, "a, b");
  check_reads_as(sample("sbml/thresholds"), "NFκB, NFκB & b");
  check_reads_as(sample("sbml/model"), "A, !A & b");  // a comparison needs no species
  check_refused(changed(bare, "q:qualitativeSpecies=\"b\"", ""), "an input without a species");
  check_reads_as(sbml("<apply><not/><ci>theta</ci></apply>"), "a, !b");
  check_reads_as(changed(bare, "thresholdLevel=\"1", "thresholdLevel=\"0"), "a, 1\nb, b");
  check_reads_as(changed(bare, "thresholdLevel=\"1", "thresholdLevel=\"2"), "a, 0\nb, b");
  check_refused(changed(bare, "q:thresholdLevel=\"1\"", ""),
                "thresholdLevel of 'theta' is missing");
}

TEST_CASE("XML is read in the encoding that it declares" * doctest::skip(PBNOBS_HAS_SBML == 0)) {
  const auto named = [](const std::string& encoding, const std::string& name) {
    return changed(changed(sbml("<ci>b</ci>"), "ISO-8859-1", encoding), "name=\"a",
                   "name=\"" + name);
  };
  check_reads_as(named("ISO-8859-7", "NF\xea"), "NFκ, b");
  check_reads_as(named("windows-1251", "\xe3\xe5\xed"), "ген, b");
  check_reads_as(named("Shift_JIS", "\x83\xbf"), "α, b");
  check_reads_as(named("ISO-2022-JP", "\x1b$B&A\x1b(B"), "α, b");
  check_reads_as(named("MacRoman", "\x8e"), "é, b");
  check_reads_as(named("ISO-8859-1", "\xe9\xe8"), "éè, b");
  check_reads_as(changed(named("KOI8-R", "\xc7"), "\"KOI8-R\"", " 'koi8-r'"), "г, b");
  // An editor has converted these, and left the declaration.
  for (const char* encoding : {"ISO-8859-7", "UTF-16", "unheard-of"})
    check_reads_as(named(encoding, "NFκ"), "NFκ, b");
  check_reads_as(named("unheard-of", "\xea\x8c"), "êŒ, b", "f:1: the encoding 'unheard-of' is not");
  check_refused(named("Shift_JIS", "\x83"), "f:6: the XML declares the encoding 'Shift_JIS', but");
}

TEST_CASE("XML that is nested past the limit is refused" * doctest::skip(PBNOBS_HAS_SBML == 0)) {
  // None of these opens an element, so the tag on the last line is the first that is too deep.
  const std::string flat = "<!-- > <a> --><![CDATA[ > <a> ]]><?p > <a> ?><a b='>'/><a></a>";
  const std::string text = "<sbml><notes>" + flat + repeated(repeated("<a>", 4'999), 1'000);
  check_refused(text + repeated("<a>", 998) + "\n<a>",
                "f:2: the nesting of XML elements is over the limit of 5000000");
}

TEST_CASE("long XML is read whole, wherever its pieces end" * doctest::skip(PBNOBS_HAS_SBML == 0)) {
  const std::string copy = sbml("<ci>b</ci>");
  // The first piece has 2^20 bytes, and here it ends in and around the tag with the entity.
  const std::size_t tag = copy.find("q:name=");
  for (const std::size_t before : {0U, 10U, 15U, 80U}) {
    const std::string padding = "<!--" + std::string((1U << 20U) - tag - 7 - before, 'x') + "-->";
    const std::string text = changed(copy, "<model>", "<model>" + padding);
    check_reads_as(changed(text, "name=\"a", "name=\"a&amp;"), "`a&`, b");
  }
  const std::string late = changed(changed(copy, "<sbml", "<!DOCTYPE sbml SYSTEM 'dtd'><sbml"),
                                   "<model>", "<model><!--" + std::string(5U << 20U, '<') + "-->");
  check_reads_as(late, "a, b");
  check_refused(changed(late, "name=\"a", "name=\"&alpha;"), "f:6: the XML entity 'alpha'");
}
