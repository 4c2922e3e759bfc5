// Multi-valued models as bioLQM, minibn and GINsim save them, and in SBML-qual.

#include "io/by_definition.hpp"
#include "io/samples.hpp"

using namespace pbnobs;
using namespace testing;

namespace {

/// The nodes are t (0..2) with these terms, and the inputs p (0..3) and q (0..2). p acts on t at
/// the thresholds 1 and 3, and q at 2.
std::string ginml_of_levels(const std::string& terms, const std::string& attributes = "") {
  return "<gxl><graph class='regulatory'>\n<node id='t' maxvalue='2' " + attributes + ">\n" +
         terms +
         R"(</node><node id='p' maxvalue='3' input='true'/><node id='q' maxvalue='2' input='true'/>
<edge id='p3' from='p' to='t' minvalue='3'/><edge id='p1' from='p' to='t' minvalue='1' maxvalue='1'/>
<edge id='q:t' from='q' to='t' minvalue='2'/></graph></gxl>)";
}

std::string ginml_level(int level, const std::string& expression) {
  return "<value val='" + std::to_string(level) + "'><exp str='" + expression + "'/></value>";
}

std::string ginml_context(int level, const std::string& active) {
  return "<parameter val='" + std::to_string(level) + "' idActiveInteractions='" + active + "'/>";
}

void check_t_has_rule(const std::string& text, const std::string& rule,
                      std::string_view warning = {}) {
  check_reads_as(text, "[levels t 0..2, p 0..3, q 0..2]\nt, " + rule + "\np, p\nq, q", warning);
}

/// The same three nodes.
std::string sbml_of_levels(const std::string& terms, int otherwise = 0) {
  return R"(<sbml><qualitativeSpecies id='t' maxLevel='2'/>
<qualitativeSpecies id='p' maxLevel='3'/><qualitativeSpecies id='q' maxLevel='2'/>
<transition><input id='theta' qualitativeSpecies='p' thresholdLevel='2'/><output qualitativeSpecies='t'/>
<defaultTerm resultLevel=')" +
         std::to_string(otherwise) + "'/>\n" + terms + "</transition></sbml>";
}

std::string sbml_term(int level, const std::string& math) {
  return "<functionTerm resultLevel='" + std::to_string(level) + "'><math>" + math +
         "</math></functionTerm>";
}

std::string sbml_sign(const std::string& sign, const std::string& left, const std::string& right) {
  const auto operand = [](const std::string& text) {
    return text[0] >= 'a' ? "<ci>" + text + "</ci>" : "<cn>" + text + "</cn>";
  };
  return "<apply><" + sign + "/>" + operand(left) + operand(right) + "</apply>";
}

}  // namespace

TEST_CASE("in .mnet a level is a threshold, and the last line that holds wins") {
  const std::string text = sample("mnet/levels");
  check_is_levels_model(parse_network(text));
  check_reads_however_saved(text, levels_model);
  const std::string inputs = "\np <- p\np:2 <- p:2\np:3 <- p:3\nq:1 <- q\nq:2 <- q:2";
  check_t_has_rule("t:2 <- p:2\nt:1 <- q" + inputs, "1 if q else 2 if p >= 2");
  check_t_has_rule("t:1 <- q\nt:2 <- p:2" + inputs, "2 if p >= 2 else 1 if q");
  check_t_has_rule("t:2 <- p:3\nt:2 <- !q:1" + inputs, "2 if p = 3 | q = 0");
  check_t_has_rule("t:2 <- 1" + inputs, "2");
  check_refused("t:2 <- q:3" + inputs, "f:1:8: 'q:3' is out of range: 'q' has the levels 0 to 2");
  check_refused("t:2 <- r:2" + inputs, "highest on the left");
  check_refused("t:16 <- q" + inputs, "f:1:1: the top level of 't' is over the limit of 15");
  check_refused("t:2 <- q\nt, q" + inputs, "f:2:1: expected a line such as");
  check_refused("t:2 <- q &" + inputs, "f:1:11: expected a name");
  check_refused("t:2 <- q, 0.5" + inputs, "the end of the line");
}

TEST_CASE("rules that can be Boolean are not taken for .mnet") {
  check_reads_as("a <- u:2", "a, `u:2`", "one input");
  check_reads_as("a:2 <- b\nb <- !a:2", "`a:2`, b\nb, !`a:2`", "add the line 'a <- 0'");
  check_reads_as("a:2 <- b\nb <- !a:2\na <- 0", "[levels a 0..2]\na, 2 if b\nb, a < 2");
  check_refused("a <- b\na <- c", "has rules on line 1 and on line 2");
}

TEST_CASE("a GINsim interaction is active on a band of levels" *
          doctest::skip(PBNOBS_HAS_SBML == 0)) {
  check_is_levels_model(parse_network(sample("ginsim/levels.ginml")));
  const auto with = [](const std::string& text) { return ginml_of_levels(ginml_level(2, text)); };
  check_t_has_rule(with("p:1"), "2 if p = 1 | p = 2");
  check_t_has_rule(with("p#2"), "2 if p = 3");
  check_t_has_rule(with("p &amp; !q"), "2 if p >= 1 & q < 2");
  check_t_has_rule(with("q#1 | p:3"), "2 if q = 2 | p = 3");
  for (const char* text : {"p:2", "q:1", "p#3"}) check_t_has_rule(with(text), "0", "is dropped");
  check_refused(with("q:3"), "f:3: the rule of 't' has 'q:3'");
  check_refused(with("p >= 2"), "f:3: in the rule of 't'");
  check_refused(ginml_of_levels(ginml_level(3, "p")), "f:3: val='3' is out of range: 't' has");
  check_refused(ginml_of_levels("", "basevalue='3'"), "f:2: basevalue='3' is out of range");
  check_refused(changed(with("p"), "minvalue='2'", "minvalue='3'"), "f:5: minvalue='3' is out");
  check_refused(changed(with("p"), "minvalue='2'", "effects='1:a 3:b'"), "out of range");
  check_refused(changed(with("p"), "maxvalue='2'", "maxvalue='two'"), "does not give a level");
  check_refused(changed(with("p"), "maxvalue='2'", "maxvalue='16'"), "f:2: the top level of 't'");
}

