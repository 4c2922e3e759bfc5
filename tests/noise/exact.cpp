#include <doctest/doctest.h>

#include "noise/checkpoints.hpp"
#include "noise/dense.hpp"
#include "noise/experiments.hpp"
#include "noise/probabilities.hpp"
#include "support/sanitizers.hpp"

using namespace pbnobs;
using namespace testing;

namespace {

void check_same(const NoisyEstimate& found, const NoisyEstimate& expected, double tolerance) {
  CHECK(found.limit.empty());
  CHECK(found.contradiction == expected.contradiction);
  CHECK(distance(found.filtered, expected.filtered) <= tolerance);
  CHECK(distance(found.smoothed, expected.smoothed) <= tolerance);
  CHECK(std::abs(found.log_likelihood.value_or(1) - expected.log_likelihood.value_or(1)) <=
        100 * tolerance);
}

Readings series_of(std::initializer_list<std::pair<std::size_t, bool>> stretches) {
  Readings readings{.sensors = {NodeId{0}}};
  for (const auto& [length, value] : stretches)
    readings.rows.insert(readings.rows.end(), length, {.sensors = {value}});
  return readings;
}

}  // namespace

TEST_CASE("the p53 network gives the figures of BoolFilter") {
  const Network network = network_in(p53_rules);
  const Readings readings = readings_in(
      network,
      "ATM,p53,Wip1,Mdm2\n?,?,?,?\n1,0,0,0\n1,1,0,0\n1,1,1,0\n0,1,1,0\n0,0,1,1\n0,0,0,1\n");
  const auto found = estimate_probabilities(network, readings, {{.readings = 0.05, .flips = 0.01}});
  const auto check = [&](const ProbabilityTable& table, const std::vector<double>& errors) {
    for (std::size_t step = 1; step <= 6; ++step) {
      double sum = 0;
      for (const NodeId node : readings.sensors)
        sum += std::min(table.at(step, node), table.at(step, node, 0));
      CHECK(std::abs(sum - errors[step - 1]) < 5e-7);
    }
  };
  check(found.filtered, {0.077237, 0.005225, 0.002293, 0.350467, 0.198776, 0.003803});
  check(found.smoothed, {0.010565, 0.012003, 0.060009, 0.308356, 0.001569, 0.003803});
  CHECK(std::abs(found.log_likelihood.value_or(0) + 10.378625) < 5e-7);
  CHECK(found.method == FilterMethod::exact);
  CHECK_THROWS_AS(static_cast<void>(found.filtered.at(7, NodeId{0})), Error);
  CHECK_THROWS_AS(static_cast<void>(found.filtered.at(0, NodeId{4})), Error);
  CHECK_THROWS_AS(static_cast<void>(found.filtered.at(0, NodeId{0}, 2)), Error);
}

TEST_CASE("the exact filter agrees with the dense one, on every path and instruction set") {
  const auto kernels = detail::usable_belief_kernels();
  std::size_t contradictions = 0;
  for (std::uint64_t seed = 0; seed < seeds_of(300); ++seed) {
    CAPTURE(seed);
    auto [network, options, run] = random_experiment(seed);
    // Some series are read under another model than their own, and may be impossible there.
    if (seed % 5 == 0) options.noise = {.readings = 0};
    if (auto& row = run.readings.rows.back(); seed % 7 == 0 && !row.rules.empty()) row.rules[0] = 0;
    const NoisyEstimate expected = DenseFilter(network, options).estimate(run.readings);
    contradictions += expected.contradiction ? 1U : 0U;
    options.limits.threads = 1;
    check_same(estimate_probabilities(network, run.readings, options), expected, 1e-12);
    const detail::EstimateTuning small{{4, 0, kernels[seed % kernels.size()]}, 0};
    check_same(tuned_estimate(network, run.readings, options, small), expected, 1e-12);
  }
  if (all_seeds) CHECK(contradictions >= 10);
}

