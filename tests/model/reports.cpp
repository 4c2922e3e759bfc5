#include <doctest/doctest.h>
#include <nlohmann/json.hpp>
#include <pbnobs/pbnobs.hpp>

#include "support/command.hpp"

using namespace pbnobs;
using Form = Report::Form;
using testing::contains;

TEST_CASE("a report is what the command prints") {
  const Network network = read_network(PBNOBS_SOURCE_DIR "/examples/apoptosis.pbn");
  const SolveOptions options{.all = true, .engine = Engine::sat};
  const Report report = describe(network, options, minimum_sensors(network, options));
  const testing::Sandbox box;
  const std::string command = "solve examples/apoptosis.pbn --all --engine sat";
  CHECK(report.str() == box.run(command).out);
  CHECK(report.str().starts_with(report.headline() + '\n'));
  CHECK(report.str(Form::json) == box.run(command + " --json").out);
  CHECK(report.str(Form::dot) == box.run(command + " --dot -").out);
  CHECK(verify(network, report.str(Form::evidence)).result == Verification::Result::valid);
  CHECK_THROWS_AS(static_cast<void>(report.str(Form::latex)), Error);
}

TEST_CASE("every form of a table marks an ambiguous row, and keeps names as text") {
  const Network network = parse_network("`<b>`, `<b>`\nu, u\nt, `<b>` & u\n");
  const Question question{.goal = Goal::markers, .targets = network.nodes({"t"})};
  const NodeSet sensors = network.nodes({"<b>"});
  const Report report =
      describe(network, sensors, question, marker_table(network, sensors, question));
  CHECK(contains(report.str(), "    0  |  0\n    1  |  ?  ambiguous\n"));
  CHECK(contains(report.str(Form::html), ">ambiguous<"));
  CHECK(contains(report.str(Form::html), "&lt;b&gt;"));
  CHECK(nlohmann::json::parse(report.str(Form::json))["table"].dump() ==
        R"([{"readings":{"<b>":0},"targets":{"t":0}},)"
        R"({"ambiguous":true,"readings":{"<b>":1},"targets":{"t":null}}])");
}

TEST_CASE("each enumerator has one name, by which it is found") {
  CHECK(names_of<Guarantee>() == std::vector<std::string>{"finite-time", "asymptotic", "possible"});
  CHECK(named<Engine>("auto") == Engine::automatic);
  CHECK_THROWS_AS(static_cast<void>(named<Goal>("")), Error);
}
