#pragma once

#include <cmath>
#include <string>
#include <vector>

#include <pbnobs/network.hpp>

#include "model/model.hpp"
#include "support/random.hpp"

namespace testing {

/// How two networks differ, or "". Rules are compared on 256 random states, in their order.
inline std::string difference(const pbnobs::Network& first, const pbnobs::Network& second) {
  using namespace pbnobs::detail;
  const Model& a = first.model();
  const Model& b = second.model();
  if (a.names != b.names || a.output_names != b.output_names) return "names";
  if (a.subnetworks.size() != b.subnetworks.size()) return "subnetwork count";
  const auto near = [](double x, double y) {
    return std::abs(x - y) < 1e-12 && (x == 0) == (y == 0);
  };
  Random random(1);
  std::vector<std::uint64_t> state(a.size()), in_a, in_b;
  for (int round = 0; round < 4; ++round) {
    for (auto& word : state) word = random.word();
    a.graph.evaluate(state, in_a);
    b.graph.evaluate(state, in_b);
    for (std::size_t j = 0; j < a.outputs.size(); ++j) {
      if (word_of(in_a, a.outputs[j]) != word_of(in_b, b.outputs[j])) return a.output_names[j];
    }
    for (std::uint32_t s = 0; s < a.subnetworks.size(); ++s) {
      if (!near(a.subnetworks[s], b.subnetworks[s])) return "subnetwork probability";
      for (std::size_t node = 0; node < a.size(); ++node) {
        const auto x = a.rules(node, s);
        const auto y = b.rules(node, s);
        const auto same = [&](const Rule& p, const Rule& q) {
          return near(p.probability, q.probability) &&
                 word_of(in_a, p.expr) == word_of(in_b, q.expr);
        };
        if (!std::equal(x.begin(), x.end(), y.begin(), y.end(), same)) return a.names[node];
      }
    }
  }
  return "";
}

}  // namespace testing
