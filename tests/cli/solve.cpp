#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "support/command.hpp"

using nlohmann::json;
using namespace testing;

namespace {

json answer(const Sandbox& sandbox, const std::string& arguments, int status) {
  const Outcome outcome = sandbox.run(arguments + " --json");
  INFO(arguments, "\n", outcome.err);
  REQUIRE(outcome.status == status);
  return json::parse(outcome.out);
}

/// Neither engine finishes this one.
const std::string hard_model =
    "generate --nodes 60 --subnetworks 3 --outputs 1 --invertible --output hard.pbn";

}  // namespace

TEST_CASE("every engine gives the paper's answer") {
  const Sandbox sandbox;
  for (const std::string engine : {"bitset", "sat", "enumerate"}) {
    json expected = json::parse(R"({"status": "optimal", "nodes": 3, "cost": 2, "lower_bound": 2,
        "sensor_sets": [["x1", "x2"], ["x1", "x3"]], "horizons": [0, 1], "complete": true,
        "forced": ["x1"]})");
    expected["engine"] = engine;
    CHECK(answer(sandbox, "solve examples/apoptosis.pbn --all --engine " + engine, 0) == expected);
  }
}

TEST_CASE("the options of solve reach the search") {
  const Sandbox sandbox;
  const auto solve = [&](const std::string& options, int status = 0) {
    return answer(sandbox, "solve examples/apoptosis.pbn " + options, status);
  };
  CHECK(solve("--guarantee asymptotic --all")["sensor_sets"].dump() == R"([["x1"]])");
  CHECK(solve("--guarantee possible --all")["sensor_sets"].dump() == "[[]]");
  CHECK(solve("--measured x1 --all")["sensor_sets"].dump() == R"([["x2"],["x3"]])");
  CHECK(solve("--forbid x2")["forced"].dump() == R"(["x1","x3"])");
  CHECK(solve("--max-sets 1")["complete"] == false);
  CHECK(solve("--max-sets 2")["complete"] == true);

  sandbox.write("costs.csv", "x1,0.1\nx2,0.3\nx3,0.2\n");
  const json cheapest = solve("--all --costs costs.csv");
  CHECK(cheapest["sensor_sets"].dump() == R"([["x1","x3"]])");
  CHECK(cheapest["cost"].dump() == "0.3");

  const json infeasible = solve("--forbid x2 --forbid x3", 1);
  CHECK(infeasible["status"] == "infeasible");
  CHECK(infeasible["sensor_sets"].empty());
  CHECK(infeasible["witness"]["nodes"].dump() == R"(["x2","x3"])");
}

TEST_CASE("--quick gives one optimal set, with a bound on its horizon") {
  const Sandbox sandbox;
  for (const std::string engine : {"bitset", "sat"}) {
    const std::string solve = "solve examples/apoptosis.pbn --quick --engine " + engine;
    const json quick = answer(sandbox, solve + " --evidence proof", 0);
    CHECK(quick["status"] == "optimal");
    CHECK(quick["cost"] == 2);
    CHECK(quick["sensor_sets"].size() == 1);
    CHECK(sandbox.run("verify examples/apoptosis.pbn proof").status == 0);
  }
}

TEST_CASE("check gives a horizon or two states") {
  const Sandbox sandbox;
  CHECK(answer(sandbox, "check examples/apoptosis.pbn --sensors x1,x3", 0)["horizon"] == 1);
  const json no = answer(sandbox, "check examples/apoptosis.pbn --sensors x2,x3", 1);
  CHECK(no["sufficient"] == false);
  const json& states = no["witness"]["states"];
  CHECK(states[0]["x1"] != states[1]["x1"]);
  CHECK(states[0]["x2"] == states[1]["x2"]);
}

TEST_CASE("bad usage names its cause") {
  const Sandbox sandbox;
  for (const auto& [arguments, cause] : std::initializer_list<std::pair<std::string, std::string>>{
           {"--forbid X1", "the nearest names are 'x1'"},
           {"--quick --all", "quick"},
           {"--guarantee possible --engine sat", "the sat engine does not support"},
           {"--goal reconstructibility --engine enumerate", "goal reconstructibility"},
           {"--guarantee asymptotic --switching hidden", "hidden switching is not supported"},
           {"--guarantee asymptotic --targets x1", "targets is not supported"},
           {"--guarantee possible --goal markers", "goal markers makes no sense"},
           {"--targets x1 --engine enumerate", "does not support targets"},
           {"--fix x1", "--fix: 'x1' is not NODE=0 or NODE=1"},
           {"--fix x1=0,x1=1", "--fix: 'x1' is given twice"},
           {"--threads -1", "--threads"},
           {"--time-limit soon", "'soon' is not a number"},
           {"--max-sets 0", "at least one set"},
           {"--engine fast", "--engine"}}) {
    const Outcome outcome = sandbox.run("solve examples/apoptosis.pbn " + arguments);
    INFO(outcome.err);
    CHECK(outcome.status == 2);
    CHECK(contains(outcome.err, cause));
    CHECK(outcome.out.empty());
  }
}

TEST_CASE("a limit leaves a sufficient set, its bound and evidence that verifies") {
  const Sandbox sandbox;
  REQUIRE(sandbox.run(hard_model).status == 0);
  for (const std::string limit : {"--time-limit 0", "--engine bitset", "--memory-limit 1"}) {
    const json stopped = answer(sandbox, "solve hard.pbn --evidence proof.json " + limit, 3);
    CHECK(stopped["status"] == "limit");
    CHECK(stopped["lower_bound"] < stopped["cost"]);
    CHECK(stopped["sensor_sets"][0].size() == stopped["cost"]);
    CHECK(sandbox.run("verify hard.pbn proof.json").status == 0);
  }
  CHECK(answer(sandbox, "check hard.pbn --sensors x1 --time-limit 0", 3)["sufficient"].is_null());
}

TEST_CASE("--stats tells what each technique did") {
  const Sandbox sandbox;
  const json stats = answer(sandbox, "solve examples/pathway.pbn --engine sat --stats", 0)["stats"];
  CHECK(stats["sat/rules"]["calls"] == 1);
  CHECK(stats["sat/forced nodes"]["obstructions"] > 0);
  CHECK(stats["sat/forced nodes"]["seconds"] > 0);
  CHECK(answer(sandbox, "check examples/pathway.pbn --engine bitset --stats", 1)["stats"].contains(
      "bitset/tables"));
  CHECK(contains(sandbox.run("solve examples/pathway.pbn --stats").out, "search/horizons"));
}

TEST_CASE("a name with a comma is given in backticks") {
  const Sandbox box;
  box.write("m", "`a,b`, `a,b`\n`c``d`, !`c``d`\ne, e");
  CHECK(box.run("check m --sensors '`a,b`, `c``d`,e'").status == 0);
  CHECK(box.run("check m --fix '`a,b`=1,e=0' --sensors 'c`d'").status == 0);
  CHECK(contains(box.run("check m --sensors '`a,b'").err, "never closed"));
}

TEST_CASE("every command shows what it read") {
  const Sandbox box;
  box.write("m", "a, u\n[outputs]\ny, a");
  for (const char* command :
       {"solve m", "solve m --forbid u,a --targets u --goal markers", "solve m --json", "check m",
        "convert m", "simulate m", "explain m"}) {
    const auto outcome = box.run(command);
    CHECK(contains(outcome.out + outcome.err, "2 nodes, 1 input, 1 output"));
  }
}
