// What an answer says beside its sensors, so that it does not mislead.
#include <doctest/doctest.h>

#include "support/command.hpp"

using namespace testing;

TEST_CASE("a drawing shows the sets that were found, and no others") {
  const Sandbox box;
  const std::string first = box.run("solve examples/apoptosis.pbn --dot -").out;
  CHECK(contains(first, R"(label="x2", class="chosen")"));
  CHECK(contains(first, R"(label="x3", class="unread")"));
  CHECK(contains(first, "At least 1 optimal sensor set"));
}

TEST_CASE("check draws its sensors, and the nodes that they lack") {
  const Sandbox box;
  const Outcome failed = box.run("check examples/apoptosis.pbn --sensors x2,x3 --dot -");
  CHECK(failed.status == 1);
  CHECK(failed.out.starts_with("digraph"));
  CHECK(contains(failed.out, "The sensors do not suffice"));
  CHECK(contains(failed.out, R"(label="x1", class="lacking")"));
  CHECK(contains(failed.out, R"(label="x2", class="sensor")"));
  CHECK(box.run("check examples/apoptosis.pbn --sensors x1,x3 --dot a.dot").status == 0);
  CHECK(contains(box.read("a.dot"), "The sensors suffice"));
  CHECK(contains(box.read("a.dot"), R"(label="x2", class="unread")"));
  CHECK(box.run("check examples/apoptosis.pbn --dot - --json").status == 2);
}

TEST_CASE("an answer says once that it assumes known switching, where that matters") {
  const Sandbox box;
  const auto times = [&](const std::string& line) {
    const std::string out = box.run(line).out;
    const auto first = out.find("known switching");
    return first == std::string::npos ? 0 : first == out.rfind("known switching") ? 1 : 2;
  };
  CHECK(times("solve examples/apoptosis.pbn --all") == 1);
  CHECK(times("check examples/apoptosis.pbn --sensors x1,x2") == 1);
  CHECK(times("solve examples/apoptosis.pbn --switching hidden") == 0);
  CHECK(times("solve examples/apoptosis.pbn --goal markers") == 0);
  CHECK(times("solve examples/cell-fate.bnet") == 0);
}

TEST_CASE("known inputs warn of a node that only keeps its value") {
  const Sandbox box;
  // The last rule changes w in one state of 2^14 only, which random states would miss.
  box.write("m",
            "u, u & a | u & !a\nv, v | t\na, !a\nw, w ^ (b & c & d & e & f & g & h & i & j & k & l "
            "& m & n & o)\n");
  for (const std::string command : {"solve m", "check m", "simulate m"}) {
    INFO(command);
    const std::string plain = box.run(command + " --inputs known").err;
    CHECK(contains(plain, "warning: 'u' only keeps its value"));
    CHECK_FALSE(contains(plain, "'v'"));
    CHECK_FALSE(contains(plain, "'w'"));
    CHECK_FALSE(contains(plain, "'t'"));
    CHECK(contains(box.run(command + " --inputs known --fix t=0").err, "'v' only keeps its value"));
    CHECK_FALSE(contains(box.run(command).err, "keeps its value"));
  }
}

TEST_CASE("a MaBoSS model warns of a question that needs its nodes to update together") {
  const Sandbox box;
  box.write("m.bnd", "node A { logic = !B; }\nnode B { logic = !A; }\n");
  box.write("r.csv", "A\n1\n");
  REQUIRE(box.run("solve m.bnd --evidence e.json").status == 0);
  for (const char* line :
       {"solve m.bnd", "check m.bnd --sensors A --goal reconstructibility", "simulate m.bnd",
        "estimate m.bnd r.csv", "explain m.bnd", "verify m.bnd e.json"}) {
    const Outcome outcome = box.run(line);
    INFO(line, outcome.err);
    CHECK(outcome.status == 0);
    CHECK(contains(outcome.err, "one node at a time"));
  }
  CHECK_FALSE(contains(box.run("solve m.bnd --goal markers").err, "one node at a time"));
}

TEST_CASE("the build scripts wait for apt's lock, and say so") {
  const Sandbox box;
  // Stand-ins, of which apt-get finds its lock held at the first try to install.
  box.write("dpkg-query", "#!/bin/sh\nexit 1\n");
  box.write("sudo", "#!/bin/sh\nexec \"$@\"\n");
  box.write("apt-get",
            "#!/bin/sh\n[ $1 = install ] || exit 0\necho try >> tries\n"
            "[ $(wc -l < tries) = 2 ] || { echo 'E: Could not get lock /x' >&2; exit 100; }\n");
  const Outcome outcome = box.shell(
      "chmod +x dpkg-query sudo apt-get; PATH=$PWD:$PATH bash -c 'source \"" PBNOBS_SOURCE_DIR
      "/scripts/common.sh\"; need_packages some-package'");
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.err, "waiting for another program to release apt's lock"));
  CHECK(box.read("tries") == "try\ntry\n");
}
