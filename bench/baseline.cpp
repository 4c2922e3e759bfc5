#include "baseline.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include <pbnobs/algebra.hpp>

#include "support/budget.hpp"

namespace bench {
namespace {

using pbnobs::detail::Budget;

/// States are in δ order, so bit 0 of a state or of a node set is the last node.
class PairSearch {
 public:
  PairSearch(const pbnobs::AlgebraicForm& form, std::uint32_t sensors, const Budget& budget)
      : form_(form), budget_(budget) {
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> numbers;
    for (std::uint32_t x = 0; x < form.L[0].columns(); ++x) {
      const auto reading = std::pair(x & sensors, form.H.columns() == 0 ? 0 : form.H[x]);
      const auto [entry, added] =
          numbers.try_emplace(reading, static_cast<std::uint32_t>(classes_.size()));
      if (added) classes_.emplace_back();
      places_.push_back(
          {entry->second, static_cast<std::uint32_t>(classes_[entry->second].size())});
      classes_[entry->second].push_back(x);
    }
    std::size_t pairs = 0;
    for (const auto& states : classes_) {
      first_pair_.push_back(pairs);
      pairs += states.size() * (states.size() - 1) / 2;
    }
    marks_.resize(pairs / 32 + 1);
  }

  /// The nodes of an obstruction, or 0.
  std::uint32_t obstruction() {
    for (const auto& states : classes_) {
      for (std::size_t i = 0; i < states.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
          if (const auto nodes = search_from(states[i], states[j]); nodes != 0) return nodes;
        }
      }
    }
    return 0;
  }

 private:
  static constexpr std::uint64_t entered = 1, finished = 2;
  struct Place {
    std::uint32_t reading, rank;
  };
  struct Frame {
    std::uint32_t a, b;
    std::size_t pair;
    std::size_t subnetwork = 0;
  };

  [[nodiscard]] std::size_t pair_of(std::uint32_t a, std::uint32_t b) const {
    const auto [low, high] = std::minmax(places_[a].rank, places_[b].rank);
    return first_pair_[places_[a].reading] + std::size_t{high} * (high - 1) / 2 + low;
  }
  [[nodiscard]] std::uint64_t marks(std::size_t pair) const {
    return marks_[pair / 32] >> pair % 32 * 2 & 3U;
  }
  void mark(std::size_t pair, std::uint64_t bit) { marks_[pair / 32] |= bit << pair % 32 * 2; }

  std::uint32_t search_from(std::uint32_t first, std::uint32_t second) {
    const std::size_t start = pair_of(first, second);
    if (marks(start) != 0) return 0;
    mark(start, entered);
    for (stack_.push_back({first, second, start}); !stack_.empty();) {
      Frame& top = stack_.back();
      if (top.subnetwork == form_.L.size()) {
        mark(top.pair, finished);
        stack_.pop_back();
        continue;
      }
      const auto& next = form_.L[top.subnetwork++];
      const std::uint32_t a = next[top.a];
      const std::uint32_t b = next[top.b];
      if (a == b) return top.a ^ top.b;
      if (places_[a].reading != places_[b].reading) continue;
      const std::size_t pair = pair_of(a, b);
      if (marks(pair) == entered) return nodes_of_cycle(pair);
      if (marks(pair) != 0) continue;
      budget_.check();
      mark(pair, entered);
      stack_.push_back({a, b, pair});
    }
    return 0;
  }

  [[nodiscard]] std::uint32_t nodes_of_cycle(std::size_t pair) const {
    std::uint32_t nodes = 0;
    for (auto frame = stack_.rbegin();; ++frame) {
      nodes |= frame->a ^ frame->b;
      if (frame->pair == pair) return nodes;
    }
  }

  const pbnobs::AlgebraicForm& form_;
  const Budget& budget_;
  std::vector<std::vector<std::uint32_t>> classes_;
  std::vector<Place> places_;
  std::vector<std::size_t> first_pair_;
  std::vector<std::uint64_t> marks_;  // two bits for each look-alike pair
  std::vector<Frame> stack_;
};

}  // namespace

std::optional<std::vector<pbnobs::NodeSet>> baseline_minimum_sets(const pbnobs::Network& network,
                                                                  double seconds) try {
  const Budget budget({.time = std::chrono::duration<double>(seconds)});
  const auto form = pbnobs::algebraic_form(network);
  const std::size_t n = network.node_count();
  std::vector<std::uint32_t> obstructions;
  std::vector<pbnobs::NodeSet> sets;
  for (int size = 0; sets.empty(); ++size) {
    for (std::uint32_t sensors = 0; sensors >> n == 0; ++sensors) {
      const auto missed = [&](std::uint32_t nodes) { return (nodes & sensors) == 0; };
      if (std::popcount(sensors) != size) continue;
      if (std::any_of(obstructions.begin(), obstructions.end(), missed)) continue;
      if (const auto nodes = PairSearch(form, sensors, budget).obstruction(); nodes != 0) {
        obstructions.push_back(nodes);
        continue;
      }
      auto& set = sets.emplace_back(n);
      for (std::size_t node = 0; node < n; ++node)
        set[node] = (sensors >> (n - 1 - node) & 1U) != 0;
    }
  }
  return sets;
} catch (const pbnobs::detail::Interrupted&) {
  return {};
}

}  // namespace bench
