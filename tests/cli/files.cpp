#include <filesystem>

#include "io/reading.hpp"

using namespace testing;

TEST_CASE("generate and convert work in a pipe") {
  const Sandbox box;
  const auto direct = box.run(
      "generate --nodes 4 --subnetworks 2 --outputs 1 --output m.pbn && pbnobs convert m.pbn --to "
      "delta");
  CHECK(direct.out.starts_with("L1 = delta16["));
  CHECK(
      box.shell("pbnobs convert m.pbn --to delta | pbnobs convert - | pbnobs convert - --to delta")
          .out == direct.out);
  CHECK(box.shell("echo 'a = !a' | pbnobs convert - --json").out ==
        R"({"nodes":1,"subnetworks":1,"outputs":0,"model":"targets, factors\na, !a\n"})"
        "\n");
}

TEST_CASE("bad input gives status 2, and messages cannot steer the terminal") {
  const Sandbox box;
  box.write("m", "a, \x1b[2J");
  const auto bad = box.run("convert - < m");
  CHECK(bad.status == 2);
  check_mentions(bad.err,
                 "<stdin>:1:4: expected a name, a constant, '!' or '(', but found '\\x1b'");
  check_mentions(box.run("convert missing").err, "missing: cannot open");
  check_mentions(box.run("convert examples").err, "folder");
  std::filesystem::resize_file(box.path("m"), std::size_t{257} << 20U);
  check_mentions(box.run("convert m").err, "limit of 256 MiB");
}

TEST_CASE("an output file is replaced whole or not at all") {
  const Sandbox box;
  box.write("old", "kept");
  CHECK(box.run("convert examples/apoptosis.pbn --to boolnet --output old").status == 2);
  const auto full = box.shell("ulimit -f 1; pbnobs generate --nodes 1000 --output old");
  CHECK(full.status == 2);
  check_mentions(full.err, "old: cannot write");
  CHECK(box.read("old") == "kept");
  CHECK(box.shell("ls -A | grep pbnobs").out.empty());
  CHECK(box.run("generate --output nowhere/new").status == 2);
  if (std::filesystem::exists("/dev/full")) CHECK(box.run("generate > /dev/full").status == 2);
}

TEST_CASE("links, modes and pipes outlive a write") {
  const Sandbox box;
  const std::string model = box.run("generate").out;
  box.write("old", "");
  CHECK(box.shell("chmod 640 old; ln -s old link; pbnobs generate --output link; test -L link && "
                  "ls -l old")
            .out.starts_with("-rw-r-----"));
  CHECK(box.read("old") == model);
  CHECK(
      box.shell("mkfifo pipe; cat pipe & pbnobs generate --output pipe; wait; test -p pipe").out ==
      model);
  CHECK(box.shell("echo first; pbnobs generate --output /dev/stdout").out == "first\n" + model);
}

TEST_CASE("estimate tells a state, a gap and a contradiction apart") {
  const Sandbox box;
  box.write("m", "a, b\nb, u");
  CHECK(box.run("simulate m --steps 2 --sensors a --initial 101 --states x --output r").status ==
        0);
  CHECK(box.read("r") == "t,a\n0,1\n1,0\n2,1\n");
  CHECK(box.read("x") == "t,a,b,u\n0,1,0,1\n1,0,1,1\n2,1,1,1\n");
  check_mentions(box.run("estimate m r --json").out,
                 R"({"status":"determined","steps":2,"initial":{"a":1,"b":0,"u":1})");
  check_mentions(box.shell("head -3 r | pbnobs estimate m -").out, "undetermined (1): u");
  CHECK(box.run("estimate m r --time-limit 0").status == 3);
  box.write("r", "t,u\n0,1\n\n1,0\n");
  const auto wrong = box.run("estimate m r");
  CHECK(wrong.status == 1);
  check_mentions(wrong.out, "step 1 (line 4)");
  check_mentions(wrong.err, "--inputs known");
  CHECK(box.run("estimate m r --inputs known").status == 0);
  check_mentions(box.run("simulate m --initial b=1,u=0,a=0 --json").out,
                 R"("initial":{"a":0,"b":1,"u":0})");
  CHECK(box.run("simulate m --initial 10").status == 2);
}
