// Evidence of version 3: fates, phenotypes, variants and spare sensors.
#include <sstream>

#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

#include "support/command.hpp"

namespace laboratory_evidence {
namespace {

using namespace pbnobs;
using testing::contains;

/// The latch s starts the oscillator o, and p and q copy s. The fates are 0000 and 1*11.
constexpr const char* clock_model = "s, s\no, s & !o\np, s\nq, p\n";
/// The same nodes in another order, where q is the opposite of p.
constexpr const char* other_model = "q, !p\np, s\ns, s\no, s & !o\n";

/// A solved question, whose options and claims a test may alter before they are verified.
struct Proof {
  Proof(const Network& asked, SolveOptions given)
      : network(asked), options(std::move(given)), solution(minimum_sensors(network, options)) {}

  [[nodiscard]] std::string text() const {
    std::ostringstream out;
    write_evidence(out, network, options, solution);
    return out.str();
  }
  [[nodiscard]] std::string fault() const { return verify(network, text()).reason; }

  template <class Alter>
  [[nodiscard]] std::string fault_after(const Alter& alter) const {
    Proof altered = *this;
    alter(altered);
    return altered.fault();
  }

  /// Claims that this set suffices, and nothing more.
  void claim_only(const std::vector<std::string>& names, std::size_t horizon = 0) {
    solution = {.cost = static_cast<Cost>(names.size()),
                .sensor_sets = {network.nodes(names)},
                .horizons = {horizon}};
  }

