// The search for merges: two distinct look-alike states that are equal after one step. A merge on a
// single node forces a sensor there, and simulating the node's readers finds most of those. The
// others come from a solver that holds one step of both copies. The pass over single nodes also
// takes the cycles on one node, such as an input that its readers may ignore.

#include "engines/sat/local/neighbourhood.hpp"
#include "engines/sat/searches/region_search.hpp"
#include "support/ablation.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// Enough to repay the buffers and to keep many loads in flight.
constexpr std::size_t nodes_per_task = 32;

void expect_flips(const Dynamics& dynamics, std::span<const Signal> nodes) {
  std::vector<std::pair<Signal, std::size_t>> first_tries;
  first_tries.reserve(nodes.size());
  for (const Signal node : nodes) first_tries.emplace_back(node, dynamics.quiet_mode(node));
  dynamics.prefetch_readers(first_tries);
}

std::optional<Witness> merge_on(Signal node, const Dynamics& dynamics, Neighbourhood& neighbourhood,
                                const Budget& budget) {
  auto [merge, exhausted] = neighbourhood.flip(node);
  if (merge || exhausted || narrow(dynamics, {node}, Sought::merge, budget).region.empty())
    return std::move(merge);
  RegionResult found = find_merges(dynamics, {node}, 0, budget);
  if (found.obstructions.empty()) return {};
  return std::move(found.obstructions.front());
}

}  // namespace

std::vector<Witness> one_node_obstructions(const Dynamics& dynamics, const Region& nodes,
                                           const Budget& budget) {
  auto timer = dynamics.statistics.time("sat/forced nodes");
  const bool merges = dynamics.problem.merges_count() || dynamics.problem.shape == Shape::stems;
  const bool cycles = !dynamics.problem.closed_pairs_count() && is_on("one-node cycles");
  // The list is hundreds of megabytes for a million nodes. So it grows by a stretch at a time, in
  // one task, while the others search the next stretch.
  constexpr std::size_t stretch = 256 * nodes_per_task;
  std::vector<Witness> witnesses;
  witnesses.reserve(nodes.size() + nodes.size() / 8);  // the search adds more
  std::vector<std::optional<Witness>> found, earlier;
  const auto gather = [&] {
    for (auto& merge : earlier) {
      if (merge) witnesses.push_back(std::move(*merge));
    }
  };
  for (std::span<const Signal> left = nodes; !left.empty(); left = left.subspan(earlier.size())) {
    found.resize(std::min(stretch, left.size()));
    const auto search = [&](std::size_t begin, std::size_t end) {
      Neighbourhood neighbourhood(dynamics);
      for (auto i = begin; i < end; ++i) {
        budget.check();
        if (merges && (i - begin) % nodes_per_task == 0)
          expect_flips(dynamics, left.subspan(i, std::min(nodes_per_task, end - i)));
        found[i] = merges ? merge_on(left[i], dynamics, neighbourhood, budget) : std::nullopt;
        if (cycles && !found[i]) found[i] = neighbourhood.hold(left[i]);
      }
    };
    parallel_tasks(earlier.empty() ? 1 : 2, [&](std::size_t task) {
      task == 0 ? parallel_ranges(found.size(), search, nodes_per_task) : gather();
    });
    found.swap(earlier);
  }
  gather();
  timer.found(witnesses.size());
  return witnesses;
}

RegionResult find_merges(const Dynamics& dynamics, const Region& region, Effort effort,
                         const Budget& budget, std::size_t mode) {
  auto timer = dynamics.statistics.time("sat/merges");
  Miter miter = Miter::merge(dynamics, region, mode, budget);
  RegionResult found;
  for (Region left = region;;) {
    const auto result = miter.solve(left, conflict_limit(effort));
    if (result == Miter::Result::unsatisfiable && found.obstructions.empty())
      return {Decision::proved};
    if (result != Miter::Result::satisfiable) return found;
    Trace trace = miter.shrunk_trace(conflict_limit(0));
    // Only what the differences meet in a rule matters, and a witness must be sparse.
    const Region met = dynamics.upstream(dynamics.with_readers(trace.differing[0], mode), 1);
    std::erase_if(trace.on, [&](Signal node) { return !holds(met, node); });
    for (auto& branches : trace.steps[0].branch) {
      std::erase_if(branches, [&](const auto& entry) { return !holds(met, entry.first); });
    }
    const auto nodes = list_as<NodeId>(trace.differing[0]);
    found.add({.nodes = nodes,
               .on = list_as<NodeId>(trace.on),
               .differing = nodes,
               .steps = {witness_step(dynamics, trace.steps[0])}});
    timer.found(1);
    left = without(left, trace.differing[0]);
  }
}

}  // namespace pbnobs::detail
