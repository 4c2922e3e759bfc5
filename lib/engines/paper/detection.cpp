// The probability that the readings have told a pair apart by step t. It steps the Markov chain of
// the look-alike pairs backward in time, which gives that probability for all pairs at once.

#include <algorithm>
#include <numeric>

#include <pbnobs/error.hpp>
#include <pbnobs/solve.hpp>

#include "algebra/tables.hpp"
#include "problem/encoding.hpp"
#include "problem/problem.hpp"
#include "support/paced.hpp"
#include "support/parallel.hpp"

namespace pbnobs {
namespace {

using detail::Budget;
using detail::filled_within;

/// The part of Q between look-alike pairs. States are renumbered so that those with one reading
/// are neighbours; state y then makes a row of pairs with the states from `first_[y]` up to y.
class LookAlikeChain {
 public:
  LookAlikeChain(detail::StateTables tables, const NodeSet& read, const Budget& budget)
      : budget_(budget), next_(std::move(tables.next)) {
    const auto readings = tables.readings(read, budget);
    const std::size_t states = readings.size();
    budget.require(28 * static_cast<double>(states), "the index of the look-alike pairs");
    const auto each_state = [&](const auto& step) {
      for (std::size_t x = 0; x < states; ++x) {
        budget.check();
        step(x);
      }
    };
    auto starts = filled_within<std::uint32_t>(states + 1, budget);
    each_state([&](auto x) { ++starts[readings[x]]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    auto number = filled_within<std::uint32_t>(states, budget);
    each_state([&](auto x) { number[x] = --starts[readings[x]]; });
    first_ = filled_within<std::uint32_t>(states, budget);
    each_state([&](auto x) { first_[number[x]] = starts[readings[x]]; });
    for (auto& next : next_) {
      auto renumbered = filled_within<std::uint32_t>(states, budget);
      each_state([&](auto x) { renumbered[number[x]] = number[next[x]]; });
      next = std::move(renumbered);
    }
    rows_ = filled_within<std::size_t>(states + 1, budget);
    for (std::size_t y = 0; y < states; ++y) rows_[y + 1] = rows_[y] + y - first_[y];
    for (const auto& value : tables.switchings) weights_.push_back(value.probability);
  }

  [[nodiscard]] std::size_t size() const { return rows_.back(); }

  /// One step back in time, for the chance that a pair is still confused. `merged` is that chance
  /// for equal states.
  void step(const std::vector<double>& later, double merged, std::vector<double>& earlier) const {
    // Dividing by the sum, added in the same order, keeps a chance of 1 exact.
    const double total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
    detail::parallel_for(first_.size(), [&](std::size_t y) {
      for (std::size_t x = first_[y]; x < y; ++x) {
        budget_.check();
        double sum = 0;
        for (std::size_t v = 0; v < next_.size(); ++v) {
          const auto [a, b] = std::minmax(next_[v][x], next_[v][y]);
          if (a >= first_[b]) sum += weights_[v] * (a == b ? merged : later[pair(a, b)]);
        }
        earlier[pair(x, y)] = sum / total;
      }
    });
  }

 private:
  [[nodiscard]] std::size_t pair(std::size_t x, std::size_t y) const {
    return rows_[y] + x - first_[y];
  }

  const Budget& budget_;
  std::vector<std::vector<std::uint32_t>> next_;
  std::vector<double> weights_;
  std::vector<std::uint32_t> first_;
  std::vector<std::size_t> rows_;
};

}  // namespace

std::vector<double> detection_probabilities(const Network& network, const NodeSet& sensors,
                                            std::size_t steps, const Question& question,
                                            const Limits& limits) {
  const detail::Problem problem(network, question);
  if (problem.variants > 0)
    throw Error("detection probabilities together with variants are not supported");
  for (const auto& [trait, words] : problem.traits) {
    using enum detail::Trait;
    if (trait == almost_surely || trait == possibly || trait == harmless_merges ||
        (trait == free_inputs && problem.inputs.none()))
      continue;
    throw Error("detection probabilities together with " + words + " are not supported");
  }
  const NodeSet read =
      detail::sized(sensors, network.model(), "the set of sensors") | problem.given;
  if (network.has_levels()) {
    const detail::Encoding bits(network, question, detail::Encoding::Choices::tied);
    return detection_probabilities(bits.network(), bits.bits_of(read), steps, bits.question(),
                                   limits);
  }
  const double merged = problem.traits.contains(detail::Trait::harmless_merges) ? 0 : 1;
  return detail::within(limits, [&](const Budget& budget) {
    budget.require(8 * static_cast<double>(steps), "the list of probabilities");
    const LookAlikeChain chain(detail::tabulate(problem.network.model(), budget), read, budget);
    budget.require(16 * static_cast<double>(chain.size()),
                   "the table of " + std::to_string(chain.size()) + " look-alike pairs");
    auto confused = filled_within<double>(chain.size(), budget, 1);
    auto before = filled_within<double>(chain.size(), budget);
    std::vector<double> result{confused.empty() ? 1.0 : 0.0};
    while (result.size() <= steps && confused != before) {
      chain.step(confused, merged, before);
      confused.swap(before);
      result.push_back(1 - *std::max_element(confused.begin(), confused.end()));
    }
    result.resize(steps + 1, result.back());
    return result;
  });
}

}  // namespace pbnobs