TEST_CASE("GINsim's parameters and expressions give levels" * doctest::skip(PBNOBS_HAS_SBML == 0)) {
  check_t_has_rule(ginml_of_levels(ginml_context(2, "p1") + ginml_context(1, "q:t p3")),
                   "2 if p & p < 3 & q < 2 else 1 if p = 3 & q = 2");
  check_t_has_rule(ginml_of_levels("", "basevalue='2'"), "2 if !p & q < 2");
  check_t_has_rule(ginml_of_levels(ginml_level(2, "p") + ginml_context(1, "p3")),
                   "1 if p = 3 & q < 2 else 2 if p");
  check_t_has_rule(ginml_of_levels(ginml_level(1, "p") + ginml_context(2, "p3")),
                   "2 if p = 3 & q < 2 else 1 if p");
  check_t_has_rule(ginml_of_levels(ginml_context(1, "p1 p3")), "0", "never applies");
  // These two could overlap only if p were at least 3 without being at least 1.
  check_t_has_rule(ginml_of_levels(ginml_level(1, "!p") + ginml_level(2, "p:3")),
                   "2 if p = 3 else !p");
  check_t_has_rule(ginml_of_levels(ginml_level(1, "p") + ginml_level(2, "q")),
                   "0 if p & q = 2 else 1 if p else 2 if q = 2",
                   "level 1 and for level 2 that can");
  const auto with_effects = [](const std::string& id) {
    return changed(ginml_of_levels(ginml_context(2, id)), "minvalue='2'", "effects='1:a 2:b'");
  };
  check_t_has_rule(with_effects("q:t:1"), "2 if q = 1 & !p");
  check_t_has_rule(with_effects("q:t:2"), "2 if q = 2 & !p");
  check_refused(with_effects("q:t"), "several interactions");
  check_refused(with_effects("q:t:3"), "not an interaction");
}

TEST_CASE("SBML-qual terms compare levels and give them" * doctest::skip(PBNOBS_HAS_SBML == 0)) {
  check_is_levels_model(parse_network(sample("sbml/levels")));
  const auto with = [](const std::string& math) { return sbml_of_levels(sbml_term(2, math)); };
  const std::vector<std::pair<std::string, std::string>> signs{
      {"eq", "="}, {"neq", "!="}, {"lt", "<"}, {"leq", "<="}, {"gt", ">"}, {"geq", ">="}};
  for (const auto& [sign, ours] : signs) {
    check_t_has_rule(with(sbml_sign(sign, "p", "q")), "2 if p " + ours + " q");
    check_t_has_rule(with(sbml_sign(sign, "p", "theta")), "2 if p " + ours + " 2");
  }
  check_t_has_rule(with(sbml_sign("lt", "1.5", "p")), "2 if p >= 2");
  check_t_has_rule(with(sbml_sign("eq", "p", "1.5")), "0");
  check_t_has_rule(with(sbml_sign("lt", "q", "7")), "2");
  check_t_has_rule(with("<ci>p</ci>"), "2 if p >= 1");
  check_t_has_rule(with("<ci>theta</ci>"), "2 if p >= 2");
  check_t_has_rule(sbml_of_levels(sbml_term(1, "<ci>q</ci>"), 2), "1 if q else 2");
  check_t_has_rule(changed(with("<ci>q</ci>"), " maxLevel='2'", ""), "2 if q");
  check_refused(with(sbml_sign("times", "p", "q")), "<times>");
  check_refused(sbml_of_levels(sbml_term(3, "<true/>")),
                "f:5: the resultLevel is '3', but 't' has");
  check_refused(sbml_of_levels("", -1), "f:4: the resultLevel is '-1', which is not a level");
  check_refused(changed(with("<true/>"), "'3'", "'1e9'"),
                "f:2: the top level of 'p' is over the limit");
  check_refused(changed(with("<true/>"), "maxLevel='3'", "initialLevel='3'"), "give it a maxLevel");
  check_t_has_rule(changed(with("<true/>"), "id='p'", "id='p' constant='true' initialLevel='3'"),
                   "2", "--fix p=3");
}

TEST_CASE("SBML terms overlap only where levels are real" * doctest::skip(PBNOBS_HAS_SBML == 0)) {
  const std::string high = sbml_term(2, sbml_sign("geq", "p", "3"));
  check_t_has_rule(sbml_of_levels(high + sbml_term(1, sbml_sign("lt", "p", "1"))),
                   "2 if p = 3 else !p");
  check_refused(sbml_of_levels(high + sbml_term(1, "<ci>p</ci>")),
                "f:3: this transition has terms for level 1 and for level 2 that can hold at once");
}

TEST_CASE("an SBML species that keeps its level is an input" *
          doctest::skip(PBNOBS_HAS_SBML == 0)) {
  const std::string text = changed(sbml_of_levels(sbml_term(1, sbml_sign("eq", "t", "1")) +
                                                  sbml_term(2, sbml_sign("eq", "t", "2"))),
                                   "id='t'", "id='t' constant='true'");
  CHECK(parse_network(text).inputs().all());
  check_refused(changed(text, "<cn>1", "<cn>0"), "f:3: 't' is declared constant, but has a rule");
}
