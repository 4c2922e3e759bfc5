#include "cover/relaxation.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <numeric>

#include "cover/subgradient.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {

Relaxation::Relaxation(const CoverMatrix& matrix, const Submatrix& part, const Prices& start)
    : matrix_(matrix),
      rows_(members(part.rows)),
      columns_(members(part.columns)),
      costs_(columns_.size()),
      ceilings_(rows_.size(), std::numeric_limits<double>::max()),
      prices_(rows_.size()),
      bought_(columns_.size()) {
  constexpr std::uint32_t absent = ~0U;
  std::vector<std::uint32_t> position(part.rows.size(), absent);
  for (std::uint32_t r = 0; r < rows_.size(); ++r) position[rows_[r]] = r;
  std::size_t room = 0;
  for (const auto column : columns_) room += matrix.rows_of(column).size();
  auto& entries = rows_of_.items;
  entries.resize(room + 1);
  rows_of_.starts.resize(columns_.size() + 1);
  double magnitude = 0;
  for (std::size_t i = 0, end = 0; i < columns_.size(); ++i) {
    costs_[i] = static_cast<double>(matrix.problem().costs[columns_[i]]);
    for (const auto row : matrix.rows_of(columns_[i])) {
      entries[end] = position[row];
      end += position[row] != absent ? 1U : 0U;
    }
    rows_of_.starts[i + 1] = end;
    for (const auto r : rows_of_[i]) ceilings_[r] = std::min(ceilings_[r], costs_[i]);
    magnitude += costs_[i] * static_cast<double>(1 + 2 * rows_of_[i].size());
  }
  entries.resize(rows_of_.starts.back());
  for (std::size_t r = 0; r < rows_.size() && !start.empty(); ++r)
    prices_[r] = std::min(ceilings_[r], start[rows_[r]]);
  // More than rounding can add to any sum below, so that a bound is never too high.
  slack_ = magnitude * static_cast<double>(rows_.size() + columns_.size() + 4) * 0x1p-51;
  value_ = evaluate(prices_, reduced_);
}

double Relaxation::evaluate(const std::vector<double>& prices, std::vector<double>& reduced) const {
  // Only prices of 0 or more give a lower bound.
  assert(std::all_of(prices.begin(), prices.end(), [](double price) { return price >= 0; }));
  double value = std::accumulate(prices.begin(), prices.end(), 0.0);
  reduced.resize(columns_.size());
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    double left = costs_[i];
    for (const auto r : rows_of_[i]) left -= prices[r];
    reduced[i] = left;
    value += std::min(0.0, left);
  }
  return value;
}

void Relaxation::tighten(Cost limit, int steps) {
  // The pace is halved after each such part of the steps that gains nothing, until it is too slow.
  constexpr int parts = 8;
  constexpr float least_pace = 1e-3F;
  if (bound() > limit) return;
  // Passing the limit is all that counts, and steps that aim far beyond it overshoot.
  const auto target =
      static_cast<float>(static_cast<double>(limit) + 0.3 * std::ranges::min(costs_));
  const float surely_past = static_cast<float>(limit) * (1 + 1e-5F);
  Subgradient climb(rows_of_, costs_, ceilings_, prices_);
  std::vector<float> best;
  float best_value = climb.value();
  float pace = 1;
  for (int step = 0, stale = 0; step < steps && best_value <= surely_past && pace > least_pace;
       ++step) {
    matrix_.budget().check();
    ++steps_;
    if (!climb.step(pace * (target - climb.value()), bought_)) break;
    if (climb.value() > best_value) {
      best_value = climb.value();
      best = climb.prices();
      stale = 0;
    } else if (++stale > steps / parts) {
      pace /= 2;
      stale = 0;
    }
  }
  if (best.empty()) return;
  for (std::size_t r = 0; r < rows_.size(); ++r)
    prices_[r] = std::min<double>(best[r], ceilings_[r]);
  value_ = evaluate(prices_, reduced_);
}

Prices Relaxation::prices() const {
  Prices all(matrix_.problem().sets.size());
  for (std::size_t r = 0; r < rows_.size(); ++r) all[rows_[r]] = prices_[r];
  return all;
}

Cost Relaxation::rounded(double value) const {
  return static_cast<Cost>(std::clamp(std::ceil(value - slack_), 0.0, 0x1p62));
}

Cost Relaxation::bound_with(std::size_t i) const {
  return rounded(value_ + std::max(0.0, reduced_[i]));
}

Cost Relaxation::bound_without(std::size_t i) const {
  return rounded(value_ - std::min(0.0, reduced_[i]));
}

Choice Relaxation::round() const {
  std::vector<std::uint32_t> order(columns_.size());
  std::iota(order.begin(), order.end(), 0U);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::uint32_t a, std::uint32_t b) { return reduced_[a] > reduced_[b]; });
  // Start from every column, and give up the least attractive while a cover remains.
  std::vector<std::uint32_t> times_hit(rows_.size());
  for (const auto r : rows_of_.items) ++times_hit[r];
  Choice choice;
  for (const auto i : order) {
    const auto rows = rows_of_[i];
    if (std::all_of(rows.begin(), rows.end(), [&](std::uint32_t r) { return times_hit[r] > 1; })) {
      for (const auto r : rows) --times_hit[r];
    } else {
      choice.cost += matrix_.problem().costs[columns_[i]];
      choice.columns.push_back(columns_[i]);
    }
  }
  assert(choice.cost >= bound());
  return choice;
}

std::optional<std::uint32_t> Relaxation::branching_column(const Cover& among) const {
  // Leaving a column out comes closer to forcing another in a short row, so those count for more.
  std::vector<double> weights(rows_.size(), -1);
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (!among[columns_[i]]) continue;
    for (const auto r : rows_of_[i]) ++weights[r];
  }
  for (double& weight : weights) weight = 1 / std::max(weight, 0.5);
  std::optional<std::uint32_t> best;
  double best_score = 0;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const double share = bought_[i] / (steps_ + 1.0);
    double score = 0;
    for (const auto r : rows_of_[i]) score += weights[r];
    score *= 0.25 + share * (1.15 - share);
    if (!among[columns_[i]] || score <= best_score) continue;
    best = columns_[i];
    best_score = score;
  }
  return best;
}

}  // namespace pbnobs::detail
