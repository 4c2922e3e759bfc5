// The command under a scheduler: signals, closed pipes, limits, and slips in a script.

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "io/reading.hpp"
#include "support/sanitizers.hpp"

using namespace testing;

namespace {

/// Neither engine finishes `hard.pbn`. The reader warns of it, which shows that the command is up.
void write_hard_model(const Sandbox& box) {
  REQUIRE(box.shell("{ pbnobs generate --nodes 60 --subnetworks 3 --outputs 1 --invertible; "
                    "echo 'z, new_input'; } >hard.pbn")
              .status == 0);
}

/// Starts a command, and waits until the shell test `ready` holds.
std::string start(const std::string& command, const std::string& ready) {
  return command + " & job=$!\nuntil " + ready + " || ! kill -0 $job; do sleep 0.02; done\n";
}

}  // namespace

TEST_CASE("Ctrl-C, SIGTERM, SIGHUP and SIGXCPU are limits") {
  const Sandbox box;
  write_hard_model(box);
  for (const std::string name : {"INT", "TERM", "HUP", "XCPU"}) {
    CAPTURE(name);
    const std::string solve = start(
        "rm -f log e.json; env --default-signal pbnobs solve hard.pbn --json --evidence e.json "
        "2>log",
        "[ -s log ]");
    const Outcome outcome =
        box.shell(std::string(solve).append("kill -" + name + " $job; wait $job"));
    CHECK(outcome.status == 3);
    CHECK(nlohmann::json::parse(outcome.out)["limit"] == "interrupted");
    CHECK(box.run("verify hard.pbn e.json").status == 0);
  }
}

TEST_CASE("under nohup, SIGHUP is still ignored") {
  const Sandbox box;
  write_hard_model(box);
  const Outcome outcome =
      box.shell(start("nohup pbnobs solve hard.pbn --json --time-limit 1 2>log", "[ -s log ]") +
                "kill -HUP $job; wait $job");
  check_mentions(outcome.out, "the time limit was reached");
}

TEST_CASE("a closed pipe or a failed file costs no other file") {
  const Sandbox box;
  // The answer is longer than a pipe holds.
  REQUIRE(box.shell("seq -f 'a_node_with_quite_a_long_name_%g, 0' 4000 >m").status == 0);
  const Outcome outcome = box.run("solve m --evidence e.json --dot d.dot | head -1");
  CHECK(outcome.out.starts_with("Minimum for observability"));
  CHECK(box.run("verify m e.json").status == 0);
  CHECK(box.read("d.dot").ends_with("}\n"));
  static_cast<void>(box.run("solve m --evidence - --dot piped.dot | head -1"));
  CHECK(box.run("solve m --evidence nowhere/e.json --dot failed.dot").status == 2);
  CHECK(box.run("solve m --dot closed.dot >&-").status == 2);
  for (const char* name : {"piped.dot", "failed.dot", "closed.dot"})
    CHECK(box.read(name) == box.read("d.dot"));
}

TEST_CASE("no signal leaves a temporary file") {
  const Sandbox box;
  write_hard_model(box);
  for (const std::string name : {"INT", "TERM", "HUP", "QUIT", "USR1", "ALRM"}) {
    CAPTURE(name);
    const std::string check = start(
        "ulimit -c 0; env --default-signal pbnobs check hard.pbn --steps 30000 --dimacs f.cnf",
        "ls -A | grep -q '^.pbnobs-'");
    CHECK(box.shell(std::string(check).append("kill -" + name + " $job; wait $job")).status != 0);
    CHECK(box.shell("ls -A | grep -e pbnobs -e cnf").out == "");
  }
}

TEST_CASE("an output may be neither an input nor another output") {
  const Sandbox box;
  box.write("m", "a, b\nb, a\n");
  box.write("costs", "a,2\n");
  REQUIRE(box.shell("ln -s m soft; ln m hard; ln -s new dangling").status == 0);
  for (const char* arguments :
       {"solve m --evidence m", "solve m --dot ./examples/../m", "solve m --evidence soft",
        "solve hard --evidence m", "solve - --evidence m <m", "solve m --costs costs --dot costs",
        "solve m --evidence new --dot ./new", "solve m --evidence new --dot dangling",
        "solve m --evidence - --dot /dev/stdout", "check m --dimacs new --aiger new",
        "convert m --output m", "convert m >>m", "explain m --dot m", "simulate m --states m",
        "simulate m --states new --output new", "simulate m --states -"}) {
    CAPTURE(std::string(arguments));
    const Outcome outcome = box.run(arguments);
    CHECK(outcome.status == 2);
    check_mentions(outcome.err, "needs a file of its own");
  }
  CHECK(box.read("m") == "a, b\nb, a\n");
  CHECK(box.read("costs") == "a,2\n");
  CHECK(!std::filesystem::exists(box.path("new")));
  CHECK(box.run("solve m --evidence /dev/null --dot /dev/null").status == 0);
}

TEST_CASE("an open descriptor is written in place") {
  const Sandbox box;
  const std::string model = box.run("generate").out;
  for (const char* job :
       {"{ echo before >&2; pbnobs generate --output /dev/stderr; echo after >&2; } 2>log",
        "{ echo before >&3; pbnobs generate --output /dev/fd/3; echo after >&3; } 3>log"}) {
    CHECK(box.shell(job).status == 0);
    CHECK(box.read("log") == "before\n" + model + "after\n");
  }
  CHECK(box.run("solve examples/apoptosis.pbn --evidence /dev/fd/4 4>&-").status == 2);
}

