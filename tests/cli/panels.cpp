#include <sstream>

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "support/command.hpp"

using nlohmann::json;
using namespace testing;

namespace {

const std::string fates = " examples/cell-fate.bnet --targets Division,Arrest,Death ";

/// Without the engine, since on a busy machine either may win the race.
json result_of(const Sandbox& box, const std::string& arguments) {
  json result = json::parse(box.run(arguments + " --json").out);
  result.erase("engine");
  return result;
}

}  // namespace

TEST_CASE("a panel's table gives the targets for each reading") {
  const Sandbox box;
  const std::string question = fates + "--goal markers --fix Growth=1 ";
  const json checked = result_of(box, "check" + question + "--sensors AKT,ATM");
  CHECK(checked["steady_states"] == "several");
  REQUIRE(checked["table"].size() == 4);
  CHECK(checked["table"][3] == json::parse(R"({"readings": {"AKT": 1, "ATM": 1},
      "targets": {"Division": 0, "Arrest": 1, "Death": 0}})"));
  CHECK(result_of(box, "solve" + question + "--forbid Division,Arrest,Death")["table"] ==
        checked["table"]);

  const json failed = result_of(box, "check" + question + "--sensors AKT");
  CHECK(failed["table"].is_null());
  CHECK(failed["witness"]["kind"] == "steady");
  CHECK(failed["witness"]["states"][0]["Growth"] == 1);
  CHECK(contains(box.run("check" + question + "--sensors AKT").out,
                 "They differ on the targets Division, Arrest."));
}

TEST_CASE("markers say when there is nothing to tell apart, or too much to show") {
  const Sandbox box;
  const auto markers = [&](const char* model, const char* count, const char* words) {
    box.write("m", model);
    const std::string plain = box.run("solve m --goal markers").out;
    CHECK(contains(plain, words));
    CHECK(contains(plain, "--goal fates") == (count == std::string("none")));
    const json result = result_of(box, "solve m --goal markers");
    CHECK(result["steady_states"] == count);
    return result["table"];
  };
  CHECK(markers("a, !a\n", "none", "has no steady state") == json::array());
  CHECK(markers("a, 1\nb, !a\n", "one", "only one steady state")[0]["targets"].dump() ==
        R"({"a":1,"b":0})");
  CHECK(markers("x, a & b & c & d & e & f\n", "several", "more than 32 readings").is_null());
  CHECK(markers("a, a\n[outputs]\ny, !a\n", "several", "y  |  a")[0]["readings"].dump() ==
        R"({"y":0})");
}

TEST_CASE("an asynchronous model has markers, keeps its declaration, and is not run") {
  const Sandbox box;
  box.write("m", "sync = 0\ntargets, factors\na, !b\nb, !a\n");
  CHECK(box.run("solve m --goal markers --evidence e.json").status == 0);
  CHECK(box.run("verify m e.json").status == 0);
  box.write("r.csv", "step,a\n0,1\n");
  REQUIRE(box.run("convert m --output copy").status == 0);
  for (const char* line : {"solve m", "check m --goal reconstructibility", "simulate m",
                           "estimate m r.csv", "explain m", "solve copy"}) {
    const Outcome outcome = box.run(line);
    INFO(line, outcome.err);
    CHECK(outcome.status == 2);
    CHECK(contains(outcome.err, "asynchronous"));
  }
}

TEST_CASE("fixed values hold from step 0 in every command") {
  const Sandbox box;
  box.write("m", "a, !a\nb, a & c\nc, b\n");
  const json run =
      result_of(box, "simulate m --fix a=1 --initial b=1,c=0 --steps 3 --sensors b --output r.csv");
  CHECK(run["initial"].dump() == R"({"a":1,"b":1,"c":0})");
  CHECK(run["current"].dump() == R"({"a":1,"b":0,"c":1})");
  CHECK(result_of(box, "estimate m r.csv --fix a=1")["initial"] == run["initial"]);
  CHECK(box.run("estimate m r.csv --fix a=0").status == 1);
  CHECK(box.run("simulate m --fix a=1 --initial a=0").status == 2);

  const json solved = result_of(box, "solve m --fix a=1 --all --evidence e.json");
  CHECK(solved["sensor_sets"].dump() == R"([["b"],["c"]])");
  CHECK(solved["nodes"] == 3);
  CHECK(result_of(box, "verify m e.json")["question"]["fixed"].dump() == R"({"a":1})");
  REQUIRE(box.run("convert m --fix a=1 --output fixed").status == 0);
  CHECK(result_of(box, "solve fixed --all") == solved);
  CHECK(contains(box.run("convert m --fix a=1 --to boolnet").out, "\nb, c\n"));
}

TEST_CASE("a sensor on a constant is pointed out") {
  const Sandbox box;
  box.write("m", "a, 1\nb, a & b\n");
  CHECK(contains(box.run("solve m").out, "add --fix a=1\n"));
  CHECK(result_of(box, "solve m")["constant_sensors"].dump() == R"({"a":1})");
  CHECK_FALSE(result_of(box, "solve m --fix a=1").contains("constant_sensors"));
}

TEST_CASE("a witness with a stem or a tail is told in its parts") {
  const Sandbox box;
  box.write("stem", "t, 0\nm, m | t\n");
  const json stem = result_of(box, "check stem --targets t --sensors m --engine sat")["witness"];
  CHECK(stem["states"][0]["t"] != stem["states"][1]["t"]);
  box.write("tail", "a, 0, 0.5\na, 1, 0.5\nb, a\n");
  const Outcome tail =
      box.run("check tail --goal reconstructibility --switching hidden --targets b");
  CHECK(tail.status == 1);
  CHECK(contains(tail.out, "in the first copy"));
  CHECK(result_of(box,
                  "solve tail --goal reconstructibility --switching hidden --targets b --forbid b")
            ["horizons"][0] == 1);
}

TEST_CASE("plain output names no sensor twice, and sums up many sets") {
  const Sandbox box;
  std::ostringstream model;
  for (int i = 0; i < 9; ++i) model << 'f' << i << ", 0\n";
  box.write("forced", model.str());
  CHECK(contains(box.run("solve forced").out, "Forced (in every sufficient set): all of these\n"));
  model << "a, b\nb, a\nc, d\nd, e\ne, c\n";
  box.write("m", model.str());
  CHECK(contains(box.run("solve m").out, ": all of these but a, c\n"));
  CHECK(contains(
      box.run("solve m --all").out,
      "Each of 6 sets, with horizon 2, takes\n  all of: f0, f1, f2, f3, f4, f5, f6, f7, f8\n"
      "  one of: a, b\n  one of: c, d, e\n"));
  // Five of the six are no product, so they are spelt out.
  CHECK(contains(box.run("solve m --max-sets 5").out,
                 "  one of these:\n    {a, c or d}\n    {a, e}\n    {b, c or d}\n"));
}
