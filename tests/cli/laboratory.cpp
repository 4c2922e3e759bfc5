// The options and the words of fates, phenotypes, variants and spare sensors.
#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "support/command.hpp"

using nlohmann::json;
using namespace testing;

namespace {

/// With the switch s on, x oscillates; t copies s.
struct Laboratory : Sandbox {
  Laboratory() { write("m", "s, s\nt, s\nx, s & !x\n"); }

  [[nodiscard]] json answer(const std::string& arguments) const {
    const Outcome outcome = run(arguments + " --json");
    INFO(arguments, "\n", outcome.err);
    REQUIRE(outcome.status < 2);
    return json::parse(outcome.out);
  }
  [[nodiscard]] std::string sets(const std::string& arguments) const {
    return answer("solve " + arguments + " --all")["sensor_sets"].dump();
  }
  void says(const std::string& arguments, const std::string& words) const {
    const Outcome outcome = run(arguments);
    INFO(arguments, "\n", outcome.out, outcome.err);
    CHECK(contains(outcome.out, words));
  }
  void refuses(const std::string& arguments, const std::string& words) const {
    const Outcome outcome = run(arguments);
    INFO(arguments, "\n", outcome.err);
    CHECK(outcome.status == 2);
    CHECK(contains(outcome.err, words));
  }
};

}  // namespace

TEST_CASE_FIXTURE(Laboratory, "a panel that fails shows the two fates that it confuses") {
  const std::string line = "check m --goal fates --targets x --sensors x";
  for (const char* words : {"Not sufficient for fates of x.\n", "s=1 t=1 x=*\n", "s=0 t=0 x=0\n",
                            "not told apart by x.", "takes a sensor on one of s, t."})
    says(line, words);
  const json witness = answer(line)["witness"];
  CHECK(witness["targets"].dump() == R"(["x"])");
  const std::size_t cyclic = witness["fates"][0]["s"] == 1 ? 0 : 1;
  CHECK(witness["fates"][cyclic].dump() == R"({"s":1,"t":1,"x":"*"})");
  CHECK(witness["fates"][1 - cyclic].dump() == R"({"s":0,"t":0,"x":0})");
  says(line, cyclic == 0 ? "the target x (* against 0)." : "the target x (0 against *).");
}

TEST_CASE_FIXTURE(Laboratory, "a phenotype is a target that takes no sensor") {
  CHECK(sets("m --goal fates --phenotype 'On = any(s, t)' --phenotype '`a=b`=!s'") ==
        R"([["s"],["t"]])");
  says("solve m --goal fates --phenotype On=t", "Minimum for fates of On: 1 sensor");
  says("check m --goal fates --phenotype On=t", "takes a sensor on one of s, t.");
  says("solve m --goal fates --phenotype On=t --allow t --why", "are told apart only by s, t\n");
  says("solve m --goal fates --phenotype On=t --dot -", "class=\"phenotype target\"");
  refuses("solve m --goal fates --phenotype On", "is not NAME=EXPRESSION");
  refuses("solve m --goal fates --phenotype On=tt", "in the phenotype 'On'");
  refuses("solve m --phenotype On=t", "goes with goal markers or fates");
}

TEST_CASE_FIXTURE(Laboratory, "only allowed nodes take sensors, and an empty list allows none") {
  CHECK(sets("m --goal fates --allow t,x") == R"([["t"]])");
  CHECK(sets("m --goal fates --allow t --allow s --forbid t") == R"([["s"]])");
  write("empty", "");
  for (const char* list : {"''", "@empty"})
    CHECK(answer(std::string("solve m --goal fates --allow ") + list)["status"] == "infeasible");
  refuses("solve m --targets @empty", "names no node");
}

TEST_CASE_FIXTURE(Laboratory, "any list of names may be a file") {
  write("t,x", "t\r\n");
  write("s", "s\n");
  write("on", "s=1\n");
  CHECK(sets("m --goal fates --allow @t,x") == R"([["t"]])");
  CHECK(sets("m --goal fates --forbid x,@s") == R"([["t"]])");
  CHECK(sets("m --goal fates --allow @- <s") == R"([["s"]])");
  // Which witness is shown depends on the engine that wins the race, so we name one.
  for (const char* line : {"check m --engine sat --threads 1 --sensors ",
                           "check m --engine sat --threads 1 --targets ", "explain m --measured ",
                           "simulate m --sensors "})
    CHECK(run(line + std::string("@s")).out == run(line + std::string("s")).out);
  for (const char* line : {"convert m --fix ", "simulate m --initial "})
    CHECK(run(line + std::string("@on")).out == run(line + std::string("s=1")).out);
  write("bad", "s\n\ntt\n");
  refuses("solve m --forbid @bad", "bad:3:1: 'tt' is not a node");
  refuses("solve m --forbid @missing", "missing: cannot open");
  refuses("solve - --forbid @- <m", "cannot both read standard input");
  refuses("solve m --forbid @s --dot ./s", "needs a file of its own");
  refuses("convert m --fix @on --output on", "needs a file of its own");
  refuses("solve m --conditions s --report s", "needs a file of its own");
  refuses("solve m s --evidence s", "needs a file of its own");
  CHECK(read("s") == "s\n");
}

