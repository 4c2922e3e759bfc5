#include <sstream>

#include <doctest/doctest.h>
#include <pbnobs/io.hpp>
#include <pbnobs/lists.hpp>

namespace {

const pbnobs::Network& listed_network() {
  static const auto network = pbnobs::parse_network("a, b\nb, c\nc, `x,1`\n`x,1`, `#2`\n");
  return network;
}

std::string spelt_values(const pbnobs::FixedValues& values) {
  std::string text;
  for (const auto& [node, value] : values)
    text += ' ' + listed_network().node_names()[index(node)] + (value ? "=1" : "=0");
  return text;
}

/// What `read` makes of the text, or else its error.
template <class Read>
std::string list_outcome(const std::string& text, const Read& read) {
  std::istringstream in(text);
  try {
    return read(in);
  } catch (const pbnobs::Error& error) {
    return error.what();
  }
}

std::string nodes_read(const std::string& text) {
  return list_outcome(text, [](std::istream& in) {
    std::string all;
    for (const auto& name : listed_network().names(read_nodes(listed_network(), in, "f")))
      all += name + ' ';
    return all;
  });
}

std::string values_read(const std::string& text) {
  return list_outcome(
      text, [](std::istream& in) { return spelt_values(read_values(listed_network(), in, "f")); });
}

std::string conditions_read(const std::string& text) {
  return list_outcome(text, [](std::istream& in) {
    std::string all;
    for (const auto& each : read_conditions(listed_network(), in, "f"))
      all += each.name + ':' + spelt_values(each.condition) + '|';
    return all;
  });
}

}  // namespace

TEST_CASE("a list of names is read as people and spreadsheets save it") {
  using namespace std::string_literals;
  for (const std::string& text :
       {"a\nc\n"s, "c\r\n\r\n  a  \r\na"s, "\xef\xbb\xbf\"a\"\r\n\"c\"\r\n"s,
        "\xff\xfe"s + "a\0\r\0\n\0c\0"s, "a\rc\r"s, "a, c\n"s, "a;;\n;;\nc;;\n"s,
        "# ours\na  # new\n`c`\n"s, "Freezer 2\n\nlot,Node,note\n7,a,b\n8,c\n"s}) {
    INFO(text);
    CHECK(nodes_read(text) == "a c ");
  }
  CHECK(nodes_read("x,1\n#2\n") == "x,1 #2 ");
  CHECK(nodes_read("# nothing\n").empty());
  CHECK(nodes_read("a\n\nbb\n").starts_with("f:3:1: 'bb' is not a node"));
  CHECK(nodes_read("aa\nb\n").starts_with("f:1:1: 'aa' is not a node"));
  CHECK(nodes_read("a,lot 7\n").starts_with("f:1:3: 'lot 7' is not a node"));
  CHECK(nodes_read("lot,node\n7,a\n8\n").starts_with("f:3: the row has no name"));
}

TEST_CASE("a list of values has one node a line") {
  for (const char* text : {"a=1\nc=0\n", "a = 1\r\nc =0", "a=1, c=0", "node;value\na;1\nc;FALSE\n"})
    CHECK(values_read(text) == " a=1 c=0");
  CHECK(values_read("a=1\na=0\n") == "f:2:1: 'a' is given twice");
  CHECK(values_read("a=1\nb\n") == "f:2:1: 'b' is not NODE=0 or NODE=1");
  CHECK(values_read("a=2\n") == "f:1:1: the value of 'a' is 0 or 1, not '2'");
}

TEST_CASE("conditions are read in each shape that users write") {
  for (const char* text : {
           "wt,none\nko,\"a=0,b=1,c=1\"\n",
           "wt\nko,a=0,b=1,c=1\n",
           "wt,\r\nko, a = 0; b=1; c=1\r\n",
           "wt;none\nko;a=0,b=1,c=1\n",
           "wt\t\nko\ta=0 b=1\tc=1\n",
           "Our mutants\n\nname,condition,notes\nwt,,as it is\nko,\"a=0, b=1, c=1\",n=3\n",
           "name,a,b,c\nwt,,,\nko,0,1,1\n",
           "```csv\nc,b,a,name\n,,,wt\n1,1,0,ko\n```\n",
           "sep=;\ncondition;name\n;wt\na=0,b=1,c=1;ko\n",
           "line,mutant\nwt,\nko,a=0,b=1,c=1\n",
           "Our mutants;;;\nline;c;b;a;notes\nwt;-;NA;;x\nko;1;TRUE;0\n",
           ",name,a,b,c\n0,wt,,,\n1,ko,0.0,1.0,1.0\n",
           "\"a\"\t\"b\"\t\"c\"\n\"wt\"\tNA\tNA\tNA\n\"ko\"\t0\t1\t1\n",
       }) {
    INFO(std::string(text));
    CHECK(conditions_read(text) == "wt:|ko: a=0 b=1 c=1|");
  }
  CHECK(conditions_read("a=1,b=0\nc=1,c=1\n") == "a=1,b=0: a=1 b=0|c=1: c=1|");
  CHECK(conditions_read("patient #4,\"`x,1`=1\"\na,a=0\n") == "patient #4: x,1=1|a: a=0|");
}

TEST_CASE("a slip in a table of conditions is named with its place") {
  const auto fails = [](const char* text, const char* start) {
    const std::string outcome = conditions_read(text);
    INFO(outcome);
    CHECK(outcome.starts_with(start));
  };
  fails("ko,a=0\n\nko,b=0\n", "f:3:1: there is a condition 'ko' already, on line 1");
  fails("ko,a=0,bb=1\n", "f:1:8: 'bb' is not a node");
  fails("ko;aa=0,b=1\n", "f:1:");
  fails("ko,a=0,a=1\n", "f:1:8: 'a' is given twice");
  fails("ko,a=0\nup,b\n", "f:2:4: 'b' is not NODE=0 or NODE=1");
  fails("ko,a=0\n,b=1\n", "f:2:1: the condition has no name");
  fails("Our mutants\nko,a=0\n", "f:1:1: 'Our mutants' may be a title or a condition");
  fails("Our mutants,,\nko,a=0\n", "f:1:1: 'Our mutants' may be a title or a condition");
  fails("wt,none\n\"two\nlines\",a=0\n", "f:2:1: a quoted cell does not end");
  fails("name,A\nko,0\n", "f:1:6: 'A' is not a node");
  fails("name,a\nup,1\nTotal,1\n", "f:3:1: 'Total' looks like a sum");
  fails("name,a,bb\nko,0,1\n", "f:1:8: 'bb' is not a node");
  fails("name,a,a\nko,0,1\n", "f:1:8: 'a' has two columns");
  fails("name,a\nko,KO\n", "f:2:4: the value of 'a' is 0 or 1, not 'KO'");
  fails("name,a\nko,0,1\n", "f:2:6: '1' is in a column that the header gives no node");
  fails("a,b\n0,1\n", "f:1:1: the first column must have the conditions' names");
  for (const char* text : {"", "name,a\n", "a\n"}) fails(text, "f:");
}