TEST_CASE("probabilities too small for a double take the wide path, and agree with the dense one") {
  for (std::uint64_t seed = 0; seed < seeds_of(60); ++seed) {
    CAPTURE(seed);
    auto [network, options, run] = random_experiment(seed);
    options.noise.readings = 1e-290;
    run = simulate(network,
                   {.steps = 4,
                    .sensors = NodeSet(network.node_count(), 3),
                    .inputs = options.inputs,
                    .switching = seed % 2 == 0 ? SwitchingView::hidden : SwitchingView::known,
                    .fixed_levels = options.fixed,
                    .noise = options.noise});
    check_same(detail::tuned_estimate(network, run.readings, options, {{4}, 0}),
               DenseFilter(network, options).estimate(run.readings), 1e-12);
  }
}

TEST_CASE("the exact filter gives the same digits on any number of threads and checkpoints") {
  const std::vector<std::pair<RandomOptions, Noise>> cases{
      {{.nodes = 13, .subnetworks = 2, .outputs = 1}, {.readings = 0.1, .flips = 0.02}},
      {{.nodes = 11, .subnetworks = 2, .invertible = true},
       {.readings = 0.1, .perturbation = 0.02}},
      {{.nodes = 9, .rules_per_node = 2}, {.readings = 0.1, .flips = 0.02}},
      {{.nodes = 7, .subnetworks = 2, .top_level = 3}, {.readings = 0.1, .flips = 0.02}}};
  for (const auto& [shape, noise] : cases) {
    Experiment made{random_network(shape), {noise}};
    made.simulate(3, 1, NodeSet(shape.nodes, 0b100101), SwitchingView::hidden);
    const auto found = [&](unsigned threads, const detail::EstimateTuning& tuning) {
      made.options.limits.threads = threads;
      return tuned_estimate(made.network, made.run.readings, made.options, tuning);
    };
    const NoisyEstimate alone = found(1, {{6, 0}});
    CHECK(alone.smoothed.rows() == 4);
    check_same(found(4, {{6, 0}, 0}), alone, 0);
    check_same(found(4, {}), alone, 1e-12);
  }
}

TEST_CASE("a state that has all but died out can come back") {
  // Each reading multiplies the odds of the input by 9 or by 1/9, down to 10^-954 and back.
  const Network network = network_in("a, a\nb, a");
  const auto found = estimate_probabilities(network, series_of({{1000, false}, {1001, true}}),
                                            {{.readings = 0.1}});
  CHECK(found.filtered.at(999, NodeId{0}) == 0);
  CHECK(found.filtered.at(1999, NodeId{0}) == doctest::Approx(0.5));
  CHECK(found.filtered.at(2000, NodeId{0}) == doctest::Approx(0.9));
  CHECK(found.smoothed.at(999, NodeId{1}) == doctest::Approx(0.9));
  CHECK(found.log_likelihood == doctest::Approx(1000 * std::log(0.09) + std::log(0.5)));
}

