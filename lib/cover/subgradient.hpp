#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <vector>

#include "support/lists.hpp"

namespace pbnobs::detail {

/// Subgradient steps on the prices of a `Relaxation`. An exact cover spends most of its time here,
/// so the numbers are floats, and the loops have no branches and fill vector registers. Rounding
/// can only make the prices less good: the caller works out their bound again, in doubles.
class Subgradient {
 public:
  Subgradient(const Lists<std::uint32_t>& rows_of, const std::vector<double>& costs,
              const std::vector<double>& ceilings, const std::vector<double>& prices)
      : rows_of_(rows_of),
        costs_(padded(costs)),
        ceilings_(padded(ceilings)),
        prices_(padded(prices)),
        gradient_(prices_.size()),
        direction_(prices_.size()),
        is_bought_(costs.size()) {
    std::fill_n(gradient_.begin(), prices.size(), 1.0F);
    // A short chunk is filled up with a row past the end, whose price stays 0.
    const auto no_row = static_cast<std::uint32_t>(prices.size());
    chunks_.reserve(costs.size() + rows_of.items.size() / 4);
    for (std::uint32_t column = 0; column < costs.size(); ++column) {
      const auto rows = rows_of[column];
      const auto row = [&](std::size_t i) { return i < rows.size() ? rows[i] : no_row; };
      for (std::size_t i = 0; i < rows.size(); i += 4)
        chunks_.push_back({column, {rows[i], row(i + 1), row(i + 2), row(i + 3)}});
    }
    evaluate();
  }

  [[nodiscard]] float value() const { return value_; }
  /// One for each row, and then some zeros.
  [[nodiscard]] const std::vector<float>& prices() const { return prices_; }

  /// Moves the prices as far as would raise the value by `gain`, if it rose evenly. It counts in
  /// `bought` the columns that were worth buying. False if there is no direction left to move in.
  bool step(float gain, std::vector<int>& bought) {
    constexpr float momentum = 0.9F;  // damps the zigzag
    // A row's gradient is 1, less the bought columns that hit it. Few of those change in a step.
    for (std::size_t column = 0; column < is_bought_.size(); ++column) {
      const int now = reduced_[column] < 0 ? 1 : 0;
      bought[column] += now;
      if (now == is_bought_[column]) continue;
      const auto change = static_cast<float>(is_bought_[column] - now);
      is_bought_[column] = now;
      for (const auto r : rows_of_[column]) gradient_[r] += change;
    }
    for (std::size_t r = 0; r < prices_.size(); ++r) {
      const float wanted = gradient_[r] + momentum * direction_[r];
      const float least = prices_[r] == 0 ? 0 : wanted;
      direction_[r] = wanted > least ? wanted : least;
    }
    const float norm = sum(direction_, [](float x) { return x * x; });
    if (norm < 1e-9F) return false;
    const float length = gain / norm;
    for (std::size_t r = 0; r < prices_.size(); ++r) {
      const float moved = prices_[r] + length * direction_[r];
      const float capped = moved < ceilings_[r] ? moved : ceilings_[r];
      prices_[r] = capped > 0 ? capped : 0;
    }
    evaluate();
    return true;
  }

 private:
  static constexpr std::size_t lanes = 8;

  /// Four of a column's rows.
  struct Chunk {
    std::uint32_t column;
    std::array<std::uint32_t, 4> rows;
  };

  /// With at least one zero at the end, up to a whole number of lanes.
  static std::vector<float> padded(const std::vector<double>& numbers) {
    std::vector<float> floats((numbers.size() / lanes + 1) * lanes);
    std::ranges::transform(numbers, floats.begin(), [](double x) { return static_cast<float>(x); });
    return floats;
  }

  template <class Term>
  static float sum(const std::vector<float>& numbers, const Term& term) {
    std::array<float, lanes> sums{};
    for (std::size_t i = 0; i < numbers.size(); i += lanes) {
      for (std::size_t lane = 0; lane < lanes; ++lane) sums[lane] += term(numbers[i + lane]);
    }
    return std::accumulate(sums.begin(), sums.end(), 0.0F);
  }

  void evaluate() {
    reduced_ = costs_;
    for (const auto& [column, rows] : chunks_)
      reduced_[column] -=
          (prices_[rows[0]] + prices_[rows[1]]) + (prices_[rows[2]] + prices_[rows[3]]);
    value_ = sum(prices_, [](float x) { return x; }) +
             sum(reduced_, [](float x) { return x < 0 ? x : 0; });
  }

  const Lists<std::uint32_t>& rows_of_;
  std::vector<Chunk> chunks_;
  std::vector<float> costs_, ceilings_, prices_, gradient_, direction_, reduced_;
  std::vector<int> is_bought_;
  float value_ = 0;
};

}  // namespace pbnobs::detail
