// A program written against commit 82a2509. It uses every public header as it stood there, and
// must compile and pass as it is. Structs are filled by position, so new members must go last.

#include <cmath>
#include <fstream>
#include <iostream>
#include <sstream>
#include <tuple>
#include <type_traits>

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

using Names = std::vector<std::string>;
using Numbers = std::vector<std::size_t>;

void expect(bool holds, int line = __builtin_LINE()) {
  if (!holds) throw std::logic_error("the expectation on line " + std::to_string(line) + " fails");
}

bool has(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

bool near(double a, double b) { return std::abs(a - b) < 1e-9; }

std::string content(const char* path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

template <class Write>
std::string written(const Write& write) {
  std::ostringstream out;
  write(out);
  return out.str();
}

Numbers numbers(const PairSet& pairs) {
  Numbers found;
  for (const PairIndex pair : list_of(pairs)) found.push_back(delta_number(pair));
  return found;
}

template <auto... values>
constexpr bool numbered_in_order() {
  int number = 0;
  return ((static_cast<int>(values) == number++) && ...);
}

// The enumerations that are new or longer since the release before.
static_assert(numbered_in_order<Goal::observability, Goal::reconstructibility, Goal::markers>());
static_assert(numbered_in_order<ClaimFormat::dimacs, ClaimFormat::aiger>());
static_assert(numbered_in_order<Witness::Kind::merge, Witness::Kind::cycle, Witness::Kind::closed,
                                Witness::Kind::steady>());

// A function without overloads has an address, which a new parameter or overload would change.
using Net = const Network&;
using Set = const NodeSet&;
using Within = const Limits&;
using Matrix = const LogicalMatrix&;
using System = const PairSystem&;
using Out = std::ostream&;
using std::size_t;
template <auto function, class Type>
constexpr bool typed = std::is_same_v<decltype(function), Type*>;
static_assert(typed<&parse_network, Network(std::string_view, std::string)> &&
              typed<&write_network, void(Out, Net, Format)> &&
              typed<&without_outputs, Network(Net)> && typed<&with_plain_names, Network(Net)> &&
              typed<&with_fixed, Network(Net, const FixedValues&)> &&
              typed<&read_costs, Costs(Net, const std::filesystem::path&)> &&
              typed<&random_network, Network(const RandomOptions&)> &&
              typed<&regulations, std::vector<Regulation>(Net)> &&
              typed<&minimum_sensors, Solution(Net, const SolveOptions&)> &&
              typed<&check_sensors, Verdict(Net, Set, const CheckOptions&)> &&
              typed<&marker_table, MarkerTable(Net, Set, const Question&, size_t, Within)> &&
              typed<&detection_probabilities,
                    std::vector<double>(Net, Set, size_t, const Question&, Within)> &&
              typed<&write_evidence, void(Out, Net, const SolveOptions&, const Solution&)> &&
              typed<&witness_json, std::string(Net, const Witness&)> &&
              typed<&verify_file, Verification(Net, const std::filesystem::path&, Within)> &&
              typed<&write_dimacs, void(Out, Net, Set, size_t, const Question&)> &&
              typed<&write_aiger, void(Out, Net, Set, size_t, const Question&)> &&
              typed<&write_claim, void(Out, Net, Set, const ExportOptions&)> &&
              typed<&write_readings, void(Out, Net, const Readings&)> &&
              typed<&simulate, Run(Net, const SimulateOptions&)> &&
              typed<&estimate, Estimate(Net, const Readings&, const EstimateOptions&)>);
static_assert(typed<&delta, LogicalMatrix(size_t, std::vector<std::uint32_t>)> &&
              typed<&to_string, std::string(Matrix)> &&
              typed<&identity_matrix, LogicalMatrix(size_t)> &&
              typed<&kronecker, LogicalMatrix(Matrix, Matrix)> &&
              typed<&semi_tensor, LogicalMatrix(Matrix, Matrix)> &&
              typed<&khatri_rao, LogicalMatrix(Matrix, Matrix)> &&
              typed<&from_matrices, Network(const AlgebraicForm&)> &&
              typed<&algebraic_form, AlgebraicForm(Net, Within)> &&
              typed<&transition_matrix, StochasticMatrix(const AlgebraicForm&, Within)> &&
              typed<&pair_matrix, StochasticMatrix(const AlgebraicForm&, Within)> &&
              typed<&classify_pairs, PairClasses(System, Within)> &&
              typed<&reach_surely, Reach(System, const PairSet&, Within)> &&
              typed<&merging_pairs, PairSet(System, const PairSet&, Within)> &&
              typed<&fixed_pairs, PairSet(System, const PairSet&, Within)> &&
              typed<&maximum_invariant_set, PairSet(System, const PairSet&, Within)> &&
              typed<&minimal_cuts, Family(System, const PairSet&, Within)> &&
              typed<&truth_matrix, std::vector<NodeSet>(System, const PairList&)> &&
              typed<&cheapest_covers, std::vector<Scheme>(System, const PairSet&, const Family&,
                                                          const Costs&, Set, Within)> &&
              typed<&explain, Explanation(Net, Set, Within)>);

Limits limits() { return {std::chrono::seconds(600), size_t{1} << 40U, 1, std::stop_token()}; }

void networks(Net fate) {
  const TruthTable negation{{"u"}, {true, false}};
  const Network network = NetworkBuilder()
                              .input("u")
                              .subnetwork(1)
                              .rule("a", "k", 0.5)
                              .rule("a", negation, 0.5)
                              .rule("k", "1")
                              .output("y", "a")
                              .output("z", negation)
                              .build();
  const NodeId a = network.node("a");
  const NodeId k = network.node("k");
  const NodeId u = network.node("u");
  expect(network.node_names() == Names{"a", "k", "u"} && network.output_names() == Names{"y", "z"});
  expect(network.subnetwork_count() == 1 && network.warnings().empty() && index(u) == 2);
  expect(network.names(network.inputs()) == Names{"u"});
  expect(network.constants() == FixedValues{{k, true}});
  const State state = network.next(State{NodeSet(3)}, Switching{0, {{a, 1}}});
  expect(state == State{network.nodes({"a", "k"})} &&
         network.outputs(state) == std::vector{true, true});
  const Regulation inhibition{u, a, false, true};
  const auto parts = [](const Regulation& r) {
    return std::tuple(r.regulator, r.target, r.activates, r.inhibits);
  };
  expect(parts(regulations(network).at(1)) == parts(inhibition));

  const auto text = [](Net each, Format format = Format::pbn) {
    return written([&](Out out) { write_network(out, each, format); });
  };
  const FixedValues knockout{{fate.node("Growth"), true}, {fate.node("p53"), false}};
  expect(text(with_fixed(fate, knockout)) == content("knockout.pbn"));
  expect(text(with_plain_names(without_outputs(fate)), Format::boolnet) == content("fate.bnet"));
  expect(text(random_network(RandomOptions{5, 2, 2, 1, 1, false, 1}), Format::delta) ==
         content("mixed.delta"));
  std::ifstream first("odd.pbn");
  std::ifstream second("odd.pbn");
  for (Net odd : {read_network(first, "odd"), read_network(second, "odd", limits()),
                  parse_network(content("odd.pbn"))}) {
    expect(text(odd) == content("odd.pbn"));
  }
  try {
    expect(parse_network("a, &", "file").node_count() == 0);
  } catch (const Error& error) {
    expect(error.place().file == "file" && error.place().line == 1 && error.place().column == 4);
    expect(std::string(TooLarge(error.cause(), Place{"file", 1, 4}).what()) == error.what());
  }
}

void markers(Net fate) {
  const NodeSet fates = fate.nodes({"Division", "Arrest", "Death"});
  const Question question{
      Goal::markers, Inputs::held, Guarantee::finite_time,       SwitchingView::known,
      NodeSet(),     fates,        {{fate.node("Growth"), true}}};
  Progress last{0, std::optional<Cost>(), 0, std::optional<NodeSet>()};
  const SolveOptions options{true,        10,
                             Engine::sat, question,
                             fates,       read_costs(fate, "costs.csv"),
                             limits(),    [&](const Progress& now) { last = now; }};
  const Solution found = minimum_sensors(fate, options);
  expect(found.status == Status::optimal && options.costs.format(found.cost) == "1.25");
  expect(found.sensor_sets.size() == 3 && fate.names(found.sensor_sets[0]) == Names{"MDM2", "p21"});
  expect(last.upper_bound == 125 && last.optimal_set &&
         (*last.optimal_set)[index(fate.node("p21"))]);
  expect(found.obstructions.at(0).kind == Witness::Kind::steady && found.horizon_bounds.at(2) == 0);
  const Statistic& some = found.stats.at(0);
  expect(!Statistic{some.technique, some.calls, some.obstructions, some.seconds}.technique.empty());
  const Solution copy{found.status,   found.cost,     found.lower_bound, found.sensor_sets,
                      found.horizons, found.complete, found.forced,      found.obstructions,
                      found.engine,   found.limit,    found.stats,       found.horizon_bounds};
  std::stringstream evidence;
  write_evidence(evidence, fate, options, copy);
  const Verification valid{Verification::Result::valid, "", options, found};
  for (const Verification& each : {verify(fate, evidence.str()), verify(fate, evidence, limits()),
                                   verify_file(fate, "fate.panel.json")}) {
    expect(each.result == valid.result && each.solution.sensor_sets == found.sensor_sets);
    expect(each.options.question.targets == fates && each.options.question.fixed == question.fixed);
  }

  const std::string drawing = written([&](Out out) { write_dot(out, fate, options, found); });
  for (const char* part : {R"("p21", class="chosen")", R"("MDM2", class="interchangeable")",
                           R"("Death", class="forbidden target")", R"("Growth = 1", class="fixed")",
                           "n7 -> n2 [arrowhead=tee", "3 optimal sensor sets of cost 1.25"}) {
    expect(has(drawing, part));
  }

  const NodeSet panel = fate.nodes({"Casp3", "p21"});
  const MarkerTable table = marker_table(fate, panel, question, 32, limits());
  const MarkerTable expected{2, table.rows, true};
  expect(table.steady_states == expected.steady_states && table.complete == expected.complete);
  Names meanings;
  for (const State& row : table.rows) meanings.push_back(fate.names(row.values & fates).at(0));
  expect(meanings == Names{"Division", "Arrest", "Death"} && table.rows[2][fate.node("Casp3")]);
  expect(!marker_table(fate, panel, question, 2).complete);

  expect(written([&](Out out) { write_dimacs(out, fate, panel, 0, question); }) ==
         written([&](Out out) {
           write_claim(out, fate, panel, ExportOptions{ClaimFormat::dimacs, 0, question, limits()});
         }));
  expect(written([&](Out out) { write_aiger(out, fate, panel, 0, question); }).starts_with("aig "));
}

void verdicts(Net apoptosis) {
  const CheckOptions options{Engine::bitset, Question{}, limits()};
  const Verdict expected{true, 1, std::optional<Witness>(), Engine::bitset, "", {}, 1};
  const Verdict verdict = check_sensors(apoptosis, apoptosis.nodes({"x1", "x3"}), options);
  expect(verdict.sufficient && verdict.horizon == expected.horizon && !verdict.witness &&
         verdict.engine == expected.engine && verdict.horizon_bound == expected.horizon_bound);
  const auto witness = check_sensors(apoptosis, apoptosis.nodes({"x2", "x3"})).witness;
  expect(witness && witness->nodes == std::vector{NodeId{0}});
  expect(near(detection_probabilities(apoptosis, apoptosis.nodes({"x1"}), 1).at(1), 0.93));

  const Network pulse = read_network("pulse.pbn");
  const Witness::Step step{Switching{}, std::nullopt, {}};
  const Witness::Stem stem{{NodeId{0}}, {NodeId{0}}, {step, step}};
  const Witness made{Witness::Kind::cycle,
                     {NodeId{0}, NodeId{1}, NodeId{2}},
                     {NodeId{2}},
                     {NodeId{2}},
                     {NodeId{0}, NodeId{1}},
                     {},
                     {step},
                     1,
                     stem,
                     {}};
  expect(has(content("pulse.stem.json"), witness_json(pulse, made)));
  const Verification tails = verify_file(read_network("switched.pbn"), "switched.tail.json");
  expect(tails.solution.obstructions.at(1).tail.size() == 3);
}

void experiments(Net fate) {
  const FixedValues fixed{{fate.node("Growth"), true}};
  const Run run = simulate(
      fate, SimulateOptions{
                5, 3, fate.nodes({"Casp3", "p21"}), Inputs::held, SwitchingView::known, {}, fixed});
  expect(written([&](Out out) { write_readings(out, fate, run.readings); }) == content("fate.csv"));
  std::ifstream file("fate.csv");
  for (const Readings& readings :
       {read_readings(fate, "fate.csv"), read_readings(fate, file, "")}) {
    const Estimate found = estimate(fate, readings, EstimateOptions{Inputs::held, limits(), fixed});
    expect(fate.names(~found.current.determined) == Names{"ATM", "Damage"});
    expect(found.current.state.values == (run.states.back().values & found.current.determined));
    expect(found.initial.determined.count() == 4 && found.initial.undecided.none());
    expect(!found.contradiction && found.limit.empty() && readings.rows.at(5).line == 7);
  }
}

void algebra(Net apoptosis) {
  const LogicalMatrix swap = delta(2, {2, 1});
  expect(swap == LogicalMatrix(2, {1, 0}) && swap[0] == 1 && swap.ones().size() == swap.columns());
  expect(semi_tensor(swap, swap) == identity_matrix(2) && khatri_rao(swap, swap).rows() == 4);
  expect(to_string(kronecker(swap, swap)) == "δ4[4 3 2 1]");
  expect(structure_matrix(TruthTable{{"a"}, {true, false}}) == swap);
  expect(to_string(structure_matrix(apoptosis, NodeId{0})) == "δ2[2 2 1 1 2 2 1 1]");
  const AlgebraicForm form = algebraic_form(apoptosis);
  expect(to_string(form.L.at(0)) == "δ8[7 7 4 4 7 5 4 2]" && near(form.p.at(0), 0.27));
  expect(algebraic_form(from_matrices(form)).H == form.H);
  const StochasticMatrix p = transition_matrix(form);
  expect(near(p.at(6, 0), 0.27) && p.rows(0).size() == 4 && near(p.values(0)[0], 0.07));
  expect(pair_matrix(form).size() == 64);
}

void paper(Net apoptosis) {
  const PairSystem system(apoptosis, NodeSet(), limits());
  expect(system.network().node_count() == 3 && system.pair_count() == 64);
  expect(system.states(PairIndex{30}).second == 6 && index(system.fold(PairIndex{51})) == 30);
  expect(near(system.column(PairIndex{30}).at(1).second, 0.7));
  const PairClasses classes = classify_pairs(system);
  const PairSet stuck = classes.look_alike - reach_surely(system, classes.told_apart).pairs;
  const PairSet merging = merging_pairs(system, stuck);
  const PairSet fixed = fixed_pairs(system, stuck);
  expect(numbers(merging) == Numbers{5, 14, 24, 31} && numbers(fixed) == Numbers{4, 5, 29});
  expect(apoptosis.names(truth_matrix(system, {PairIndex{30}}).at(0)) == Names{"x1", "x3"});
  expect(maximum_invariant_set(system, classes.diagonal) == classes.diagonal);
  const Family cuts = minimal_cuts(system, fixed);
  expect(cuts.size() == 1 && cuts.members(5).at(0) == list_of(fixed));
  const std::vector<Scheme> schemes = cheapest_covers(system, merging, cuts);
  expect(schemes.size() == 2 && apoptosis.names(schemes[1].sensors) == Names{"x1", "x3"});
  const Explanation e = explain(apoptosis);
  expect(e.indistinguishable == stuck && e.merging == merging && e.fixed == fixed);
  expect(e.reach_settled.layers.size() == 2 && e.remaining.none() && e.limit.empty());
  const std::string drawing = written([&](Out out) { write_dot(out, e); });
  expect(has(drawing, R"("5", class="N1 and P")") && has(drawing, R"(z4 -> S2 [label=" 0.63")"));
}

}  // namespace

int main() try {
  const Network fate = read_network("fate.pbn", limits());
  const Network apoptosis = read_network("apoptosis.pbn");
  networks(fate);
  markers(fate);
  verdicts(apoptosis);
  experiments(fate);
  algebra(apoptosis);
  paper(apoptosis);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
