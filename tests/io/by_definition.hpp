#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "io/reading.hpp"

namespace testing {

/// The level of each node, in the network's order.
using NodeLevels = std::vector<pbnobs::Level>;

inline std::vector<NodeLevels> every_state_of(const pbnobs::Network& network) {
  std::vector<NodeLevels> states(1);
  for (const std::string& name : network.node_names()) {
    std::vector<NodeLevels> longer;
    for (const NodeLevels& start : states) {
      for (pbnobs::Level level = 0; level <= network.top_level(network.node(name)); ++level) {
        longer.push_back(start);
        longer.back().push_back(level);
      }
    }
    states = std::move(longer);
  }
  return states;
}

/// In every state, the node moves one level towards what `target` gives.
inline void check_moves_to(const pbnobs::Network& network, const std::string& name,
                           const std::function<pbnobs::Level(const NodeLevels&)>& target,
                           const pbnobs::Switching& switching = {}) {
  const pbnobs::NodeId node = network.node(name);
  NodeLevels wanted, found;
  for (const NodeLevels& x : every_state_of(network)) {
    const pbnobs::Level now = x[index(node)];
    wanted.push_back(std::clamp(target(x), std::max(now, 1U) - 1, now + 1));
    found.push_back(network.next({.levels = x}, switching).level(node));
  }
  INFO(name);
  CHECK(found == wanted);
}

inline std::vector<std::string> inputs_of(const pbnobs::Network& network) {
  return network.names(network.inputs());
}

/// The network that `levels_model` spells.
inline void check_is_levels_model(const pbnobs::Network& network) {
  REQUIRE(network.node_names() == std::vector<std::string>{"a", "b", "u"});
  CHECK(every_state_of(network).back() == NodeLevels{2, 1, 3});
  CHECK(inputs_of(network) == std::vector<std::string>{"u"});
  check_moves_to(network, "a", [](const NodeLevels& x) {
    return NodeLevels{0, 1, 1, x[1] == 0 ? 2U : 0U}[x[2]];
  });
  check_moves_to(network, "b", [](const NodeLevels& x) { return x[0] / 2; });
  check_moves_to(network, "u", [](const NodeLevels& x) { return x[2]; });
}

}  // namespace testing
