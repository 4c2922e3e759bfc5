#include <sstream>

#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

#include "support/command.hpp"

namespace {

using namespace pbnobs;
using testing::contains;

/// What `classify` makes of a file: its CSV, and then its warnings; or the error.
std::string calls_of(const std::string& text, std::vector<Variant> variants = {}) try {
  static const Network network = parse_network("AKT, !v_p53\nv_p53, !AKT\nDeath, v_p53\n");
  const ClassifyOptions options{.question = {.goal = Goal::fates,
                                             .targets = network.nodes({"Death"}),
                                             .variants = std::move(variants)}};
  std::istringstream in(text);
  const CellTable cells = read_cells(network, options.question, in, "f");
  std::string out =
      describe(network, cells, options, classify(network, cells, options)).str(Report::Form::csv);
  for (const std::string& warning : cells.warnings) out += warning + '\n';
  return out;
} catch (const Error& error) {
  return error.what();
}

}  // namespace

TEST_CASE("cells are read as spreadsheets and data frames save them") {
  const std::string plain = "id,AKT,fate:Death,status\na,1,0,called\nb,,?,ambiguous\n";
  for (const char* text : {"id,AKT\na,1\nb,\n", "\xef\xbb\xbfid;AKT\r\na;1,0\r\nb;NA",
                           "id\tAKT\n\na\tTRUE\nb\t \n\n", "\"id\",\"AKT\"\n\"a\", \"1\"\nb,?,,\n"})
    CHECK(calls_of(text) == plain);
  CHECK(calls_of("\"AKT\" on plate 1\nAKT\nid,AKT\na,1\n,\n# late\nb\n") ==
        plain + "f:6: this comment is skipped\nf:5: this empty row is skipped\n" +
            "f:3: this is taken for the header, and the lines above are skipped\n" +
            "f:7: this row is shorter than the header, so the rest is blank\n");
  CHECK(contains(calls_of("AKT\n1\n\n0\n\n"), "\n1,0,called\n,?,ambiguous\n0,1,called\nf:4: "));
  CHECK(contains(calls_of("AKT,v_p53\n,\n1,1\n"), "\n,,?,ambiguous\n1,1,,no fit\n"));
}

TEST_CASE("carried columns keep their text, and no formula runs") {
  for (const std::string field : {"007", "-1.5", "+3e-7", "-", " padded ", "'quoted", "\"#12\"",
                                  "\"two\nlines, \"\"said\"\"\"", "\"-1,5\"", "AKT"})
    CHECK(calls_of("n,AKT\n" + field + ",1\n") ==
          "n,AKT,fate:Death,status\n" + field + ",1,0,called\n");
  for (const std::string field : {"=1+1", "@x", "-1+cmd|x", "+A1", " =A1", "-e1"})
    CHECK(contains(calls_of("=n,AKT\n" + field + ",1\n"), "'=n,AKT,fate:Death,status\n'" + field));
  CHECK(contains(calls_of("#id,AKT\n#12,1\n"), "\n\"#12\",1,0,called\n"));
  CHECK(contains(calls_of("status,AKT\nok,1\n"), "status,AKT,fate:Death,status_\nok,1,0,called\n"));
}

TEST_CASE("bad cells are refused with their place") {
  CHECK(calls_of("n,AKT\n\"a\nb\",1\nc,0.7\n") ==
        "f:4:3: cell 2, column 'AKT': a reading is 0, 1 or blank, not '0.7'");
  CHECK(calls_of("AKT\n1,x\n") == "f:2:3: cell 1, column 2: this value has no title in the header");
  CHECK(calls_of("AKT,n\n1,\"x\n0,y\n") == "f:2:3: this quote is never closed");
  CHECK(calls_of("AKT,AKT\n1,1\n") == "f:1:5: the column 'AKT' appears twice");
  CHECK(calls_of("AKT\n") == "f: there are no cells below the header");
  CHECK(calls_of("id;p53\n1;1\n") ==
        "f: no column is named for a node or an output; is 'p53' meant for 'v_p53'?");
  CHECK(contains(calls_of(""), "empty"));
}

TEST_CASE("a title that is nearly a node's name is pointed out") {
  for (const std::string title : {"p53", "v-p53", "v_p35", "Deth", "death (stain)", "akt"})
    CHECK(contains(calls_of("AKT," + title + "\n1,0\n"), "the column '" + title + "' is no node"));
  CHECK(contains(calls_of("akt\n1\n"), "1,0,called\nf: the column 'akt' is read as 'AKT'\n"));
  CHECK_FALSE(contains(calls_of("AKT,AKT raw,id,treated\n1,3.2,1,1\n"), "the column"));
}

TEST_CASE("with known variants, a column says whose cell it is") {
  const std::vector<Variant> variants{{"wild"}, {"p53,off", {}, {{NodeId{1}, false}}}};
  CHECK(contains(calls_of("Variant,AKT\nwild,0\n\"p53,off\",0\n", variants),
                 "\nwild,0,1,called\n\"p53,off\",0,,no fit\n"));
  CHECK(contains(calls_of("AKT\n1\n", variants), "add --variant hidden"));
  CHECK(contains(calls_of("AKT,variant\n1,\n", variants), "f:2:3: cell 1, column 'variant': the"));
  CHECK(contains(calls_of("AKT,variant\n1,wlid\n", variants), "the nearest names are 'wild'"));
}
