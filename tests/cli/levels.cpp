#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "support/command.hpp"

namespace cli_levels {

using nlohmann::json;
using namespace testing;

const std::string dose = " examples/dose.pbn --goal fates ";

TEST_CASE("tables, calls and pages give levels and ranges") {
  const Sandbox box;
  const auto solved = box.run("solve" + dose + "--allow p53,ATM,Mdm2 --json --table table.csv " +
                              "--report page.html --dot wiring.dot --evidence proof.json");
  const json answer = json::parse(solved.out);
  CHECK(answer["nodes"] == 6);
  CHECK(answer["sensor_sets"] == json::parse(R"([["p53"]])"));
  REQUIRE(answer["table"].size() == 4);
  CHECK(answer["table"][2] == json::parse(R"({"readings": {"p53": 2}, "targets":
      {"ATM": 1, "p53": "1..2", "Mdm2": "*", "Arrest": 1, "Death": 0, "Damage": 1}})"));
  CHECK(box.run("verify examples/dose.pbn proof.json").status == 0);
  CHECK(contains(box.read("table.csv"), "\n2,1,1..2,*,1,0,1,called\n"));
  CHECK(contains(box.read("wiring.dot"), "p53 (0..3)"));
  for (const char* file : {"table.csv", "page.html", "wiring.dot", "proof.json"})
    CHECK(!contains(box.read(file), "_b1"));

  box.write("cells.csv", "p53,Death\n3,1\n1,\n2,1\n");
  const json cells =
      json::parse(box.run("classify examples/dose.pbn cells.csv --json").out)["cells"];
  CHECK(cells[0]["targets"]["Damage"] == 2);
  CHECK(cells[1]["targets"]["p53"] == "1..2");
  CHECK(cells[2]["status"] == "no fit");
}

TEST_CASE("a witness gives levels") {
  const Sandbox box;
  const std::string check = "check" + dose + "--sensors ATM";
  const json witness = json::parse(box.run(check + " --json").out)["witness"];
  const bool first_pulses = witness["fates"][0]["Damage"] == 1;
  CHECK(witness["fates"][first_pulses ? 0 : 1]["p53"] == "1..2");
  CHECK(witness["states"][first_pulses ? 1 : 0]["p53"] == 3);
  CHECK(contains(box.run(check).out, "ATM=1 p53=1..2 Mdm2=* Arrest=1 Death=0 Damage=1"));
}

TEST_CASE("options take levels, and name one that is out of range") {
  const Sandbox box;
  CHECK(contains(box.run("solve" + dose + "--fix Damage=2").out, "with Damage=2: 0 sensors"));
  CHECK(contains(
      box.run("solve" + dose + "--targets Death --condition p53=3 --condition none --spare 1").out,
      "proved optimal"));
  CHECK(contains(box.run("solve" + dose + "--phenotype 'High=p53>=3' --allow Death,ATM").out,
                 "{Death}"));
  const auto refused = [&](const std::string& arguments, const std::string& cause) {
    const Outcome outcome = box.run(arguments);
    CHECK(outcome.status == 2);
    CHECK_MESSAGE(contains(outcome.err, cause), outcome.err);
  };
  refused("solve" + dose + "--fix Damage=3", "'Damage=3' is above the node's top level, 2");
  refused("solve" + dose + "--fix Damage=high", "is not NODE=LEVEL");
  refused("explain examples/dose.pbn", "for Boolean networks only");
  refused("generate --top-level 16", "from 1 to 15");
}

TEST_CASE("a run with levels is read back by estimate") {
  const Sandbox box;
  const auto run = box.run(
      "simulate examples/dose.pbn --steps 3 --initial 000002 --sensors p53 --output run.csv "
      "--states states.csv");
  REQUIRE(run.status == 0);
  CHECK(box.read("run.csv") == "t,p53\n0,0\n1,1\n2,2\n3,3\n");
  CHECK(contains(box.read("states.csv"), "\n3,1,3,1,1,0,2\n"));
  CHECK(json::parse(box.run("estimate examples/dose.pbn run.csv --json").out)["current"] ==
        json::parse(R"({"ATM": 1, "p53": 3, "Mdm2": 1, "Arrest": 1, "Death": 0, "Damage": 2})"));
  CHECK(contains(box.run("estimate examples/dose.pbn run.csv").out, "at level 3 (1): p53"));
}

}  // namespace cli_levels
