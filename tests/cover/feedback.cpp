#include "cover/feedback.hpp"

#include <algorithm>

#include <doctest/doctest.h>

#include "support/random.hpp"
#include "support/sanitizers.hpp"

using namespace pbnobs::detail;

namespace {

/// Whether some walk that avoids `cut` is longer than there are vertices.
bool has_cycle(const Digraph& graph, const std::vector<std::uint32_t>& cut) {
  std::vector<bool> reached(graph.size(), true);
  for (std::size_t step = 0; step <= graph.size(); ++step) {
    for (const auto v : cut) reached[v] = false;
    std::vector<bool> next(graph.size());
    for (std::size_t v = 0; v < graph.size(); ++v) {
      for (const auto head : graph[v]) next[head] = next[head] || reached[v];
    }
    reached = next;
  }
  return std::count(reached.begin(), reached.end(), true) > 0;
}

}  // namespace

TEST_CASE("a feedback vertex set cuts every cycle, and needs each of its vertices") {
  const Budget budget;
  int impossible = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(500); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Digraph graph(1 + random.below(30));
    std::vector<bool> allowed;
    std::vector<std::uint32_t> every;
    for (std::uint32_t v = 0; v < graph.size(); ++v) {
      for (auto edges = random.below(5); edges > 0; --edges)
        graph[v].push_back(static_cast<std::uint32_t>(random.below(graph.size())));
      allowed.push_back(seed % 2 == 0 || random.below(4) > 0);
      if (allowed.back()) every.push_back(v);
    }
    const auto cut = feedback_vertex_set(graph, allowed, budget);
    CHECK(cut.has_value() != has_cycle(graph, every));
    impossible += cut ? 0 : 1;
    if (!cut) continue;
    CHECK(std::includes(every.begin(), every.end(), cut->begin(), cut->end()));
    CHECK_FALSE(has_cycle(graph, *cut));
    for (const auto v : *cut) {
      auto fewer = *cut;
      std::erase(fewer, v);
      CHECK(has_cycle(graph, fewer));
    }
  }
  if (testing::all_seeds) CHECK(impossible > 20);
}
