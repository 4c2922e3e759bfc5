#pragma once

#include <array>
#include <sstream>
#include <string>

#include <pbnobs/generate.hpp>
#include <pbnobs/io.hpp>
#include <pbnobs/noise.hpp>

#include "model/model.hpp"
#include "support/random.hpp"

namespace testing {

inline pbnobs::Network network_in(const std::string& text) {
  std::istringstream in(text);
  return pbnobs::read_network(in, "model");
}

inline pbnobs::Readings readings_in(const pbnobs::Network& network, const std::string& text) {
  std::istringstream in(text);
  return pbnobs::read_readings(network, in, "readings");
}

/// The negative feedback of p53 and Mdm2, without DNA damage.
inline const std::string p53_rules =
    "targets, factors\nATM, !Wip1\np53, ATM & !Wip1 & !Mdm2\nWip1, p53\n"
    "Mdm2, !ATM & (p53 | Wip1) | p53 & Wip1\n";

/// A small network, with a random kind of noise and a run under it that has gaps.
struct Experiment {
  pbnobs::Network network;
  pbnobs::FilterOptions options{};
  pbnobs::Run run{};

  void simulate(std::size_t steps, std::uint64_t seed, const pbnobs::NodeSet& sensors,
                pbnobs::SwitchingView switching) {
    run = pbnobs::simulate(network, {.steps = steps,
                                     .seed = seed,
                                     .sensors = sensors,
                                     .inputs = options.inputs,
                                     .switching = switching,
                                     .fixed_levels = options.fixed,
                                     .noise = options.noise});
  }
};

/// Random networks have equal probabilities and no inputs, so this gives them others and one.
inline pbnobs::Network uneven(const pbnobs::Network& network, pbnobs::detail::Random& random) {
  using namespace pbnobs::detail;
  const auto model = std::make_shared<Model>(network.model());
  const auto draw = [&](std::size_t count, const auto& probability) {
    double sum = 0;
    for (std::size_t i = 0; i < count; ++i)
      sum += probability(i) = static_cast<double>(random.below(4) + (i + 1 == count ? 1 : 0));
    for (std::size_t i = 0; i < count; ++i) probability(i) /= sum;
  };
  draw(model->subnetworks.size(), [&](std::size_t s) -> double& { return model->subnetworks[s]; });
  for (const RuleGroup& group : model->groups) {
    draw(group.size,
         [&](std::size_t r) -> double& { return model->all_rules[group.first + r].probability; });
  }
  const auto input = static_cast<std::uint32_t>(random.below(model->size()));
  std::vector<Expr> own_level;
  for (pbnobs::Level level = 1; level <= model->top(input); ++level)
    own_level.push_back(model->graph.variable(Threshold{input, level}.variable()));
  model->nodes[input].size = 1;
  RuleGroup& group = model->groups[model->nodes[input].first];
  group.size = 1;
  model->all_rules[group.first] = model->make_rule(own_level);
  return pbnobs::Network(model);
}

inline Experiment random_experiment(std::uint64_t seed) {
  using namespace pbnobs;
  detail::Random random(seed);
  const auto one_of = [&](auto... values) {
    return std::array{values...}[random.below(sizeof...(values))];
  };
  const Level top = one_of(1U, 1U, 2U, 4U);
  const std::size_t rules = one_of(1U, 1U, 2U);
  const std::size_t nodes = top == 1 ? 2 + random.below(rules == 1 ? 5 : 4) : top == 2 ? 4 : 3;
  const Network plain = random_network({.nodes = nodes,
                                        .subnetworks = one_of(1U, 2U, 3U),
                                        .rules_per_node = nodes <= 3 && rules == 2 ? 3 : rules,
                                        .outputs = one_of(0U, 0U, 1U, 9U),
                                        .seed = seed,
                                        .top_level = top});
  Experiment made{uneven(plain, random)};
  Noise& noise = made.options.noise;
  noise.readings = one_of(0.0, 0.05, 0.1, 0.3, 0.8);
  const double rate = one_of(0.0, 0.01, 0.1, 0.1, 0.7, 1.0);
  (random.bit() ? noise.flips : noise.perturbation) = rate;
  made.options.inputs = one_of(Inputs::held, Inputs::held, Inputs::known);
  if (const auto node = static_cast<NodeId>(random.below(nodes)); random.below(4) == 0)
    made.options.fixed[node] = static_cast<Level>(random.below(plain.top_level(node) + 1));
  // Compilers evaluate arguments in different orders, so each draw has a statement of its own.
  const std::size_t steps = random.below(7);
  const NodeSet sensors(nodes, random.word());
  made.simulate(steps, seed, sensors, one_of(SwitchingView::known, SwitchingView::hidden));
  for (Readings::Row& row : made.run.readings.rows) {
    const auto blank_some = [&](auto& cells) {
      for (auto& cell : cells) {
        if (random.below(4) == 0) cell.reset();
      }
    };
    blank_some(row.sensors);
    blank_some(row.levels);
    blank_some(row.outputs);
    blank_some(row.rules);
    if (random.below(3) == 0) row.subnetwork.reset();
  }
  return made;
}

}  // namespace testing
