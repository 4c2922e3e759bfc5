// `simulate` and the filters are written apart. If both keep to the definition, then of the calls
// that are made with a probability p, a share p is right.

#include <cmath>

#include <doctest/doctest.h>

#include "noise/experiments.hpp"
#include "observer/readings.hpp"
#include "support/sanitizers.hpp"

using namespace pbnobs;
using namespace testing;

namespace {

/// Takes one statement from each run, so that all are independent.
class Calibration {
 public:
  void add(double probability, bool holds) {
    Bin& bin = bins_.at(static_cast<std::size_t>(probability * 4.999));
    bin.surplus += (holds ? 1 : 0) - probability;
    bin.variance += probability * (1 - probability);
  }
  /// In standard deviations.
  [[nodiscard]] double worst_gap() const {
    double worst = 0;
    for (const auto& [surplus, variance] : bins_)
      worst = std::max(worst, std::abs(surplus) / std::sqrt(variance + 0.25));
    return worst;
  }

 private:
  struct Bin {
    double surplus = 0, variance = 0;
  };
  std::array<Bin, 5> bins_{};
};

/// The worst gap of the filter and the smoother, if runs under `made`'s options are read as
/// `assumed`.
double calibration_gap(Experiment made, FilterOptions assumed, SwitchingView switching) {
  const std::size_t nodes = made.network.node_count();
  assumed.limits.threads = 1;
  Calibration filter, smoother;
  for (std::uint64_t seed = 0; seed < seeds_of(500); ++seed) {
    made.simulate(4, seed, NodeSet(nodes, 0b101), switching);
    const NoisyEstimate found = estimate_probabilities(made.network, made.run.readings, assumed);
    detail::Random random(~seed);
    const auto node = static_cast<NodeId>(random.below(nodes));
    const auto level = static_cast<Level>(random.below(made.network.top_level(node) + 1));
    filter.add(found.filtered.at(4, node, level), made.run.states[4].level(node) == level);
    smoother.add(found.smoothed.at(1, node, level), made.run.states[1].level(node) == level);
  }
  return std::max(filter.worst_gap(), smoother.worst_gap());
}

}  // namespace

TEST_CASE("the stated probabilities are calibrated") {
  detail::Random random(1);
  const Experiment flipped{random_network({.nodes = 5, .subnetworks = 2, .outputs = 1}),
                           {{.readings = 0.2, .flips = 0.1}}};
  const Experiment perturbed{
      uneven(random_network({.nodes = 4, .rules_per_node = 2, .top_level = 2}), random),
      {{.readings = 0.25, .perturbation = 0.15}, Inputs::known}};
  FilterOptions sampled = flipped.options;
  sampled.method = FilterMethod::particles;
  sampled.particles = 256;
  CHECK(calibration_gap(flipped, flipped.options, SwitchingView::hidden) < 3.5);
  CHECK(calibration_gap(flipped, sampled, SwitchingView::known) < 3.5);
  CHECK(calibration_gap(perturbed, perturbed.options, SwitchingView::known) < 3.5);
  // The test can fail: a filter that takes the noise for less than it is makes calls too boldly.
  CHECK(calibration_gap(flipped, {{.readings = 0.01, .flips = 0.001}}, SwitchingView::known) > 3.5);
}

TEST_CASE("wrong readings come at their rate, and move nothing else") {
  const Network network = random_network({.nodes = 4, .subnetworks = 2, .top_level = 3});
  SimulateOptions options{.steps = 4000, .sensors = ~NodeSet(4)};
  const Run clean = simulate(network, options);
  options.noise.readings = 0.3;
  const Run noisy = simulate(network, options);
  options.sensors = NodeSet(4, 1);
  const Run few = simulate(network, options);
  CHECK(noisy.states == clean.states);
  std::array<double, 4> by_offset{};
  bool alike = true;
  for (std::size_t step = 0; step <= options.steps; ++step) {
    const Level reading = noisy.readings.rows[step].levels[0].value_or(0);
    by_offset.at((4 + reading - clean.states[step].levels[0]) % 4) += 1.0 / 4001;
    alike &= few.readings.rows[step].levels[0] == reading;
  }
  CHECK(alike);
  for (std::size_t offset = 0; offset < 4; ++offset)
    CHECK(std::abs(by_offset[offset] - (offset == 0 ? 0.7 : 0.1)) < 0.025);
}

TEST_CASE("flips follow the rules, and a perturbation takes their place") {
  const Network network = network_in("a, 1\nb, b\nc, a");
  const auto next = [&](const Noise& noise) {
    const auto run = simulate(network, {.steps = 1,
                                        .initial_levels = {{NodeId{0}, 0}, {NodeId{2}, 1}},
                                        .fixed_levels = {{NodeId{1}, 1}},
                                        .noise = noise});
    return run.states[1].values.to_ulong();
  };
  CHECK(next({}) == 0b011);
  CHECK(next({.flips = 1}) == 0b110);
  CHECK(next({.perturbation = 1}) == 0b011);
  CHECK(
      simulate(network, {.steps = 2, .initial = {{NodeId{0}, true}}, .noise = {.perturbation = 1}})
          .states[1][NodeId{0}] == false);
  for (const Noise& bad : {Noise{-0.1}, Noise{0, 1.5}, Noise{0, {}, NAN}, Noise{0, 0.1, 0.1}})
    CHECK_THROWS_AS(next(bad), Error);
}