TEST_CASE("a series of 100,000 steps does not underflow") {
  const std::size_t rows = seeds_of(100'000);
  // Flips of one half make every step a fresh draw, so each row has the probability 1/2.
  const auto found = estimate_probabilities(network_in("a, !a"), series_of({{rows, true}}),
                                            {{.readings = 0.2, .flips = 0.5}});
  CHECK(std::abs(found.log_likelihood.value_or(0) - static_cast<double>(rows) * std::log(0.5)) <
        1e-6);
  CHECK(found.smoothed.at(0, NodeId{0}) == doctest::Approx(0.8));
  CHECK(found.filtered.at(rows - 1, NodeId{0}) == doctest::Approx(0.8));
}

TEST_CASE("checkpoints give each row back in reverse, within the promised passes") {
  for (const std::size_t rows : {1U, 2U, 7U, 50U, 333U}) {
    for (const std::size_t passes : {1U, 2U, 3U, 16U}) {
      const std::size_t slots = detail::slots_for(rows, passes);
      std::vector<std::size_t> held(slots, SIZE_MAX), taken(rows);
      std::size_t wanted = rows;
      bool sound = true;
      const auto advance = [&](std::size_t row, std::size_t from, std::size_t to) {
        sound &= (row == 0 || (from != to && held.at(from) == row - 1)) && ++taken[row] <= passes;
        held.at(to) = row;
        return true;
      };
      const auto visit = [&](std::size_t row, std::size_t slot, std::size_t spare) {
        sound &= row == --wanted && held.at(slot) == row && spare != slot;
        held.at(spare) = SIZE_MAX;
      };
      detail::rewind_rows(rows, slots, {advance, visit});
      CHECK((sound && wanted == 0));
    }
  }
  CHECK(detail::slots_for(100'000, 16) <= 8);
}

TEST_CASE("a file's perturbation rate and its exempt nodes are the default under noise") {
  const Network network = network_in(
      "n=3\nperturbation=0.2\nnodeNames\na\nb\nc\nendNodeNames\nnode c\n1 : a\nendNode\n"
      "node a\n0.25 : !b\n0.75 : b&c\nendNode\nnpNode\nb\nendNpNode\n");
  const Readings readings = readings_in(network, "a,b\n0,1\n1,?\n1,0\n0,0\n");
  const auto check = [&](const Noise& given, const Noise& meant, const NodeSet& exempt) {
    check_same(estimate_probabilities(network, readings, {given}),
               DenseFilter(network, {meant}, exempt).estimate(readings), 1e-12);
  };
  check({.readings = 0.1}, {.readings = 0.1, .perturbation = 0.2}, network.nodes({"b"}));
  for (const Noise& own : {Noise{.readings = 0.1, .perturbation = 0.3},
                           Noise{.readings = 0.1, .perturbation = 0}, Noise{0.1, 0.3}})
    check(own, own, {});

  const auto changes = [&](const Noise& noise, const char* name) {
    const auto states = simulate(network, {.steps = 200, .noise = noise}).states;
    const NodeId node = network.node(name);
    return std::ranges::count(states, !states[0][node], [&](const State& x) { return x[node]; }) >
           0;
  };
  CHECK_FALSE(changes({.readings = 0}, "b"));
  CHECK(changes({.perturbation = 0.2}, "b"));
  CHECK(simulate(network, {.steps = 50, .noise = {.readings = 0}}).states !=
        simulate(network, {.steps = 50}).states);
}

TEST_CASE("a limit keeps the rows that are filtered, and memory decides the method") {
  Experiment made{random_network({.nodes = 8}), {{.readings = 0.1, .flips = 0.01}}};
  made.simulate(20'000, 1, NodeSet(8, 1), SwitchingView::known);
  std::stop_source stop;
  made.options.limits.stop = stop.get_token();
  made.options.progress = [&](const Progress& progress) {
    CHECK(progress.rows == 20'001);
    if (progress.rows_filtered == 5) stop.request_stop();
    if (stop.stop_requested()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
  };
  const auto stopped = estimate_probabilities(made.network, made.run.readings, made.options);
  CHECK(stopped.limit == "interrupted");
  CHECK(stopped.filtered.rows() >= 5);
  CHECK(stopped.smoothed.rows() == 0);
  CHECK_FALSE(stopped.log_likelihood);

  const Network large = random_network({.nodes = 60});
  FilterOptions options{.noise = {0.1}, .particles = 300};
  CHECK(estimate_probabilities(large, series_of({{1, true}}), options).method ==
        FilterMethod::particles);
  options = {.noise = {0.1}, .method = FilterMethod::exact};
  CHECK(estimate_probabilities(large, series_of({{1, true}}), options)
            .limit.starts_with("the exact filter needs"));
}

TEST_CASE("a network whose every node is fixed has one state") {
  const Network network = network_in("a, !a");
  for (const FilterMethod method : {FilterMethod::exact, FilterMethod::particles}) {
    FilterOptions options{.noise = {0.25, 0.5}, .fixed = {{NodeId{0}, 1}}, .method = method};
    if (method == FilterMethod::particles) options.particles = 10;
    const auto found = estimate_probabilities(network, series_of({{1, true}, {1, false}}), options);
    CHECK(found.smoothed.values == std::vector<double>{0, 1, 0, 1});
    CHECK(found.log_likelihood == doctest::Approx(std::log(0.75 * 0.25)));
  }
}
