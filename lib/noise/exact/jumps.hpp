#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "noise/exact/rule_step.hpp"

// The rules of a network in which each subnetwork gives a state one successor.
//
// Adding each state's probability to its successor's would write all over memory, and threads would
// collide. So a step has two stages, as in the "propagation blocking" of graph algorithms. First each
// tile sums its states by successor, within the cache, and posts each sum as a *parcel*. Then each
// tile collects the parcels that are addressed to it, which lie side by side. Most networks merge
// states, so that there are far fewer parcels than states, and a state's entry takes just two bytes.

namespace pbnobs::detail {

class Jumps {
 public:
  Jumps(const Process& process, const Tiling& tiling, const Budget& budget);

  /// The size of the array of parcels that a step needs.
  [[nodiscard]] std::size_t parcels() const { return parcels_; }

  template <class Number>
  void forward(const RuleStep<Number>& step, Number* parcels) const {
    step.workers.each(tiling_.count, [&](std::size_t tile, Number* sums) {
      const Number* const from = step.from + tile * tiling_.size;
      each_route(step, [&](const Route& route, Number weight) {
        const std::uint16_t* const groups = route.groups.data() + tile * tiling_.size;
        const std::size_t first = route.sent[tile], count = route.sent[tile + 1] - first;
        std::fill_n(sums, count, Number(0));
        for (std::size_t i = 0; i < tiling_.size; ++i) sums[groups[i]] += from[i];
        for (std::size_t g = 0; g < count; ++g)
          parcels[route.first + route.places[first + g]] = weight * sums[g];
      });
    });
    step.workers.each(tiling_.count, [&](std::size_t tile, Number*) {
      Number* const to = step.to + tile * tiling_.size;
      if (!step.adds) std::fill_n(to, tiling_.size, Number(0));
      each_route(step, [&](const Route& route, Number) {
        for (std::size_t p = route.received[tile]; p < route.received[tile + 1]; ++p)
          to[route.addresses[p]] += parcels[route.first + p];
      });
    });
  }

  /// The same stages in reverse.
  template <class Number>
  void backward(const RuleStep<Number>& step, Number* parcels) const {
    step.workers.each(tiling_.count, [&](std::size_t tile, Number*) {
      const Number* const from = step.from + tile * tiling_.size;
      each_route(step, [&](const Route& route, Number weight) {
        for (std::size_t p = route.received[tile]; p < route.received[tile + 1]; ++p)
          parcels[route.first + p] = weight * from[route.addresses[p]];
      });
    });
    step.workers.each(tiling_.count, [&](std::size_t tile, Number* shares) {
      Number* const to = step.to + tile * tiling_.size;
      if (!step.adds) std::fill_n(to, tiling_.size, Number(0));
      each_route(step, [&](const Route& route, Number) {
        const std::uint16_t* const groups = route.groups.data() + tile * tiling_.size;
        const std::size_t first = route.sent[tile], count = route.sent[tile + 1] - first;
        for (std::size_t g = 0; g < count; ++g)
          shares[g] = parcels[route.first + route.places[first + g]];
        for (std::size_t i = 0; i < tiling_.size; ++i) to[i] += shares[groups[i]];
      });
    });
  }

 private:
  /// The tables of one subnetwork. A *group* is the states of a tile that have the same successor.
  struct Route {
    std::uint32_t subnetwork = 0;
    /// Where its parcels start among those of all routes.
    std::size_t first = 0;
    /// Each state's group, numbered within its tile.
    LargeArray<std::uint16_t> groups{};
    /// The place of each group's parcel, and where each tile's groups start in that list.
    std::vector<std::uint32_t> places{}, sent{};
    /// Each parcel's state within its tile, and where each tile's parcels start.
    std::vector<std::uint16_t> addresses{};
    std::vector<std::uint32_t> received{};
  };

  [[nodiscard]] Route plan(const Process& process, std::uint32_t subnetwork,
                           const Budget& budget) const;

  template <class Number, class Use>
  void each_route(const RuleStep<Number>& step, const Use& use) const {
    for (const Route& route : routes_) {
      if (const double weight = step.odds.subnetworks[route.subnetwork]; weight > 0)
        use(route, Number(weight) * step.factor);
    }
  }

  const Tiling& tiling_;
  std::vector<Route> routes_;
  std::size_t parcels_ = 0;
};

}  // namespace pbnobs::detail
