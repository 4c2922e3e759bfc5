#include "io/reading.hpp"
#include "io/samples.hpp"
#include "io/text/text.hpp"

using namespace testing;

namespace {

/// The node t has these terms and attributes. The inputs p and q have edges to it, and r has none.
std::string ginml_with(const std::string& terms, const std::string& attributes = "") {
  return R"(<!DOCTYPE gxl SYSTEM "GINML.dtd"><gxl><graph class="regulatory" nodeorder="t p q r">
<node id="p" input="true"/><node id="q" input="true"/><node id="r" input="true"/>
<node id="t" maxvalue="1" )" +
         attributes + ">" + terms + R"(</node>
<edge id="pt" from="p" to="t"/><edge id="qt" from="q" to="t"/></graph></gxl>)";
}

std::string ginml_value(int level, std::initializer_list<std::string> expressions) {
  std::string text = "<value val='" + std::to_string(level) + "'>";
  for (const std::string& expression : expressions) text += "<exp str='" + expression + "'/>";
  return text + "</value>";
}

std::string ginml_parameter(int level, const std::string& active) {
  return "<parameter val='" + std::to_string(level) + "' idActiveInteractions='" + active + "'/>";
}

void check_rule_of_t(const std::string& ginml, const std::string& rule,
                     std::string_view warning = {}) {
  check_reads_as(ginml, "t, " + rule + "\np, p\nq, q\nr, r", warning);
}

}  // namespace

TEST_CASE("GINsim's expressions and parameters become rules" *
          doctest::skip(PBNOBS_HAS_SBML == 0)) {
  const std::string ginml = sample("ginsim/model.ginml");
  check_reads_however_saved(ginml, tools_model);
  check_reads_as(changed(ginml, "id=\"b\"", "id=\"b\" basevalue=\"1\""), "a, b & !u\nb, 1\nu, u");
  check_reads_as(changed(ginml, " input=\"true\"", ""), "a, b & !u\nb, a | u\nu, 0",
                 "'u' has no rule");
  check_refused(changed(ginml, "\"b:1", "\"b:2"),
                "the rule of 'a' has 'b:2', which is no interaction");
  check_refused(changed(ginml, "\"a:b:1\"", "\"b:a\""), "not an interaction that leads to 'b'");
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

TEST_CASE("GINsim's archives may be old, or zipped again with their folder" *
          doctest::skip(PBNOBS_HAS_ZIP == 0)) {
  check_reads_as(sample("ginsim/old.zginml"), tools_model);
  check_reads_as(sample("ginsim/folder.zginml"), tools_model);
  check_refused(sample("ginsim/two.zginml"), "several GINsim models");
  // A member's name stands twice in an archive.
  const auto renamed = [](const char* archive, const char* from, const char* to) {
    return changed(changed(sample(archive), from, to), from, to);
  };
  check_refused(renamed("ginsim/model.zginml", "regulatory", "transition"), "no regulatory graph");
  check_refused(renamed("ginsim/folder.zginml", "GINsim-data", "other-files"), "unpack it");
}

TEST_CASE("GINsim's inputs, edges and node order may be as hand edits leave them" *
          doctest::skip(PBNOBS_HAS_SBML == 0)) {
  const std::string p = ginml_value(1, {"p"});
  for (const std::string yes : {"1", "TRUE", "True"})
    check_rule_of_t(ginml_with(p, "input='" + yes + "'"), "t");
  check_rule_of_t(ginml_with(p, "input='false'"), "p");
  check_rule_of_t(changed(changed(ginml_with(p), "id=\"pt\"", ""), "id=\"qt\"", ""), "p");
  check_rule_of_t(changed(ginml_with(p), "\"qt\"", "\"pt\""), "p");
  check_refused(changed(ginml_with(ginml_parameter(1, "pt")), "\"qt\"", "\"pt\""), "two edges");
  const auto first_node = [&](const char* order) {
    return pbnobs::parse_network(changed(ginml_with(p), "t p q r", order)).node_names()[0];
  };
  CHECK(first_node("r q p t") == "r");
  for (const char* order : {"", "t q", "t q r gone", "t t q r", "t p q r gone"})
    CHECK(first_node(order) == "p");
  check_reads_as(changed(ginml_with(p), "\"r\" input=\"true\"", "\"r\""), "t, p\np, p\nq, q\nr, 0",
                 "f:2: 'r' has no rule, so it is the constant 0, as in GINsim; if it is an input");
  check_rule_of_t(ginml_with("<value val='1'/>"), "0", "'t' has no rule");
}

TEST_CASE("a GINsim expression counts only if it is made of interactions" *
          doctest::skip(PBNOBS_HAS_SBML == 0)) {
  const auto with = [](const std::string& text) { return ginml_with(ginml_value(1, {text})); };
  check_rule_of_t(with("p#1&amp;!(q:1)"), "p & !q");
  check_rule_of_t(with("p^q"), "p ^ q");
  check_rule_of_t(with("&#112; &#x7c; q"), "p | q");
  check_rule_of_t(with("p | r"), "0", "f:3: this expression of 't' is dropped");
  check_rule_of_t(ginml_with(ginml_value(1, {"p | r#1", "q"})), "q",
                  "no edge leads from 'r' to 't'");
  for (const char* text : {"1", "p | 0", "!false"})
    check_rule_of_t(with(text), "0", "the constant");
  check_rule_of_t(with(""), "0", "it is empty");
  check_refused(with("p#2"), "no interaction");
  check_refused(with("p | s"), "not a node");
  check_refused(with("p |"), "f:3: in the rule of 't'");
  check_refused(with("&not;p"), "f:3: the XML entity 'not' is not known");
  for (const std::string id : {"1", "not", "p*", "p`"}) {
    const std::string quoted = '"' + id + '"';
    const std::string ours = id == "p`" ? "`p```" : '`' + id + '`';
    check_reads_as(
        changed(changed(with('!' + id + ":1"), "\"p\"", quoted), "\"p\"", quoted),
        std::string(ours).append(", ").append(ours).append("\nq, q\nr, r\nt, !").append(ours));
  }
}

TEST_CASE("GINsim's terms override each other as they do there" *
          doctest::skip(PBNOBS_HAS_SBML == 0)) {
  const std::string p = ginml_value(1, {"p"});
  check_rule_of_t(ginml_with(ginml_parameter(0, "pt") + p), "p & q");
  check_rule_of_t(ginml_with(p + ginml_parameter(0, "pt#1")), "p & q");
  check_rule_of_t(ginml_with(ginml_value(0, {"p"}) + ginml_parameter(1, "pt")), "p & !q");
  check_rule_of_t(ginml_with(p + ginml_value(0, {"!p"})), "p");
  check_rule_of_t(ginml_with(p + ginml_value(1, {"q"})), "q", "replaces the first");
  check_rule_of_t(ginml_with(p + ginml_value(0, {"q"})), "p & !q", "neither counts");
  check_rule_of_t(ginml_with(ginml_parameter(1, "pt qt") + ginml_parameter(0, "qt pt")), "p & q",
                  "the first one stands");
  check_rule_of_t(ginml_with(ginml_parameter(0, "pt") + ginml_parameter(1, "pt")), "0",
                  "the first one stands");
  check_rule_of_t(ginml_with(ginml_parameter(0, ""), "basevalue='1'"), "!p & !q",
                  "the first one stands");
  check_rule_of_t(ginml_with(ginml_parameter(1, ""), "basevalue='0'"), "!p & !q");
}
