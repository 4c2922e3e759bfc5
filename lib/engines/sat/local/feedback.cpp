#include "cover/feedback.hpp"

#include "engines/sat/local/regions.hpp"

namespace pbnobs::detail {
namespace {

std::optional<Region> cut_loops(const Dynamics& dynamics, const Region& nodes,
                                const Budget& budget) {
  Digraph graph(nodes.size());
  std::vector<bool> allowed;
  for (std::uint32_t i = 0; i < nodes.size(); ++i) {
    allowed.push_back(dynamics.problem.allowed[nodes[i]]);
    for (const Signal reader : dynamics.readers(nodes[i])) {
      const std::size_t place = place_in(nodes, reader);
      if (place < nodes.size()) graph[i].push_back(static_cast<std::uint32_t>(place));
    }
    // Such a node can differ for ever on its own, like one that reads itself.
    if (holds(dynamics.unsynchronised(), nodes[i])) graph[i].push_back(i);
  }
  auto cut = feedback_vertex_set(graph, allowed, budget);
  if (!cut) return {};
  for (auto& place : *cut) place = nodes[place];
  return cut;
}

}  // namespace

std::optional<Region> cut_feedback(const Dynamics& dynamics, const Region& region,
                                   const Region& wanted, const Budget& budget) {
  const auto timer = dynamics.statistics.time("sat/feedback sets");
  const NodeSet& allowed = dynamics.problem.allowed;
  // A few targets are often cut off sooner at the first nodes upstream that may be read.
  const Region near =
      cone_within(dynamics, region, wanted, [&](Signal node) { return !allowed[node]; });
  const Region frontier = those_in(near, allowed);
  if (!cut_loops(dynamics, without(near, frontier), budget)) return {};
  const auto loops = cut_loops(
      dynamics, cone_within(dynamics, region, wanted, [](Signal) { return true; }), budget);
  return loops && loops->size() < frontier.size() ? loops : frontier;
}

}  // namespace pbnobs::detail
