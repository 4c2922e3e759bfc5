#include "engines/sat/fates/wiring.hpp"

#include <utility>

namespace pbnobs::detail {

Edges reversed(const Edges& edges) {
  return sorted_into_lists<Signal>(edges.size(), [&](const auto& put) {
    for (Signal from = 0; from < edges.size(); ++from) {
      for (const Signal to : edges[from]) put(to, from);
    }
  });
}

/// Kosaraju's algorithm: the signal that a backward search finishes last reaches only its own
/// component.
Lists<Signal> strong_components(const Edges& edges) {
  const Edges backward = reversed(edges);
  NodeSet unplaced(edges.size());
  std::vector<Signal> finished;
  std::vector<std::pair<Signal, std::size_t>> path;
  for (Signal start = 0; start < edges.size(); ++start) {
    if (!unplaced.test_set(start)) path.emplace_back(start, 0);
    while (!path.empty()) {
      auto& [signal, tried] = path.back();
      if (tried == backward[signal].size()) {
        finished.push_back(signal);
        path.pop_back();
      } else if (const Signal next = backward[signal][tried++]; !unplaced.test_set(next)) {
        path.emplace_back(next, 0);
      }
    }
  }
  Lists<Signal> components;
  auto& placed = components.items;
  for (; !finished.empty(); finished.pop_back()) {
    if (!unplaced.test_set(finished.back(), false)) continue;
    placed.push_back(finished.back());
    for (std::size_t next = placed.size() - 1; next < placed.size(); ++next) {
      for (const Signal other : edges[placed[next]]) {
        if (unplaced.test_set(other, false)) placed.push_back(other);
      }
    }
    components.end_list();
  }
  return components;
}

}  // namespace pbnobs::detail
