#include <set>
#include <tuple>

#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

using namespace pbnobs;

TEST_CASE("the regulations are what flipping one node does, in some state and subnetwork") {
  constexpr std::uint32_t nodes = 5;
  for (std::uint64_t seed = 1; seed <= 30; ++seed) {
    const Network network =
        random_network({.nodes = nodes, .in_degree = 3, .subnetworks = 2, .seed = seed});
    std::set<std::tuple<NodeId, NodeId, bool>> expected;
    for (std::uint32_t row = 0; row < 2U << nodes; ++row) {
      const State low{NodeSet(nodes, row)};
      const Switching switching{.subnetwork = row >> nodes};
      for (std::uint32_t from = 0; from < nodes; ++from) {
        const State high{NodeSet(low.values).set(from)};
        const State before = network.next(low, switching);
        const State after = network.next(high, switching);
        for (std::uint32_t to = 0; to < nodes; ++to) {
          if (before.values[to] != after.values[to])
            expected.emplace(NodeId{from}, NodeId{to}, after.values[to]);
        }
      }
    }
    decltype(expected) found;
    for (const auto& [regulator, target, activates, inhibits] : regulations(network)) {
      if (activates) found.emplace(regulator, target, true);
      if (inhibits) found.emplace(regulator, target, false);
    }
    CHECK(found == expected);
  }
}