TEST_CASE("an empty file name is a usage error") {
  const Sandbox box;
  for (const std::string options :
       {"--costs ''", "--evidence= --json", "--evidence --json", "--dot="}) {
    const Outcome outcome = box.run("solve examples/apoptosis.pbn " + options);
    CHECK(outcome.status == 2);
    check_mentions(outcome.err, "the file name is");
  }
  CHECK(box.run("solve ''").status == 2);
  CHECK(box.shell("ls").out == "examples\n");
  CHECK(box.run("check examples/apoptosis.pbn --sensors= --json").status == 1);
}

TEST_CASE("the limits reach the exports and the reading of a model") {
  const Sandbox box;
  write_hard_model(box);
  REQUIRE(box.run("generate --nodes 30000 --subnetworks 2 --output large.pbn").status == 0);
  for (const std::string limit : {" --time-limit 0", " --memory-limit 1"}) {
    for (const std::string format : {" --dimacs f", " --aiger f"}) {
      const std::string options = format + limit;
      const Outcome stopped = box.run("check hard.pbn --steps 5000" + options);
      CHECK(stopped.status == 3);
      check_mentions(stopped.err, "f is not written");
      CHECK(!std::filesystem::exists(box.path("f")));
    }
    const Outcome unread = box.run("solve large.pbn --json" + limit);
    CHECK(unread.status == 3);
    const auto result = nlohmann::json::parse(unread.out);
    CHECK(result["status"] == "limit");
    CHECK(result["sensor_sets"].empty());
    check_mentions(result["limit"], "while the model was being read");
  }
  CHECK(box.run("check hard.pbn --steps 2 --dimacs small --time-limit 0").status == 3);
  CHECK(box.read("small").starts_with("c pbnobs"));
  const Outcome stalled = box.shell("mkfifo pipe; pbnobs check pipe --json --time-limit 0.1");
  CHECK(stalled.status == 3);
  check_mentions(stalled.out, R"("sufficient":null)");
}

// A sanitizer takes terabytes of address space.
#if !PBNOBS_SANITIZED
TEST_CASE("under ulimit -v, the command ends with its bounds") {
  const Sandbox box;
  REQUIRE(box.run("generate --nodes 1500 --subnetworks 3 --outputs 20 --invertible --output m")
              .status == 0);
  for (int mebibytes = 40; mebibytes <= 100; mebibytes += 15) {
    const Outcome outcome = box.shell("ulimit -v " + std::to_string(mebibytes * 1024) +
                                      "; pbnobs solve m --json --time-limit 3");
    INFO(mebibytes, " MiB: ", outcome.err);
    REQUIRE(outcome.status == 3);
    const auto result = nlohmann::json::parse(outcome.out);
    CHECK(result["status"] == "limit");
    CHECK(result["lower_bound"] <= result["cost"]);
  }
}

TEST_CASE("under ulimit -d, the command goes on with the threads that it can start") {
  const Sandbox box;
  REQUIRE(
      box.run("generate --nodes 12 --subnetworks 2 --outputs 1 --invertible --output m").status ==
      0);
  const std::string solve = "pbnobs solve m --json --engine bitset --threads 2";
  const auto optimum = nlohmann::json::parse(box.shell(solve).out)["cost"];
  for (int kibibytes = 20'000; kibibytes <= 32'000; kibibytes += 2000) {
    const Outcome outcome =
        box.shell("ulimit -s 8192; ulimit -d " + std::to_string(kibibytes) + "; " + solve);
    INFO(kibibytes, " KiB: ", outcome.err);
    REQUIRE((outcome.status == 0 || (outcome.status == 3 && kibibytes < 26'000)));
    const auto result = nlohmann::json::parse(outcome.out);
    CHECK(result["lower_bound"] <= optimum);
    CHECK((outcome.status == 0 ? result["cost"] == optimum : result["cost"] >= optimum));
  }
}
#endif

TEST_CASE("the limits reach the reading of evidence and of readings") {
  const Sandbox box;
  box.write("m", "a, b\nb, a\n");
  // Each file ends in a fault, which only a reader that went on to the end would see.
  REQUIRE(box.shell("{ echo a; yes 0 | head -n 150000; echo 7; } >readings; "
                    "{ echo '['; yes '\"some text\",' | head -n 150000; } >evidence")
              .status == 0);
  for (const std::string command : {"estimate m readings", "estimate m - <readings",
                                    "verify m evidence", "verify m - <evidence"}) {
    CAPTURE(command);
    if (!PBNOBS_SANITIZED) CHECK(box.run(command).status == 2);
    const Outcome stopped = box.run(command + " --json --memory-limit 1");
    CHECK(stopped.status == 3);
    check_mentions(stopped.out, "the memory limit was reached");
  }
}

TEST_CASE("an optimum is shown before its horizon, which a limit leaves as a bound") {
  // A long chain forgets its start, which is soon proved. A difference moves through its first half
  // only while g is on, and through its second only while g is off. So the wiring overstates the
  // horizon, and the exact one takes far longer.
  constexpr int length = 4000;
  std::string chain = "g, g\nc0, 0\n";
  for (int i = 1; i < length; ++i) {
    chain += 'c' + std::to_string(i) + ", c" + std::to_string(i - 1);
    chain += i < length / 2 ? " & g\n" : " & !g\n";
  }
  const Sandbox box;
  box.write("m", chain);
  const std::string solve = "pbnobs solve m --goal reconstructibility --measured g --time-limit 2";
  const auto plain = box.shell("script -qec '" + solve + "' /dev/null </dev/null");
  CHECK(plain.status == 0);
  CHECK(contains(plain.out, "Proved optimal, with 0 sensors"));
  CHECK(contains(plain.out, "horizon at most 4000"));
  const auto json = box.shell(solve + " --json").out;
  CHECK(contains(json, R"("horizons":[null])"));
  CHECK(contains(json, R"("horizon_bounds":[4000])"));
}
