#pragma once

#include <vector>

#include <pbnobs/network.hpp>

namespace testing {

/// Every state of a small network with levels.
inline std::vector<pbnobs::State> all_level_states(const pbnobs::Network& network) {
  std::vector<pbnobs::State> states(1);
  for (std::uint32_t node = 0; node < network.node_count(); ++node) {
    std::vector<pbnobs::State> longer;
    for (const pbnobs::State& state : states) {
      for (pbnobs::Level level = 0; level <= network.top_level(pbnobs::NodeId{node}); ++level)
        longer.emplace_back(state).levels.push_back(level);
    }
    states = std::move(longer);
  }
  return states;
}

/// Every switching value of a network from `random_network`.
inline std::vector<pbnobs::Switching> all_choices(const pbnobs::Network& network,
                                                  std::uint32_t rules_per_node) {
  std::vector<pbnobs::Switching> all;
  for (std::uint32_t s = 0; s < network.subnetwork_count(); ++s) all.push_back({s});
  for (std::uint32_t node = 0; node < network.node_count(); ++node) {
    const std::size_t before = all.size();
    for (std::uint32_t rule = 1; rule < rules_per_node; ++rule) {
      for (std::size_t i = 0; i < before; ++i)
        all.emplace_back(pbnobs::Switching(all[i])).rules[pbnobs::NodeId{node}] = rule;
    }
  }
  return all;
}

}  // namespace testing
