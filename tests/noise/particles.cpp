#include <doctest/doctest.h>

#include "noise/dense.hpp"
#include "noise/experiments.hpp"
#include "noise/particles/lanes.hpp"
#include "noise/probabilities.hpp"
#include "support/sanitizers.hpp"

using namespace pbnobs;
using namespace testing;

TEST_CASE("particles come close to the exact probabilities, under every kind of noise") {
  for (std::uint64_t seed = 0; seed < seeds_of(30); ++seed) {
    CAPTURE(seed);
    auto [network, options, run] = random_experiment(seed);
    const NoisyEstimate exact = estimate_probabilities(network, run.readings, options);
    options.method = FilterMethod::particles;
    options.particles = 30'000;
    const NoisyEstimate found = estimate_probabilities(network, run.readings, options);
    CHECK(found.method == FilterMethod::particles);
    CHECK(distance(found.filtered, exact.filtered) < 0.05);
    CHECK(distance(found.smoothed, exact.smoothed) < 0.05);
    CHECK(std::abs(found.log_likelihood.value_or(1) - exact.log_likelihood.value_or(0)) < 0.3);
  }
}

TEST_CASE("particles follow states of several words, whose levels lie across their ends") {
  // The parts do not touch, so each has the probabilities that it would have alone.
  const auto part = [](const std::string& n) {
    return "[levels a" + n + " 0..5]\na" + n + ", 5 if b" + n + " else 0\nb" + n + ", a" + n +
           " < 3\n";
  };
  std::string rules;
  for (int i = 0; i < 23; ++i) rules += part(std::to_string(i));
  const std::string rows = "a13\n1\n2\n3\n5\n";
  FilterOptions options{.noise = {0.2, 0.05}};
  const Network alone = network_in(part("13")), whole = network_in(rules);
  const auto exact = estimate_probabilities(alone, readings_in(alone, rows), options);
  options.particles = 10'000;
  const auto found = estimate_probabilities(whole, readings_in(whole, rows), options);
  CHECK(found.method == FilterMethod::particles);
  for (std::size_t step = 0; step < 4; ++step) {
    for (Level level = 0; level <= 5; ++level) {
      CHECK(std::abs(found.smoothed.at(step, whole.node("a13"), level) -
                     exact.smoothed.at(step, alone.node("a13"), level)) < 0.05);
    }
  }
}

TEST_CASE("particles give the same digits on any number of threads and checkpoints") {
  Experiment made{
      random_network({.nodes = 70, .subnetworks = 2, .rules_per_node = 2, .outputs = 2}),
      {.noise = {0.1, 0.01}, .particles = 1500}};
  made.simulate(5, 1, NodeSet(70, 0b1011), SwitchingView::hidden);
  const auto found = [&](unsigned threads, double ample_bytes) {
    made.options.limits.threads = threads;
    return tuned_estimate(made.network, made.run.readings, made.options,
                          detail::EstimateTuning{.ample_bytes = ample_bytes});
  };
  const NoisyEstimate alone = found(1, 1e9), together = found(4, 0);
  CHECK(alone.smoothed.rows() == 6);
  CHECK(alone.filtered.values == together.filtered.values);
  CHECK(alone.smoothed.values == together.smoothed.values);
  CHECK(alone.log_likelihood == together.log_likelihood);
  made.options.seed = 2;
  CHECK(found(4, 0).log_likelihood != alone.log_likelihood);
}

TEST_CASE("collapsed particles are reported, and lost ones are no contradiction") {
  Experiment made{random_network({.nodes = 60, .invertible = true}),
                  {.noise = {0.01}, .particles = 2000}};
  made.simulate(6, 1, NodeSet(60, 0xfff), SwitchingView::known);
  const auto collapsed = estimate_probabilities(made.network, made.run.readings, made.options);
  CHECK(collapsed.filter_collapse.value_or(Collapse{0, 2000}).particles < 10);
  CHECK(collapsed.smoother_collapse.has_value());

  made.options.noise.readings = 0;
  made.simulate(6, 1, NodeSet(60, 0xfff), SwitchingView::known);
  const auto lost = estimate_probabilities(made.network, made.run.readings, made.options);
  CHECK(lost.limit.starts_with("no particle fits the readings at step"));
  CHECK_FALSE(lost.contradiction);

  // Where nodes flip, the particles are drawn towards the readings, so even sure ones are met.
  made.options.noise.flips = 0.1;
  made.simulate(3, 1, ~NodeSet(60), SwitchingView::known);
  const auto met = estimate_probabilities(made.network, made.run.readings, made.options);
  CHECK((met.limit.empty() && !met.filter_collapse && !met.smoother_collapse));
}

TEST_CASE("lanes are drawn with their probability, and only among those that are asked") {
  detail::LaneDice dice(1);
  const detail::Lanes among = dice.chance(0.5, detail::Lanes::all());
  for (const double probability : {0.001, 0.015, 0.02, 0.3, 0.5, 0.99}) {
    double hits = 0, tries = 0;
    for (int i = 0; i < 1000; ++i) {
      const detail::Lanes drawn = dice.chance(probability, among);
      hits += (drawn & ~among).none() ? 0 : 1e9;
      drawn.each([&](std::size_t) { ++hits; });
      among.each([&](std::size_t) { ++tries; });
    }
    CHECK(std::abs(hits - tries * probability) <
          4 * std::sqrt(tries * probability * (1 - probability)));
  }
}
