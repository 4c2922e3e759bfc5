// A program written against commit 3b46e54. It uses every public header as it stood there, and
// must compile and pass as it is. Structs are filled by position, so new members must go last.

#include <iostream>
#include <sstream>

#include <pbnobs/algebra.hpp>
#include <pbnobs/drawing.hpp>
#include <pbnobs/error.hpp>
#include <pbnobs/evidence.hpp>
#include <pbnobs/generate.hpp>
#include <pbnobs/io.hpp>
#include <pbnobs/network.hpp>
#include <pbnobs/observer.hpp>
#include <pbnobs/paper.hpp>
#include <pbnobs/pbnobs.hpp>
#include <pbnobs/question.hpp>
#include <pbnobs/solve.hpp>
#include <pbnobs/witness.hpp>

using namespace pbnobs;

namespace {

void expect(bool holds, int line = __builtin_LINE()) {
  if (!holds) throw std::logic_error("the expectation on line " + std::to_string(line) + " fails");
}

template <auto... values>
constexpr bool numbered_in_order() {
  int number = 0;
  return ((static_cast<int>(values) == number++) && ...);
}

static_assert(numbered_in_order<Goal::observability, Goal::reconstructibility>());
static_assert(numbered_in_order<Inputs::held, Inputs::known>());
static_assert(
    numbered_in_order<Guarantee::finite_time, Guarantee::asymptotic, Guarantee::possible>());
static_assert(numbered_in_order<SwitchingView::known, SwitchingView::hidden>());
static_assert(
    numbered_in_order<Engine::automatic, Engine::bitset, Engine::sat, Engine::enumerate>());
static_assert(numbered_in_order<Status::optimal, Status::limit, Status::infeasible>());
static_assert(numbered_in_order<Format::pbn, Format::boolnet, Format::delta>());
static_assert(
    numbered_in_order<Witness::Kind::merge, Witness::Kind::cycle, Witness::Kind::closed>());
static_assert(numbered_in_order<Verification::Result::valid, Verification::Result::invalid,
                                Verification::Result::limit>());

void networks() {
  const TruthTable parity{{"a", "u"}, {false, true, true, false}};
  const Network network = NetworkBuilder()
                              .input("u")
                              .subnetwork(1)
                              .rule("a", "b", 0.5)
                              .rule("a", "!b", 0.5)
                              .rule("b", parity)
                              .output("y", "a")
                              .output("z", parity)
                              .build();
  expect(network.node_count() == 3 && network.subnetwork_count() == 1 &&
         network.warnings().empty());
  expect(network.node_names()[index(network.node("b"))] == "b" && network.output_names()[1] == "z");
  expect(network.names(network.inputs()) == std::vector<std::string>{"u"});
  const State state{network.nodes({"a"})};
  expect(network.next(state, Switching{0, {{network.node("a"), 1}}}) ==
         State{network.nodes({"a", "b"})});
  expect(state[network.node("a")] && network.outputs(state) == std::vector{true, true});

  std::stringstream text;
  write_network(text, with_plain_names(without_outputs(network)), Format::boolnet);
  expect(read_network(text, "text").node_count() == 3);
  expect(random_network(RandomOptions{5, 2, 1, 1, 1, true, 7}).output_names().size() == 1);
  try {
    const auto parse = &parse_network;
    expect(parse("a, &", "file").node_count() == 0);
  } catch (const Error& error) {
    expect(error.place().file == "file" && error.place().line == 1 && error.place().column == 4);
    expect(std::string(TooLarge(error.cause(), Place{"file", 1, 4}).what()) == error.what());
  }
}

void searches(const Network& network) {
  const Question question{Goal::observability, Inputs::held, Guarantee::finite_time,
                          SwitchingView::known, NodeSet()};
  const Limits limits{std::chrono::seconds(600), std::size_t{1} << 40U, 1, std::stop_token()};
  Progress last{0, std::optional<Cost>(), 0};
  const SolveOptions options{true,        10,
                             Engine::sat, question,
                             NodeSet(3),  Costs{{5, 10, 10}, 1},
                             limits,      [&](const Progress& now) { last = now; }};
  const Solution found = minimum_sensors(network, options);
  expect(options.costs.format(found.cost) == "1.5" && found.sensor_sets.size() == 2);
  expect(last.lower_bound == 15 && last.upper_bound == 15 && last.obstructions > 0);

  const Witness& old = found.obstructions.at(0);
  const Witness::Step step{old.steps[0].switching, old.steps[0].other_switching,
                           old.steps[0].inputs_on};
  const Witness witness{old.kind, old.nodes,  old.on, old.differing,
                        old.off,  old.unsure, {step}, old.laps};
  expect(witness_json(network, witness) == witness_json(network, old));
  const Solution copy{found.status,   found.cost,     found.lower_bound, found.sensor_sets,
                      found.horizons, found.complete, found.forced,      found.obstructions,
                      found.engine,   found.limit};
  std::stringstream evidence;
  write_evidence(evidence, network, options, copy);
  const Verification valid{Verification::Result::valid, "", options, found};
  expect(verify(network, evidence.str()).result == valid.result);
  expect(verify(network, evidence, limits).options.costs.units == valid.options.costs.units);
  expect(verify_file(network, "apoptosis.all.json").solution.complete);

  const NodeSet sensors = network.nodes({"x1", "x3"});
  const Verdict expected{true, 1, std::optional<Witness>(), Engine::bitset, ""};
  const Verdict verdict =
      check_sensors(network, sensors, CheckOptions{Engine::bitset, question, limits});
  expect(verdict.sufficient && verdict.horizon == expected.horizon && !verdict.witness &&
         verdict.engine == expected.engine && verdict.limit.empty());
  expect(detection_probabilities(network, sensors, 1, question, limits).back() == 1);
  for (const auto write : {&write_dimacs, &write_aiger}) {
    std::ostringstream out;
    write(out, network, sensors, 1, question);
    expect(!out.str().empty());
  }
  std::ostringstream drawing;
  write_dot(drawing, network, options, found);
  expect(drawing.str().starts_with("digraph"));
  expect(read_costs(read_network("pathway.pbn"), "costs.csv").decimals == 1);
}

void experiments(const Network& network) {
  const Run run = simulate(network, SimulateOptions{1,
                                                    2,
                                                    network.nodes({"x1", "x3"}),
                                                    Inputs::held,
                                                    SwitchingView::known,
                                                    {{NodeId{1}, true}}});
  const Readings::Row& row = run.readings.rows[0];
  const Readings readings{
      run.readings.outputs,
      run.readings.sensors,
      run.readings.subnetwork,
      run.readings.rules,
      {{row.outputs, row.sensors, row.subnetwork, row.rules, row.line}, run.readings.rows[1]}};
  std::stringstream text;
  write_readings(text, network, Run{readings, run.states}.readings);
  const Estimate found = estimate(network, read_readings(network, text, "text"),
                                  EstimateOptions{Inputs::held, Limits{}});
  const StateEstimate whole{~NodeSet(3), run.states[0], NodeSet(3)};
  const Estimate expected{whole, found.current, std::optional<std::size_t>(), ""};
  expect(found.initial.determined == expected.initial.determined &&
         found.initial.state == whole.state && found.initial.undecided == whole.undecided);
  expect(!found.contradiction && found.limit.empty());
  expect(read_readings(read_network("mixed.pbn"), "mixed.csv").rows.size() == 7);
}

void algebra(const Network& network) {
  const LogicalMatrix swap = delta(2, {2, 1});
  expect(swap == LogicalMatrix(2, {1, 0}) && swap[0] == swap.ones()[0] &&
         to_string(swap) == "δ2[2 1]");
  expect(semi_tensor(swap, swap) == identity_matrix(2));
  expect(kronecker(swap, swap).columns() == khatri_rao(swap, swap).rows());
  expect(structure_matrix(TruthTable{{"a"}, {true, false}}) == swap);
  expect(structure_matrix(network, NodeId{0}, Switching{}).columns() == 8);
  const AlgebraicForm form = algebraic_form(network, Limits{});
  expect(algebraic_form(from_matrices(AlgebraicForm{form.L, form.H, form.p})).L == form.L);
  const StochasticMatrix p = transition_matrix(form);
  const StochasticMatrix same{p.starts, p.entry_rows, p.entry_values};
  expect(same.at(p.rows(0)[0], 0) == p.values(0)[0] && pair_matrix(form).size() == 64);
}

void paper(const Network& network) {
  const PairSystem system(network, NodeSet(), Limits{});
  expect(system.network().node_count() == 3 && system.pair_count() == 64);
  expect(system.states(PairIndex{10}).second == 2 && index(system.fold(PairIndex{8})) == 1);
  expect(system.column(PairIndex{38}).size() == 4 && delta_number(PairIndex{38}) == 39);
  const PairClasses classes = classify_pairs(system);
  const Reach reach = reach_surely(system, classes.told_apart);
  const PairSet stuck = classes.look_alike - reach.pairs;
  const PairSet required = merging_pairs(system, stuck) | fixed_pairs(system, stuck);
  expect(truth_matrix(system, list_of(required)).size() == 6);
  const Family cuts{minimal_cuts(system, maximum_invariant_set(system, PairSet(64))).factors};
  expect(cuts.size() == 1 && cuts.members(5).size() == 1);
  const Scheme scheme = cheapest_covers(system, required, cuts, Costs{}, NodeSet(), Limits{}).at(0);
  const Explanation e = explain(network);
  const Explanation copy{system,
                         PairClasses{classes.diagonal, classes.look_alike, classes.told_apart},
                         Reach{reach.layers, reach.pairs},
                         e.indistinguishable,
                         e.merging,
                         e.fixed,
                         e.settled,
                         e.reach_settled,
                         e.remaining,
                         e.invariant,
                         e.residue,
                         e.invariant_cuts,
                         e.residue_cuts,
                         {Scheme{scheme.sensors, scheme.theta}},
                         e.limit};
  expect(copy.distinguishable.pairs == e.distinguishable.pairs &&
         e.schemes[0].sensors == scheme.sensors);
  std::ostringstream drawing;
  write_dot(drawing, copy);
  expect(drawing.str().starts_with("digraph"));
}

}  // namespace

int main() try {
  networks();
  const Network network = read_network("apoptosis.pbn");
  searches(network);
  experiments(network);
  algebra(network);
  paper(network);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