TEST_CASE_FIXTURE(Laboratory, "a node whose name begins with @ is no file") {
  write("at", "`@a`, b\nb, `@a`\n");
  write("a", "b\n");
  CHECK(sets("at --forbid @a --dot a") == R"([["b"]])");
  CHECK(run("check at --fix @a=1 --sensors b").status == 0);
}

TEST_CASE_FIXTURE(Laboratory, "conditions are variants, which the words name") {
  const std::string question = "m --goal fates --targets s --forbid s ";
  write("c.csv", "name,t\nwild type,\nno t,0\n");
  CHECK(sets(question + "--condition none") == R"([["t"]])");
  const std::string line = "solve " + question + "--conditions c.csv";
  says(line, "No allowed set gives fates of s in 2 known variants");
  says(line, "in the variant 'no t'");
  CHECK(answer(line)["witness"]["variant_names"].dump() == R"(["no t","no t"])");
  says("solve m --goal fates --conditions c.csv", "add --variant hidden");
  says("solve m --goal fates --conditions c.csv --why", "  s: in the variant 'no t', two fates");
  says("solve m --goal fates --conditions c.csv --dot -", "t\\n(off in 1 variant)");
  refuses("solve m --condition ''", "'none'");
  refuses("solve m --condition t", "is not NODE=0, NODE=1 or 'none'");
  refuses("solve m --conditions c.csv --conditions c.csv", "'wild type' already");
}

TEST_CASE_FIXTURE(Laboratory, "two hidden variants may have fates that no sensor tells apart") {
  const std::string line = "solve m --goal fates --condition none --condition x=1 --variant hidden";
  says(line, "in 2 hidden variants");
  says(line, "No sensor can tell them apart");
  const json witness = answer(line)["witness"];
  CHECK(witness["nodes"].empty());
  CHECK(witness["variant_names"][0] != witness["variant_names"][1]);
}

TEST_CASE_FIXTURE(Laboratory, "several models are matched by name") {
  write("other", "x, s\nt, 0\ns, s\n");
  CHECK(sets("m other --goal fates") == R"([["s"]])");
  CHECK(sets("m --goal fates other --forbid s") == R"([["t","x"]])");
  says("solve m other --goal fates --dot -", "style=dashed");
  says("solve m other --condition none --condition x=0", "in 4 known variants");
  write("short", "s, s\nt, s\n");
  refuses("solve m short", "'x' is a node of m, but not of short");

  // A constant of one model is a sensor that the other needs.
  CHECK_FALSE(
      answer("solve other m --goal fates --allow t,x --targets t").contains("constant_sensors"));
  write("random", "s, s\nt, s, 0.5\nt, x, 0.5\nx, x\n");
  says("solve m random", "assumes known switching");
  CHECK_FALSE(contains(run("solve random --goal fates").out, "switching"));
}

TEST_CASE_FIXTURE(Laboratory, "configurations of one MaBoSS model are a cohort") {
  write("m.bnd",
        "node s { logic = s; }\nnode x { logic = s; }\n"
        "node t { rate_up = s ? $up : 0; rate_down = s ? 1 - $up : 1; }\n");
  write("one.cfg", "$up = 1;\n");
  write("two.cfg", "$up = 0;\n");
  CHECK(sets("m.bnd --config one.cfg --goal fates --forbid s") == R"([["x"],["t"]])");
  const std::string cohort = "m.bnd --config one.cfg --config two.cfg --goal fates ";
  CHECK(sets(cohort + "--forbid s") == R"([["x"]])");
  says("check " + cohort + "--sensors t", "in the variant 'two.cfg'");
  CHECK_FALSE(contains(run("solve " + cohort).err, "one node at a time"));
  CHECK(contains(run("solve m m.bnd").err, "$up"));
  write("plain.bnd", "node s { logic = s; }\nnode x { logic = s; }\nnode t { logic = s; }\n");
  CHECK(contains(run("solve m plain.bnd").err, "one node at a time"));
  refuses("solve m.bnd m.bnd m.bnd --config one.cfg --config two.cfg", "one for each");
}

TEST_CASE_FIXTURE(Laboratory, "with spare sensors, a no says which would have to fail") {
  const std::string line = "check m --goal fates --spare 1 --sensors s,x";
  says(line, "Not sufficient for fates with 1 spare sensor.");
  says(line, "They are confused if s fails.");
  says(line, "sensors on 2 of s, t.");
  CHECK(answer(line)["witness"]["failing"].dump() == R"(["s"])");
  says("solve m --goal fates --spare 1 --why",
       "  t: two fates are told apart only by s, t; 1 sensor may fail\n");
  says("solve m --goal fates --spare 1 --forbid t", "No sensor is allowed on t.");
  says("solve m --goal fates --spare 2", "more sensors than there are nodes that do it: s, t.");
}
