#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include <pbnobs/noise.hpp>

#include "model/levels.hpp"
#include "observer/readings.hpp"

// The filter as the manual defines it, with a whole matrix for each step. It shares no code with
// lib/noise, and is only for a few dozen states.

namespace testing {

class DenseFilter {
 public:
  using Vector = std::vector<double>;
  using Matrix = std::vector<Vector>;
  using Levels = std::vector<pbnobs::Level>;

  /// `exempt` are the nodes that the model's own perturbation spares.
  DenseFilter(const pbnobs::Network& network, const pbnobs::FilterOptions& options,
              const pbnobs::NodeSet& exempt = {})
      : network_(pbnobs::detail::substituted(network, options.fixed)),
        model_(network_.model()),
        noise_(options.noise),
        driven_(pbnobs::detail::driven_nodes(network, options.inputs, options.fixed)),
        flipping_(~(driven_ | pbnobs::detail::fixed_nodes(model_, options.fixed))),
        switchings_(pbnobs::detail::all_switchings(model_)) {
    if (!exempt.empty()) flipping_ -= exempt;
    for (std::size_t node = 0; node < model_.size(); ++node) {
      const auto fixed = options.fixed.find(pbnobs::detail::node_id(node));
      std::vector<Levels> longer;
      for (pbnobs::Level level = 0; level <= model_.top(node); ++level) {
        if (fixed != options.fixed.end() && fixed->second != level) continue;
        for (const Levels& start : states) longer.emplace_back(start).push_back(level);
      }
      states = longer;
    }
    for (const Levels& from : states) {
      const pbnobs::State state = pbnobs::detail::state_of(model_, from);
      outputs_.push_back(network_.outputs(state));
      auto& own = successors_.emplace_back();
      for (const auto& [switching, probability] : switchings_) {
        const Levels next = pbnobs::detail::levels_of(model_, network_.next(state, switching));
        own.push_back(static_cast<std::size_t>(std::ranges::find(states, next) - states.begin()));
      }
    }
    for (const Levels& from : states) {
      Vector& row = flips_.emplace_back();
      Vector& drawn = draws_.emplace_back();
      for (const Levels& to : states) {
        row.push_back(1);
        drawn.push_back(1);
        for (std::size_t node = 0; node < from.size(); ++node) {
          const double rate = noise_.flips.value_or(noise_.perturbation.value_or(0));
          row.back() *= changes(node, from[node], to[node], flipping_[node] ? rate : 0);
          drawn.back() *= driven_[node] ? 1.0 / (model_.top(node) + 1) : from[node] == to[node];
        }
      }
    }
  }

  /// The probability of each state's successors, given what the row says of the switching. It is
  /// empty if that has probability 0.
  [[nodiscard]] Matrix transitions(const pbnobs::Readings& readings,
                                   const pbnobs::Readings::Row& row) const {
    Vector weights;
    for (const auto& [switching, probability] : switchings_) {
      bool fits = row.subnetwork.value_or(switching.subnetwork) == switching.subnetwork;
      for (std::size_t c = 0; c < row.rules.size(); ++c) {
        const std::size_t node = index(readings.rules[c]);
        const auto fired =
            &model_.fired(node, switching) - model_.rules(node, switching.subnetwork).data();
        fits &= !row.rules[c] || *row.rules[c] == fired;
      }
      weights.push_back(fits ? probability : 0);
    }
    if (normalise(weights) == 0) return {};
    Matrix matrix;
    for (std::size_t x = 0; x < states.size(); ++x) {
      Vector next(states.size());
      if (noise_.perturbation) next = flips_[x];
      const double undisturbed = noise_.perturbation ? std::exchange(next[x], 0) : 1;
      for (std::size_t s = 0; s < weights.size(); ++s)
        next[successors_[x][s]] += undisturbed * weights[s];
      if (noise_.flips) next = times(next, flips_);
      matrix.push_back(driven_.any() ? times(next, draws_) : next);
    }
    return matrix;
  }

  /// Multiplies each state's value by the probability of the row's readings there.
  void weigh(const pbnobs::Readings& readings, const pbnobs::Readings::Row& row,
             Vector& values) const {
    const double wrong = noise_.readings.value_or(0);
    for (std::size_t x = 0; x < states.size(); ++x) {
      for (std::size_t c = 0; c < readings.sensors.size(); ++c) {
        const std::size_t node = index(readings.sensors[c]);
        if (const auto level = pbnobs::detail::sensor_level(row, c))
          values[x] *= changes(node, states[x][node], *level, wrong);
      }
      for (std::size_t c = 0; c < row.outputs.size(); ++c) {
        if (const auto value = row.outputs[c])
          values[x] *= *value == outputs_[x][readings.outputs[c]] ? 1 - wrong : wrong;
      }
    }
  }

