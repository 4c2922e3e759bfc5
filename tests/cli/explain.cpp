#include <sstream>

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>
#include <pbnobs/drawing.hpp>
#include <pbnobs/io.hpp>

#include "support/command.hpp"

using nlohmann::json;
using testing::contains;

TEST_CASE("explain gives the paper's sets as JSON") {
  const testing::Sandbox box;
  const auto outcome = box.run("explain examples/apoptosis.pbn --json --threads 1");
  REQUIRE(outcome.status == 0);
  const json steps = json::parse(outcome.out);
  CHECK(steps["M"].dump() == "[]");
  CHECK(steps["N"] == steps["S1"]);
  CHECK(steps["N1"].dump() == "[5,14,24,31]");
  CHECK(steps["P"].dump() == "[4,5,29]");
  CHECK(steps["Q"]["22"][0][0] == 29);
  CHECK(steps["Phi"].dump() == "[[0,1,1,1,1,1],[1,0,0,0,1,0],[1,0,0,1,1,1]]");
  CHECK(steps["sensor_sets"].dump() == R"([["x1","x2"],["x1","x3"]])");
  const auto measured = box.run("explain examples/apoptosis.pbn --json --measured x1");
  CHECK(json::parse(measured.out)["sensor_sets"].dump() == R"([["x2"],["x3"]])");
}

TEST_CASE("explain lists the families of a ring, and cuts long lists") {
  const testing::Sandbox box;
  box.write("ring.bnet", "a, b\nb, !a\n");
  const json steps = json::parse(box.run("explain ring.bnet --json").out);
  CHECK(steps["Omega_factors"].dump() == "[[[2],[3],[8],[12]],[[4],[7]]]");
  CHECK(steps["Omega_prime_factors"].dump() == "[]");
  CHECK(steps["schemes"][0].dump() == R"({"Phi":[[1,1],[0,1]],"Theta":[3,4],"sensors":["a"]})");
  const auto plain = box.run("explain ring.bnet --max-items 2");
  CHECK(contains(plain.out, "S1 = δ16{2, 3, and 4 more}"));
  CHECK(contains(plain.out, "Ω has 8 sets"));
}

TEST_CASE("explain prints the steps before a family that is too large") {
  const testing::Sandbox box;
  const auto outcome =
      box.shell("pbnobs generate --nodes 9 --subnetworks 2 --invertible | pbnobs explain -");
  CHECK(outcome.status == 3);
  CHECK(contains(outcome.out, "I(N') = "));
  CHECK(contains(outcome.err, "engine bitset"));
  CHECK(box.shell("pbnobs generate --nodes 50 | pbnobs explain -").status == 3);
  CHECK(box.run("explain examples/apoptosis.pbn --measured x9").status == 2);
}

TEST_CASE("the drawings mark pairs and sensors by their roles") {
  const testing::Sandbox box;
  const std::string pairs = box.run("explain examples/apoptosis.pbn --dot -").out;
  CHECK(contains(pairs, R"(z5 [label="5", class="N1 and P")"));
  CHECK(contains(pairs, R"(z29 -> z31 [label=" 0.9"])"));
  CHECK(contains(pairs, R"(z4 -> z29 [label=" 0.03"])"));  // 36, folded
  const std::string network = box.run("solve examples/apoptosis.pbn --all --dot -").out;
  CHECK(contains(network, R"(label="x1", class="forced")"));
  CHECK(contains(network, R"(label="x3", class="interchangeable")"));
  CHECK(contains(network, "n1 -> n2;"));
  CHECK_FALSE(contains(network, "n0 -> n2;"));
  box.write("costs.csv", "x2, 2\n");
  const auto priced =
      box.run("solve examples/apoptosis.pbn --costs costs.csv --measured x1 --dot -");
  CHECK(contains(priced.out, R"(label="x1", class="measured")"));
  CHECK(contains(priced.out, R"(label="x2", class="unread")"));
  CHECK(contains(priced.out, R"(label="x3", class="chosen")"));
}

