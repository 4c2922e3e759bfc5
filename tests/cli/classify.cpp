#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "support/command.hpp"

using nlohmann::json;
using namespace testing;

namespace {

/// With `on`, `beat` cycles; without it, the cell rests.
constexpr const char* pacemaker = "on, on\nrelay, on\nbeat, on & !beat\n";

}  // namespace

TEST_CASE("classify writes the calls, and counts them") {
  const Sandbox box;
  box.write("m", pacemaker);
  box.write("c.csv", "id,on,relay\n01,1,1\n02,0,\n03,1,0\n04,,\n05,1,1\n");
  const Outcome piped = box.run("classify m - --targets beat < c.csv");
  CHECK(piped.status == 0);
  CHECK(piped.out ==
        "id,on,relay,fate:beat,status\n01,1,1,*,called\n02,0,,0,called\n03,1,0,,no fit\n"
        "04,,,?,ambiguous\n05,1,1,*,called\n");
  CHECK(contains(piped.err, "5 cells: 3 called, 1 ambiguous, 1 that no fate fits.\n"));
  CHECK(contains(box.run("classify m c.csv --targets beat --output o.csv").out, "2     called  |"));
  CHECK(box.read("o.csv") == piped.out);
  CHECK(box.run("classify m c.csv --output c.csv").status == 2);
  CHECK(box.run("classify m c.csv --goal observability").status == 2);

  const json found = json::parse(box.run("classify m c.csv --phenotype P=!on --json").out);
  CHECK(found["cells"][1] ==
        json::parse(R"({"targets": {"P": 1}, "status": "called", "carried": {"id": "02"}})"));
  CHECK(found["cells"][2]["targets"].dump() == R"({"P":null})");
  CHECK(found["counts"][0]["count"] == 2);
  CHECK(found["solved_readings"] == 4);
  CHECK(contains(box.run("classify m c.csv --wrong 1").out, "03,1,0,?,?,?,ambiguous"));

  const Outcome stopped = box.run("classify m c.csv --targets beat --time-limit 0");
  CHECK(stopped.status == 3);
  CHECK(contains(stopped.out, "05,1,1,,undecided\n"));
}

TEST_CASE("a table is written whole, for each known variant, and classify reads it") {
  const Sandbox box;
  box.write("m", pacemaker);
  box.write("n", "on, on\nrelay, !on\nbeat, on & !beat\n");
  const std::string question = " --goal fates --targets beat ";
  const Outcome solved = box.run("solve m n --allow relay --table t.csv" + question);
  CHECK(contains(solved.out, "What the readings mean in each variant:"));
  CHECK(box.read("t.csv") ==
        "variant,relay,fate:beat,status\nm,0,0,called\nm,1,*,called\nn,0,*,called\nn,1,0,called\n");
  CHECK(contains(box.run("classify m n t.csv" + question).out, "\nn,0,*,called,*,called\n"));
  const Outcome hidden = box.run("check m n --sensors relay --variant hidden --table -" + question);
  CHECK(hidden.status == 1);
  CHECK(hidden.out == "relay,fate:beat,status\n0,?,ambiguous\n1,?,ambiguous\n");
  CHECK(box.run("solve m --table t.csv").status == 2);
}

TEST_CASE("the screen stops at 32 rows, and a table that is too long leaves no file") {
  const Sandbox box;
  box.write("six", "x, a & b & c & d & e & f\n");
  CHECK(contains(box.run("solve six --goal fates --table t.csv").out, "more than 32 readings"));
  CHECK(std::ranges::count(box.read("t.csv"), '\n') == 65);
  CHECK(contains(box.run("solve six --goal fates --fix a=1,b=1 --condition none --condition c=0 "
                         "--condition d=0 --condition e=0")
                     .out,
                 "in the first 3 of 4 variants"));
  std::string wide = "x, a0";
  for (int i = 1; i < 40; ++i) wide += " & a" + std::to_string(i);
  box.write("wide", wide);
  for (const std::string goal : {"fates", "markers"}) {
    const Outcome outcome = box.run("solve wide --table w.csv --time-limit 60 --goal " + goal);
    CHECK(outcome.status == 3);
    CHECK(contains(outcome.err, "w.csv is not written: the table has more than 100000 rows"));
    CHECK_FALSE(std::filesystem::exists(box.path("w.csv")));
  }
}

TEST_CASE("markers point to fates just where they ignore one") {
  const Sandbox box;
  box.write("m", pacemaker);
  const auto says = [&](const std::string& options, const char* words, const json& cyclic) {
    INFO(options);
    const std::string line = "solve --goal markers " + options;
    const std::string text = box.run(line).out;
    CHECK(contains(text, words));
    CHECK(contains(text, "--goal fates") == (cyclic != false));
    CHECK(json::parse(box.run(line + " --json").out)["cyclic_fate"] == cyclic);
  };
  says("m", "This model has a cyclic fate, which markers ignore.", true);
  says("m --fix on=0", "only one steady state", false);
  says("m --fix on=1", "has no steady state", true);
  says("m --condition on=0 --condition on=1", "The variant 'on=1' has no steady state", true);
  std::string chain = "x0, 1\n";
  for (int i = 0; i < 2100; ++i)
    chain += 'x' + std::to_string(i + 1) + ", x" + std::to_string(i) + '\n';
  box.write("chain", chain);
  says("chain", "it is not known whether there are other fates", nullptr);
}