  Network network;
  SolveOptions options;
  Solution solution;
};

std::string with(std::string text, const std::string& from, const std::string& to) {
  REQUIRE(contains(text, from));
  return text.replace(text.find(from), from.size(), to);
}

}  // namespace

TEST_CASE("evidence for fates is refuted unless its spaces are minimal trap spaces") {
  const Network network = parse_network(clock_model);
  Proof proof(network, {.all = true, .question = {.goal = Goal::fates}});
  CHECK(proof.fault() == "");
  CHECK(contains(proof.text(), "\"version\":3"));
  REQUIRE(proof.solution.sensor_sets.size() == 3);

  const auto list = [&](std::initializer_list<const char*> names) {
    std::vector<NodeId> nodes;
    for (const char* name : names) nodes.push_back(network.node(name));
    return nodes;
  };
  const auto apart = list({"s", "p", "q"});
  proof.solution.obstructions = {{.kind = Witness::Kind::fates,
                                  .nodes = apart,
                                  .differing = apart,
                                  .free = {{}, list({"o"})}}};
  CHECK(proof.fault() == "");
  CHECK(contains(witness_json(network, proof.solution.obstructions[0]), R"("free":[[],["o"]])"));
  const auto with_free = [&](const std::vector<std::vector<NodeId>>& free) {
    return proof.fault_after([&](Proof& p) { p.solution.obstructions[0].free = free; });
  };
  CHECK(contains(with_free({{}, {}}), "second subspace is no trap space: a rule can change 'o'"));
  CHECK(contains(with_free({list({"o"}), list({"o"})}), "first trap space is not minimal"));
  CHECK(contains(with_free({{}, list({"o", "q"})}), "not minimal: one inside it fixes 'q'"));
  CHECK(contains(with_free({{}}), "free nodes of two fates"));

  const auto drop_a_set = [](Proof& p) {
    p.solution.sensor_sets.pop_back();
    p.solution.horizons.pop_back();
  };
  CHECK(contains(proof.fault_after(drop_a_set), "not shown to be complete"));
  CHECK(contains(proof.fault_after([](Proof& p) { p.claim_only({"o"}); }), "does not suffice"));
  CHECK(contains(proof.fault_after([](Proof& p) { p.claim_only({"s"}, 1); }), "before step 1"));
  CHECK(contains(proof.fault_after([](Proof& p) { p.options.question.goal = Goal::markers; }),
                 "steady states are the obstructions"));
  CHECK(contains(verify(network, with(proof.text(), "\"spare\":0", "\"spare\":1")).reason,
                 "needs 2"));
}

TEST_CASE("evidence with spare sensors needs one more node of each obstruction") {
  const Network network = parse_network("s, s\np, s\nq, p\n");
  for (const Goal goal : {Goal::markers, Goal::fates}) {
    const Proof proof(network, {.all = true, .question = {.goal = goal, .spare = 1}});
    CHECK(proof.fault() == "");
    CHECK(proof.solution.cost == 2);
    CHECK(contains(proof.fault_after([](Proof& p) { p.claim_only({"s"}); }), "does not suffice"));
    CHECK(contains(proof.fault_after([](Proof& p) { p.options.question.spare = 0; }),
                   "a lower bound of 1, not 2"));
    const auto give_up = [](Proof& p) {
      p.solution = {.status = Status::infeasible, .obstructions = p.solution.obstructions};
    };
    CHECK(contains(proof.fault_after(give_up), "more allowed nodes than may fail"));

    const Proof forced(network, {.question = {.goal = goal, .spare = 2}});
    CHECK(forced.fault() == "");
    CHECK(contains(forced.fault_after([](Proof& p) { p.solution.forced.reset(1); }),
                   "'p' is forced"));
    const Proof infeasible(network, {.question = {.goal = goal, .spare = 3}});
    CHECK(infeasible.solution.status == Status::infeasible);
    CHECK(infeasible.fault() == "");
  }
}

TEST_CASE("evidence for variants is refuted if it names the wrong one") {
  const Network network = parse_network(clock_model);
  const Question question{.goal = Goal::fates,
                          .targets = network.nodes({"s"}),
                          .variants = {{"wild"}, {"p null", {}, {{network.node("p"), false}}}}};
  const Proof known(network, {.question = question});
  CHECK(known.fault() == "");
  CHECK(known.fault_after([](Proof& p) { p.claim_only({"q"}); }) ==
        "sensor set 1 does not suffice in the variant 'p null'");
  const auto moved = [&](std::uint32_t by, std::uint32_t other_by) {
    return known.fault_after([&](Proof& p) {
      p.solution.obstructions[0].variant ^= by;
      p.solution.obstructions[0].other_variant ^= other_by;
    });
  };
  CHECK(contains(moved(1, 1), "is no trap space in the variant"));
  CHECK(contains(moved(0, 1), "the variant is known"));
  CHECK(contains(moved(2, 2), "has no variant"));
}

TEST_CASE("hidden variants are verified in pairs, for markers too") {
  const Network network = parse_network("s, s\np, s\n");
  const NodeId s = network.node("s");
  for (const Goal goal : {Goal::markers, Goal::fates}) {
    Question question{.goal = goal,
                      .variants = {{"off", {}, {{s, false}}}, {"on", {}, {{s, true}}}}};
    const Proof known(network, {.question = question});
    CHECK(known.solution.cost == 0);
    CHECK(known.fault() == "");
    CHECK(known.fault_after([](Proof& p) { p.options.question.variant = VariantView::hidden; }) ==
          "sensor set 1 does not suffice: it confuses a cell in the variant 'off' with one in the "
          "variant 'on'");
    question.variant = VariantView::hidden;
    CHECK(Proof(network, {.all = true, .question = question}).fault() == "");
  }
}

TEST_CASE("the verified horizon of known variants is the largest of theirs") {
  const Network network = parse_network("a, a\nb, a\nc, b\n");
  Proof proof(network,
              {.question = {.variants = {{"cut", {}, {{network.node("a"), true}}}, {"wild"}}}});
  CHECK(proof.fault() == "");
  const auto at = [&](std::size_t horizon) {
    return proof.fault_after([&](Proof& p) { p.claim_only({"c"}, horizon); });
  };
  CHECK(at(1) == "sensor set 1 does not suffice by step 1 in the variant 'wild'");
  CHECK(at(2) == "");
  CHECK(at(3) == "sensor set 1 suffices before step 3");
}

TEST_CASE("evidence carries its phenotypes") {
  const Network plain = parse_network(clock_model);
  const Network network = with_phenotypes(plain, {{"Awake", "p & q"}});
  for (const NodeSet& targets : {NodeSet(), ~NodeSet(5)}) {
    const Proof proof(network, {.question = {.goal = Goal::fates, .targets = targets}});
    CHECK(proof.fault() == "");
    const Verification found = verify(plain, proof.text());
    CHECK(found.reason == "");
    CHECK(found.network.value().node_names() == network.node_names());
    CHECK(found.options.question.targets.count() == targets.count());
    CHECK(contains(describe(plain, found).str(Report::Form::text), "Phenotype: Awake = p & q"));
    CHECK(contains(verify(with_phenotypes(plain, {{"Awake", "p"}}), proof.text()).reason,
                   "other phenotypes"));
    CHECK(contains(verify(plain, with(proof.text(), "p & q", "p & !q")).reason, "no trap space"));
    CHECK(contains(verify(plain, with(proof.text(), "p & q", "p & z")).reason, "'z'"));
    CHECK(contains(proof.fault_after([](Proof& p) { p.claim_only({"Awake"}); }), "forbidden"));
  }
}

TEST_CASE("evidence about several models needs each of them, in any order") {
  const NamedNetwork first{"first", parse_network(clock_model)};
  const NamedNetwork second{"second", parse_network(other_model)};
  const NamedNetwork third{"third", parse_network("s, s\no, o\np, s\nq, p\n")};
  const Network network = with_phenotypes(first.network, {{"Awake", "s"}});
  const std::string text =
      Proof(network, {.all = true,
                      .question = {.goal = Goal::fates,
                                   .variants = variants_of({{"first", network}, second}),
                                   .variant = VariantView::hidden}})
          .text();
  CHECK(verify_models({first, second}, text).reason == "");
  CHECK(verify_models({second, first}, text).reason == "");
  CHECK(verify(first.network, text).reason ==
        "the evidence is for 2 models; that of the variant 'second' is missing");
  CHECK(contains(verify_models({first, third}, text).reason, "'third' has other names, rules"));
  CHECK(contains(verify_models({first, third, second}, text).reason, "'third' is one too many"));
  CHECK_THROWS_AS(static_cast<void>(verify_models({}, text)), Error);
  for (const char* place : {"\"expression\"", "\"condition\"", "\"spare\""}) {
    const std::string longer = with(text, place, std::string("\"dose\":1,") + place);
    CHECK_THROWS_WITH_AS(static_cast<void>(verify_models({first, second}, longer)),
                         doctest::Contains("the key 'dose'"), Error);
  }
  const std::string older = with(text, "\"version\":3", "\"version\":2");
  CHECK_THROWS_WITH_AS(static_cast<void>(verify_models({first, second}, older)),
                       doctest::Contains("the key 'phenotypes'"), Error);
}

TEST_CASE("models that share a fingerprint are each verified by their own rules") {
  std::string all = "1";
  for (int i = 0; i < 30; ++i) all += " & u" + std::to_string(i);
  const NamedNetwork plain{"plain", parse_network("x, x & !x & " + all + '\n')};
  const NamedNetwork rare{"rare", parse_network("x, x & " + all + '\n')};
  const NamedNetwork copy{"copy", parse_network("x, x & !x & " + all + '\n')};
  const std::string text =
      Proof(plain.network, {.question = {.goal = Goal::fates,
                                         .targets = plain.network.nodes({"x"}),
                                         .variants = variants_of({plain, copy})}})
          .text();
  CHECK(verify_models({plain, copy}, text).reason == "");
  CHECK(contains(verify_models({plain, rare}, text).reason, "does not suffice"));
  CHECK(contains(verify_models({plain}, text).reason, "is missing"));
}

TEST_CASE("exports and probabilities refuse fates and variants by name") {
  const Network network = parse_network(clock_model);
  const NodeSet sensors = network.nodes({"s"});
  const Question fates{.goal = Goal::fates};
  const Question variants{.variants = {{"wild"}}};
  std::ostringstream out;
  CHECK_THROWS_WITH_AS(write_dimacs(out, network, sensors, 0, fates), doctest::Contains("fates"),
                       Error);
  CHECK_THROWS_WITH_AS(write_aiger(out, network, sensors, 0, variants),
                       doctest::Contains("variants"), Error);
  CHECK_THROWS_WITH_AS(write_aiger(out, network, sensors, 0, {.spare = 1}),
                       doctest::Contains("spare"), Error);
  const auto probabilities = [&](const Question& question) {
    static_cast<void>(detection_probabilities(network, sensors, 1, question));
  };
  CHECK_THROWS_WITH_AS(probabilities(fates), doctest::Contains("fates"), Error);
  CHECK_THROWS_WITH_AS(probabilities(variants), doctest::Contains("variants"), Error);
  CHECK_THROWS_WITH_AS(probabilities({.spare = 1}), doctest::Contains("spare"), Error);
}

TEST_CASE("the command verifies several models, and shows the whole question") {
  const testing::Sandbox box;
  box.write("a.bnet", clock_model);
  box.write("b.bnet", other_model);
  REQUIRE(box.run("solve a.bnet b.bnet --goal fates --phenotype 'Awake=s' --condition none "
                  "--condition o=0 --variant hidden --spare 1 --evidence proof.json")
              .status == 0);
  const auto shown = box.run("verify b.bnet a.bnet proof.json");
  CHECK(shown.status == 0);
  for (const char* part : {"Phenotype: Awake = s", "Spare: any 1 sensor", "Variants: 4, hidden",
                           "Variant 4: model 2, o=0"})
    CHECK_MESSAGE(contains(shown.out, part), shown.out);
  const auto json = box.run("verify a.bnet b.bnet - --json < proof.json");
  for (const char* part : {R"("phenotypes":[{"name":"Awake","expression":"s"}])",
                           R"("condition":{"o":0},"model":2)", R"("variant":"hidden","spare":1)"})
    CHECK_MESSAGE(contains(json.out, part), json.out);
  const auto missing = box.run("verify a.bnet proof.json");
  CHECK(missing.status == 1);
  CHECK(contains(missing.out, "'b.bnet: none' is missing"));
  CHECK(contains(box.run("verify a.bnet b.bnet a.bnet").err, "a.bnet:1:1: this is not evidence"));
}

}  // namespace laboratory_evidence
