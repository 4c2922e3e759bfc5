#pragma once

#include <cmath>
#include <string>
#include <vector>

#include <pbnobs/network.hpp>

#include "model/model.hpp"
#include "support/random.hpp"

namespace testing {

/// Where the rule gives each level or more, in 64 states whose gates have these values.
inline std::vector<std::uint64_t> levels_given(const pbnobs::detail::Model& model, std::size_t node,
                                               const pbnobs::detail::Rule& rule,
                                               const std::vector<std::uint64_t>& gates) {
  std::vector<std::uint64_t> at_least{0};
  for (pbnobs::Level level = model.top(node); level > 0; --level)
    at_least.push_back(at_least.back() | word_of(gates, model.condition(rule, level)));
  return at_least;
}

/// How two networks differ, or "". Rules are compared on 256 random states, in their order.
inline std::string difference(const pbnobs::Network& first, const pbnobs::Network& second) {
  using namespace pbnobs::detail;
  const Model& a = first.model();
  const Model& b = second.model();
  if (a.names != b.names || a.output_names != b.output_names) return "names";
  if (a.tops != b.tops) return "top levels";
  if (a.subnetworks.size() != b.subnetworks.size()) return "subnetwork count";
  const auto near = [](double x, double y) {
    return std::abs(x - y) < 1e-12 && (x == 0) == (y == 0);
  };
  Random random(1);
  std::vector<std::uint64_t> in_a, in_b;
  // For each node and level from 1 up, the states in which it is at least that.
  std::vector<std::vector<std::uint64_t>> state(a.size());
  const auto word = [&](std::uint32_t variable) {
    const auto [node, level] = Threshold::of(variable);
    return state[node][level - 1];
  };
  for (int round = 0; round < 4; ++round) {
    for (std::size_t node = 0; node < a.size(); ++node) {
      state[node].assign(a.top(node), a.top(node) == 1 ? random.word() : 0);
      for (unsigned bit = 0; a.top(node) > 1 && bit < 64; ++bit) {
        for (auto level = random.below(a.top(node) + 1); level > 0; --level)
          state[node][level - 1] |= std::uint64_t{1} << bit;
      }
    }
    a.graph.evaluate_with(word, in_a);
    b.graph.evaluate_with(word, in_b);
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
                 levels_given(a, node, p, in_a) == levels_given(b, node, q, in_b);
        };
        if (!std::equal(x.begin(), x.end(), y.begin(), y.end(), same)) return a.names[node];
      }
    }
  }
  return "";
}

}  // namespace testing
