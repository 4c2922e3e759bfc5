#include <pbnobs/error.hpp>
#include <pbnobs/observer.hpp>

#include "model/levels.hpp"
#include "observer/disturbance.hpp"
#include "observer/readings.hpp"
#include "support/sets.hpp"

namespace pbnobs {
namespace {

using detail::Model;

/// One of `count` choices; never one of probability 0, however the sum is rounded.
template <class Probability>
std::uint32_t draw(detail::Random& random, std::size_t count, const Probability& probability) {
  if (count == 1) return 0;
  double left = random.fraction();
  std::uint32_t chosen = 0;
  for (std::uint32_t i = 0; i < count && left >= 0; ++i) {
    if (probability(i) > 0) chosen = i;
    left -= probability(i);
  }
  return chosen;
}

Readings columns(const Model& model, const NodeSet& sensors, SwitchingView switching) {
  Readings readings;
  for (std::size_t j = 0; j < model.outputs.size(); ++j) readings.outputs.push_back(j);
  readings.sensors = detail::members<NodeId>(sensors);
  if (switching == SwitchingView::hidden) return readings;
  readings.subnetwork = model.subnetworks.size() > 1;
  for (std::size_t node = 0; node < model.size(); ++node) {
    if (detail::most_rules(model, node) > 1) readings.rules.push_back(detail::node_id(node));
  }
  return readings;
}

void check_size(const Model& model, const Readings& readings, std::size_t steps) {
  if (steps > detail::max_steps) {
    throw Error("the number of steps is over the limit of " + std::to_string(detail::max_steps));
  }
  const std::size_t row_bytes =
      250 + 8 * readings.rules.size() + 2 * readings.outputs.size() +
      (model.has_levels() ? 4 * model.size() + 8 * readings.sensors.size()
                          : model.size() / 8 + 2 * readings.sensors.size());
  if ((steps + 1) * row_bytes > std::size_t{2} << 30U) {
    throw TooLarge("this run would take more than 2 GiB; ask for fewer steps or sensors");
  }
}

std::vector<Level> first_levels(const Model& model, const FixedLevels& initial,
                                const FixedLevels& fixed, detail::Random& random) {
  std::vector<Level> levels(model.size());
  for (std::size_t node = 0; node < levels.size(); ++node)
    levels[node] = random_level(random, model.top(node));
  for (const auto& [node, level] : initial) {
    if (index(node) >= model.size())
      throw Error("the initial state names a node that is not in the model");
    check_level(model, index(node), level);
    levels[index(node)] = level;
  }
  for (const auto& [node, level] : fixed) {
    if (initial.contains(node) && initial.at(node) != level) {
      throw Error("'" + model.names[index(node)] +
                  "' is fixed at one value, and starts at another");
    }
    levels[index(node)] = level;
  }
  return levels;
}

/// Draws what goes wrong in a run. Each draw has a seed of its own, made from the step and the
/// node. So no other draw moves, and a sensor errs alike whichever other sensors are read.
class Mishaps {
 public:
  Mishaps(const Model& model, detail::Disturbance noise, std::uint64_t seed)
      : model_(model), noise_(std::move(noise)), seed_(detail::mix(~seed)) {}

  [[nodiscard]] Level reading(std::size_t step, std::size_t node, Level level) const {
    return changed({step, 3 * node}, noise_.misreading, level, model_.top(node));
  }
  [[nodiscard]] bool output(std::size_t step, std::size_t output, bool value) const {
    return changed({step, 3 * output + 1}, noise_.misreading, value ? 1 : 0, 1) != 0;
  }

  /// `next` is what the rules make of `now`. Driven inputs keep what they have there.
  void disturb(std::size_t step, const std::vector<Level>& now, const NodeSet& driven,
               std::vector<Level>& next) const {
    if (noise_.rate == 0) return;
    std::vector<Level> flipped = noise_.perturbs ? now : next;
    for (const auto node : detail::members(noise_.flipping))
      flipped[node] = changed({step, 3 * node + 2}, noise_.rate, flipped[node], model_.top(node));
    if (noise_.perturbs && flipped == now) return;
    for (const auto node : detail::members(driven)) flipped[node] = next[node];
    next = std::move(flipped);
  }

 private:
  struct Draw {
    std::size_t step, number;
  };

  [[nodiscard]] Level changed(Draw draw, double probability, Level level, Level top) const {
    if (probability == 0) return level;
    detail::Random random(detail::mix(seed_ + draw.step) + draw.number);
    return random.fraction() < probability ? detail::other_level(random, level, top) : level;
  }

  const Model& model_;
  detail::Disturbance noise_;
  std::uint64_t seed_;
};

}  // namespace

Run simulate(const Network& network, const SimulateOptions& options) {
  const FixedLevels fixed = detail::all_fixed(options.fixed, options.fixed_levels);
  const Network treated = detail::substituted(network, fixed);
  const Model& model = treated.model();
  detail::require_synchronous(model);
  const NodeSet inputs = detail::driven_nodes(network, options.inputs, fixed);
  Run run{columns(model, inputs | detail::sized(options.sensors, model, "the sensor set"),
                  options.switching)};
  Readings& readings = run.readings;
  check_size(model, readings, options.steps);
  const Mishaps mishaps(model, disturbance_of(model, options.noise, fixed, inputs), options.seed);

  detail::Random random(options.seed);
  std::vector<Level> levels = first_levels(
      model, detail::all_fixed(options.initial, options.initial_levels), fixed, random);
  detail::Evaluation now(model);
  std::vector<std::uint32_t> chosen(model.size());
  std::vector<Level> next(model.size());
  for (std::size_t step = 0;; ++step) {
    now.set_state(levels);
    run.states.push_back(detail::state_of(model, levels));
    Readings::Row& row = readings.rows.emplace_back();
    for (std::size_t j = 0; j < model.outputs.size(); ++j)
      row.outputs.emplace_back(mishaps.output(step, j, now.holds(model.outputs[j])));
    for (const NodeId node : readings.sensors)
      add_reading(model, row, mishaps.reading(step, index(node), levels[index(node)]));
    if (step == options.steps) return run;

    const auto subnetwork =
        draw(random, model.subnetworks.size(), [&](std::size_t s) { return model.subnetworks[s]; });
    for (std::size_t node = 0; node < model.size(); ++node) {
      const auto rules = model.rules(node, subnetwork);
      chosen[node] =
          draw(random, rules.size(), [&](std::size_t r) { return rules[r].probability; });
      next[node] = inputs[node] ? random_level(random, model.top(node))
                                : detail::one_step_towards(levels[node],
                                                           now.target(node, rules[chosen[node]]));
    }
    mishaps.disturb(step, levels, inputs, next);
    levels.swap(next);
    if (readings.subnetwork) row.subnetwork = subnetwork;
    for (const NodeId node : readings.rules) row.rules.emplace_back(chosen[index(node)]);
  }
}

}  // namespace pbnobs
