#include "cover/relaxation.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <numeric>

#include "support/sets.hpp"

namespace pbnobs::detail {

Relaxation::Relaxation(const CoverMatrix& matrix, const Submatrix& part,
                       std::vector<double>& prices)
    : matrix_(matrix),
      shared_prices_(prices),
      rows_(members(part.rows)),
      columns_(members(part.columns)),
      rows_of_(columns_.size()) {
  const CoverProblem& problem = matrix.problem();
  std::vector<std::uint32_t> position(part.columns.size());
  for (std::uint32_t i = 0; i < columns_.size(); ++i) {
    position[columns_[i]] = i;
    costs_.push_back(static_cast<double>(problem.costs[columns_[i]]));
  }
  double magnitude = std::accumulate(costs_.begin(), costs_.end(), 0.0);
  for (std::uint32_t r = 0; r < rows_.size(); ++r) {
    double ceiling = std::numeric_limits<double>::max();
    double width = 1;
    for (const auto column : problem.sets[rows_[r]]) {
      if (!part.columns[column]) continue;
      rows_of_[position[column]].push_back(r);
      ceiling = std::min(ceiling, costs_[position[column]]);
      ++width;
    }
    ceilings_.push_back(ceiling);
    prices_.push_back(std::min(ceiling, prices[rows_[r]]));
    magnitude += ceiling * width;
  }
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
  constexpr double momentum = 0.7;  // damps the zigzag
  // The pace is halved after each such part of the steps that gains nothing, until it is too slow.
  constexpr int parts = 16;
  constexpr double least_pace = 1e-3;
  std::vector<double> prices = prices_;
  std::vector<double> reduced = reduced_;
  std::vector<double> gradient(rows_.size());
  std::vector<double> direction(rows_.size());
  const double target = static_cast<double>(limit) + 1;
  double value = value_;
  double pace = 1;
  for (int step = 0, stale = 0; step < steps && bound() <= limit && pace > least_pace; ++step) {
    std::fill(gradient.begin(), gradient.end(), 1.0);
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (reduced[i] >= 0) continue;
      for (const auto r : rows_of_[i]) --gradient[r];
    }
    double norm = 0;
    for (std::size_t r = 0; r < rows_.size(); ++r) {
      direction[r] = gradient[r] + momentum * direction[r];
      if (prices[r] == 0) direction[r] = std::max(0.0, direction[r]);
      norm += direction[r] * direction[r];
    }
    if (norm < 1e-9) break;
    const double length = pace * (target - value) / norm;
    for (std::size_t r = 0; r < rows_.size(); ++r) {
      prices[r] = std::clamp(prices[r] + length * direction[r], 0.0, ceilings_[r]);
    }
    value = evaluate(prices, reduced);
    if (value > value_) {
      value_ = value;
      prices_ = prices;
      reduced_ = reduced;
      stale = 0;
    } else if (++stale > steps / parts) {
      pace /= 2;
      stale = 0;
    }
  }
  for (std::size_t r = 0; r < rows_.size(); ++r) shared_prices_[rows_[r]] = prices_[r];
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
  for (const auto& rows : rows_of_) {
    for (const auto r : rows) ++times_hit[r];
  }
  Choice choice;
  for (const auto i : order) {
    const auto& rows = rows_of_[i];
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

std::uint32_t Relaxation::branching_column() const {
  const auto score = [&](std::size_t i) {
    const double paid = std::clamp(1 - reduced_[i] / costs_[i], 0.01, 1.0);
    return paid * paid * static_cast<double>(rows_of_[i].size());
  };
  std::size_t best = 0;
  for (std::size_t i = 1; i < columns_.size(); ++i) {
    if (score(i) > score(best)) best = i;
  }
  return columns_[best];
}

}  // namespace pbnobs::detail