TEST_CASE("a drawing marks targets and fixed nodes, and each regulation by its effect") {
  const testing::Sandbox box;
  // The second rule is too wide for a table, and is written with both signs of u and v.
  box.write("m",
            "t, u & !v | u & w & !w | (x ^ y)\nr, (u & !v | !u & !v) & a & b & c & d & e & f & g & "
            "h & (x ^ y)\nk, t\n");
  const std::string dot = box.run("solve m --goal markers --targets t --fix k=0 --dot -").out;
  const auto network = pbnobs::read_network(box.path("m"));
  const auto edge = [&](const char* from, const char* to, const std::string& style) {
    const auto id = [&](const char* name) {
      return 'n' + std::to_string(pbnobs::index(network.node(name)));
    };
    return contains(dot, id(from) + " -> " + id(to) + style);
  };
  CHECK(contains(dot, R"(label="t", class="chosen target")"));
  CHECK(contains(dot, R"(label="k = 0", class="fixed")"));
  CHECK_FALSE(edge("t", "k", ""));

  CHECK(edge("u", "t", ";"));
  CHECK(edge("v", "t", " [arrowhead=tee"));
  CHECK(edge("w", "t", " [style=dotted"));
  CHECK(edge("x", "t", " [arrowhead=odiamond"));
  CHECK(edge("a", "r", ";"));
  CHECK(edge("u", "r", " [style=dotted"));
  CHECK(edge("v", "r", " [arrowhead=tee"));
  CHECK(edge("y", "r", " [arrowhead=odiamond"));
}

TEST_CASE("a name stays text in a drawing") {
  const auto network = pbnobs::NetworkBuilder().input("a\"]\\N&lt;").build();
  std::ostringstream dot;
  write_dot(dot, network, {.forbidden = pbnobs::NodeSet(1, 1)}, {});
  CHECK(contains(dot.str(), R"(label="a\"]\\N&amp;lt;", class="forbidden")"));
}

TEST_CASE("verify says what it verified, and its status tells the outcomes apart") {
  const testing::Sandbox box;
  box.write("costs.csv", "x1, 2.5\n");
  const std::string model = "examples/apoptosis.pbn ";
  REQUIRE(box.run("solve " + model + "--costs costs.csv --forbid x2 --evidence e.json").status ==
          0);
  const auto plain = box.run("verify " + model + "e.json");
  CHECK(plain.status == 0);
  CHECK(contains(plain.out, "Question: observability\nForbidden: x2\nCosts: x1 2.5, "));
  const json claims = json::parse(box.run("verify " + model + "- --json < e.json").out);
  CHECK(claims["result"] == "valid");
  CHECK(claims["cost"] == 3.5);
  CHECK(claims["question"]["guarantee"] == "finite-time");

  const auto altered = box.shell(
      R"(sed 's/"horizons":\[1/"horizons":[0/' e.json | pbnobs verify )" + model + "- --json");
  CHECK(altered.status == 1);
  CHECK(json::parse(altered.out)["reason"] == "sensor set 1 does not suffice by step 0");
  CHECK(box.run("verify " + model + "e.json --time-limit 0").status == 3);
  CHECK(box.run("verify " + model + "missing.json").status == 2);
  const auto other = box.run("verify " + model + "costs.csv");
  CHECK(other.status == 2);
  CHECK(contains(other.err, "costs.csv:1:1: this is not evidence"));
}

TEST_CASE("explain writes a LaTeX document in which names stay text") {
  const testing::Sandbox box;
  const std::string paper = box.run("explain examples/apoptosis.pbn --latex").out;
  CHECK(paper.starts_with("\\documentclass"));
  CHECK(paper.ends_with("\\end{document}\n"));
  CHECK(contains(paper, "$L_{1} = \\delta _{8}["));
  CHECK(contains(paper, "$P = \\delta _{64}\\{4,"));
  CHECK(box.run("explain examples/apoptosis.pbn --latex --json").status == 2);

  box.write("m",
            "`\\input{x}$_&%#^~`, `NFκB中é`, 0.99999\n`\\input{x}$_&%#^~`, 1, 0.00001\n`NFκB中é`, "
            "!c\nc, c\n");
  REQUIRE(box.run("explain m --latex m.tex --max-items 20").status == 0);
  CHECK(contains(box.read("m.tex"), "{\\char92}input{\\char123}x"));
  CHECK(contains(box.read("m.tex"), "NF$\\kappa$B[U+4E2D]é"));
  box.write("paper.tex", paper);
  // CI installs it.
  if (box.shell("command -v pdflatex").status != 0) return;
  for (const std::string file : {"paper.tex", "m.tex"}) {
    const auto compiled = box.shell("pdflatex -halt-on-error -interaction=nonstopmode " + file);
    CHECK_MESSAGE(compiled.status == 0, compiled.out);
  }
}
