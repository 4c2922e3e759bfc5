#pragma once

#include <cstddef>
#include <cstdint>

#include <pbnobs/network.hpp>

namespace pbnobs {

struct RandomOptions {
  std::size_t nodes = 10;
  /// The regulators of each rule and output, at most 16. Its truth table is drawn uniformly.
  std::size_t in_degree = 2;
  /// Equally likely, and each wired afresh.
  std::size_t subnetworks = 1;
  /// Equally likely rules for each node, chosen independently of other nodes.
  std::size_t rules_per_node = 1;
  std::size_t outputs = 0;
  /// Every switching value permutes the states: node i becomes x[p(i)] XOR a random function of
  /// the nodes before p(i), for one random order p.
  bool invertible = false;
  std::uint64_t seed = 1;
  /// Above 1, each node gets a top level from 1 to this, and the first node gets this one. A rule
  /// compares each regulator with one threshold, and gives a random level for each outcome.
  Level top_level = 1;
};

/// A random network on x1..xn. The same options give the same network on every platform.
[[nodiscard]] Network random_network(const RandomOptions& options = {});

}  // namespace pbnobs