  [[nodiscard]] pbnobs::NoisyEstimate estimate(const pbnobs::Readings& readings) const {
    pbnobs::NoisyEstimate result;
    Matrix beliefs;
    std::vector<Matrix> steps;
    Vector belief(states.size(), 1 / static_cast<double>(states.size()));
    double log_likelihood = 0;
    for (const auto& row : readings.rows) {
      if (!steps.empty()) belief = times(belief, steps.back());
      weigh(readings, row, belief);
      const double probability = normalise(belief);
      if (steps.emplace_back(transitions(readings, row)).empty() || probability == 0) {
        result.contradiction = beliefs.size();
        break;
      }
      log_likelihood += std::log(probability);
      beliefs.push_back(belief);
    }
    result.filtered = table(beliefs);
    if (result.contradiction) return result;
    Vector future(states.size(), 1);
    for (std::size_t t = beliefs.size() - 1; t-- > 0;) {
      weigh(readings, readings.rows[t + 1], future);
      const Vector later = future;
      for (std::size_t x = 0; x < states.size(); ++x) {
        future[x] = std::inner_product(later.begin(), later.end(), steps[t][x].begin(), 0.0);
        beliefs[t][x] *= future[x];
      }
      normalise(future);
      normalise(beliefs[t]);
    }
    result.smoothed = table(beliefs);
    result.log_likelihood = log_likelihood;
    return result;
  }

  [[nodiscard]] pbnobs::ProbabilityTable table(const Matrix& beliefs) const {
    pbnobs::ProbabilityTable result{{0}};
    for (std::size_t node = 0; node < model_.size(); ++node)
      result.first.push_back(result.first.back() + model_.top(node) + 1);
    for (const Vector& belief : beliefs) {
      Vector row(result.first.back());
      for (std::size_t x = 0; x < states.size(); ++x) {
        for (std::size_t node = 0; node < model_.size(); ++node)
          row[result.first[node] + states[x][node]] += belief[x];
      }
      result.values.insert(result.values.end(), row.begin(), row.end());
    }
    return result;
  }

  /// The true error of a panel, summed over every series that it could read. For Boolean networks
  /// without outputs, and with every node a target.
  [[nodiscard]] double error_of(const std::vector<pbnobs::NodeId>& sensors,
                                std::size_t steps) const {
    const pbnobs::Readings columns{.sensors = sensors};
    const Matrix matrix = transitions(columns, {});
    // Each is a series so far, as the probability of reading it and being in each state.
    Matrix series{Vector(states.size(), 1 / static_cast<double>(states.size()))};
    for (std::size_t step = 0; step <= steps; ++step) {
      Matrix longer;
      for (const Vector& before : series) {
        const Vector now = step == 0 ? before : times(before, matrix);
        for (std::size_t bits = 0; bits < std::size_t{1} << sensors.size(); ++bits) {
          pbnobs::Readings::Row row;
          for (std::size_t c = 0; c < sensors.size(); ++c) row.sensors.emplace_back(bits >> c & 1U);
          weigh(columns, row, longer.emplace_back(now));
        }
      }
      series = std::move(longer);
    }
    const Vector sums = table(series).values;
    double error = 0;
    for (std::size_t i = 0; i < sums.size(); i += 2) error += std::min(sums[i], sums[i + 1]);
    return error;
  }

  static Vector times(const Vector& values, const Matrix& matrix) {
    Vector result(values.size());
    double* const sums = result.data();
    for (std::size_t x = 0; x < values.size(); ++x) {
      const double value = values[x];
      const double* const row = matrix[x].data();
      for (std::size_t y = 0, size = value == 0 ? 0 : values.size(); y < size; ++y)
        sums[y] += value * row[y];
    }
    return result;
  }

  static double normalise(Vector& values) {
    const double sum = std::accumulate(values.begin(), values.end(), 0.0);
    for (double& value : values) value = sum == 0 ? 0 : value / sum;
    return sum;
  }

  std::vector<Levels> states{{}};

 private:
  [[nodiscard]] double changes(std::size_t node, pbnobs::Level from, pbnobs::Level to,
                               double probability) const {
    return from == to ? 1 - probability : probability / model_.top(node);
  }

  pbnobs::Network network_;
  const pbnobs::detail::Model& model_;
  pbnobs::Noise noise_;
  pbnobs::NodeSet driven_, flipping_;
  std::vector<pbnobs::detail::WeightedSwitching> switchings_;
  std::vector<std::vector<std::size_t>> successors_;
  std::vector<std::vector<bool>> outputs_;
  Matrix flips_, draws_;
};

/// The greatest difference between two tables; 1 if their sizes differ, or a number is none.
inline double distance(const pbnobs::ProbabilityTable& a, const pbnobs::ProbabilityTable& b) {
  if (a.values.size() != b.values.size()) return 1;
  double most = 0;
  for (std::size_t i = 0; i < a.values.size(); ++i) {
    const double gap = std::abs(a.values[i] - b.values[i]);
    most = std::isnan(gap) ? 1 : std::max(most, gap);
  }
  return most;
}

}  // namespace testing
