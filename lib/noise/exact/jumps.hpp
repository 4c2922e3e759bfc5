#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <vector>

#include "noise/exact/rule_step.hpp"

// The rules of a network in which each subnetwork gives a state one successor.
//
// Adding each state's probability to its successor's would write all over memory, and threads would
// collide. So a step has two stages, as in the "propagation blocking" of graph algorithms. First
// each tile sums its states by successor, within the cache, and posts each sum as a *parcel*. Then
// each tile collects the parcels that are addressed to it, which lie side by side. Most networks
// merge states, so that there are far fewer parcels than states, and a state's entry takes just two
// bytes.

namespace pbnobs::detail {

class Jumps {
 public:
  /// A step needs scratch space for this many tiles.
  static constexpr std::size_t most_legs = 4;

  Jumps(const Process& process, const Tiling& tiling, const Budget& budget);

  /// The size of the array of parcels that a step needs.
  [[nodiscard]] std::size_t parcels() const { return parcels_; }

  template <class Number>
  void forward(const RuleStep<Number>& step, Number* parcels) const {
    step.workers.each(tiling_.count, [&](std::size_t tile, Number* scratch) {
      const Number* const from = step.from + tile * tiling_.size;
      each_bundle(step, tile, scratch, [&](const auto bundle) {
        for (const auto& leg : bundle) std::fill_n(leg.sums, leg.count, Number(0));
        for (std::size_t i = 0, size = tiling_.size; i < size; ++i) {
          const Number value = from[i];
          std::apply([&](const auto&... leg) { ((leg.sums[leg.groups[i]] += value), ...); },
                     bundle);
        }
        for (const auto& leg : bundle) {
          for (std::size_t g = 0; g < leg.count; ++g)
            parcels[leg.first + leg.places[g]] = leg.weight * leg.sums[g];
        }
      });
    });
    step.workers.each(tiling_.count, [&](std::size_t tile, Number*) {
      Number* const to = step.to + tile * tiling_.size;
      if (!step.adds) std::fill_n(to, tiling_.size, Number(0));
      each_route(step, [&](const Route& route) {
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
      each_route(step, [&](const Route& route) {
        for (std::size_t p = route.received[tile]; p < route.received[tile + 1]; ++p)
          parcels[route.first + p] = from[route.addresses[p]];
      });
    });
    step.workers.each(tiling_.count, [&](std::size_t tile, Number* scratch) {
      Number* const to = step.to + tile * tiling_.size;
      if (!step.adds) std::fill_n(to, tiling_.size, Number(0));
      each_bundle(step, tile, scratch, [&](const auto bundle) {
        for (const auto& leg : bundle) {
          for (std::size_t g = 0; g < leg.count; ++g)
            leg.sums[g] = leg.weight * parcels[leg.first + leg.places[g]];
        }
        for (std::size_t i = 0, size = tiling_.size; i < size; ++i)
          to[i] += std::apply([&](const auto&... leg) { return (leg.sums[leg.groups[i]] + ...); },
                              bundle);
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
      if (step.odds.subnetworks[route.subnetwork] > 0) use(route);
    }
  }

  /// One tile's part of a route, with a place for the sum of each of its groups.
  template <class Number>
  struct Leg {
    const std::uint16_t* groups;
    const std::uint32_t* places;
    std::size_t first, count;
    Number* sums;
    Number weight;
  };

  /// Calls `use` with arrays of legs. Neighbouring states often add to the same sum, and each must
  /// then wait for the last. With several routes in one loop, those waits overlap.
  template <class Number, class Use>
  void each_bundle(const RuleStep<Number>& step, std::size_t tile, Number* scratch,
                   const Use& use) const {
    std::array<Leg<Number>, most_legs> legs{};
    std::size_t count = 0;
    each_route(step, [&](const Route& route) {
      legs[count] = {route.groups.data() + tile * tiling_.size,
                     route.places.data() + route.sent[tile],
                     route.first,
                     route.sent[tile + 1] - route.sent[tile],
                     count == 0 ? scratch : legs[count - 1].sums + legs[count - 1].count,
                     Number(step.odds.subnetworks[route.subnetwork]) * step.factor};
      if (++count < most_legs) return;
      use(legs);
      count = 0;
    });
    if (count >= 2) use(std::array{legs[0], legs[1]});
    if (count % 2 == 1) use(std::array{legs[count - 1]});
  }

  const Tiling& tiling_;
  std::vector<Route> routes_;
  std::size_t parcels_ = 0;
};

}  // namespace pbnobs::detail
