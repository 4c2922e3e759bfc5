#include "engines/paper/cuts.hpp"

#include <mutex>
#include <utility>

#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::uint32_t none = UINT32_MAX;
/// In visits to a vertex or an edge.
constexpr std::size_t allowance = std::size_t{1} << 27U;
/// What it costs, in those visits, to look up an edge or to store a member of a set.
constexpr std::size_t lookup_cost = 32;

/// For each vertex on a cycle of the `kept` vertices, the number of its strongly connected
/// component; `none` for the others. Tarjan's algorithm.
template <class Kept>
std::vector<std::uint32_t> cyclic_components(const PairGraph& graph, const Kept& kept) {
  const std::size_t size = graph.pairs.size();
  std::vector<std::uint32_t> component(size, none);
  std::vector<std::uint32_t> low(size);  // 0 until seen, and `none` once done
  struct Frame {
    std::uint32_t vertex, number, edge;
    bool loop;
  };
  std::vector<Frame> path;
  std::vector<std::uint32_t> waiting;
  path.reserve(size);
  waiting.reserve(size);
  const auto enter = [&](std::uint32_t vertex) {
    waiting.push_back(vertex);
    low[vertex] = static_cast<std::uint32_t>(waiting.size());
    path.push_back({vertex, low[vertex], 0, false});
  };
  for (std::uint32_t root = 0; root < size; ++root) {
    if (low[root] == 0 && kept(root)) enter(root);
    while (!path.empty()) {
      Frame& top = path.back();
      if (const auto successors = graph.successors[top.vertex]; top.edge < successors.size()) {
        const std::uint32_t next = successors[top.edge];
        if (low[next] == 0 && kept(next)) {
          enter(next);
          continue;
        }
        if (low[next] != 0) low[top.vertex] = std::min(low[top.vertex], low[next]);
        top.loop |= next == top.vertex;
        ++top.edge;
        continue;
      }
      if (low[top.vertex] == top.number) {
        const bool cyclic = top.loop || waiting.size() > top.number;
        for (; waiting.size() >= top.number; waiting.pop_back()) {
          low[waiting.back()] = none;
          if (cyclic) component[waiting.back()] = top.vertex;
        }
      }
      path.pop_back();
    }
  }
  return component;
}

/// The vertices of a shortest cycle through `start`, which is on a cycle of its `component`.
std::vector<std::uint32_t> shortest_cycle(const PairGraph& graph, std::uint32_t start,
                                          const std::vector<std::uint32_t>& component) {
  std::vector<std::uint32_t> parent(graph.pairs.size(), none);
  std::vector<std::uint32_t> queue{start};
  for (std::size_t head = 0; parent[start] == none; ++head) {
    for (const auto next : graph.successors[queue[head]]) {
      if (component[next] != component[start] || parent[next] != none) continue;
      parent[next] = queue[head];
      queue.push_back(next);
    }
  }
  std::vector<std::uint32_t> cycle{start};
  while (parent[cycle.back()] != start) cycle.push_back(parent[cycle.back()]);
  return cycle;
}

enum class Ruling : std::uint8_t { open, refused, taken, implied };
/// The subsets that hold the taken labels and none of the refused.
using Branch = std::vector<Ruling>;

/// One component, whose labels are numbered from 0.
struct LabelledGraph {
  PairGraph graph;
  std::vector<std::uint32_t> label;

  /// Whether some cycle has a vertex labelled `wanted` and no other label that is taken.
  [[nodiscard]] bool needed(const Branch& branch, std::uint32_t wanted) const {
    const auto component = cyclic_components(graph, [&](std::uint32_t v) {
      return label[v] == wanted || branch[label[v]] != Ruling::taken;
    });
    for (std::size_t v = 0; v < label.size(); ++v) {
      if (label[v] == wanted && component[v] != none) return true;
    }
    return false;
  }

  /// The open labels of a cycle that the taken ones miss; nothing if there is no such cycle.
  [[nodiscard]] std::optional<std::vector<std::uint32_t>> missed_cycle(const Branch& branch) const {
    const auto on_cycle = [](std::uint32_t number) { return number != none; };
    auto component = cyclic_components(
        graph, [&](std::uint32_t v) { return branch[label[v]] == Ruling::refused; });
    std::vector<std::uint32_t> open;
    if (std::any_of(component.begin(), component.end(), on_cycle)) return open;
    component =
        cyclic_components(graph, [&](std::uint32_t v) { return branch[label[v]] < Ruling::taken; });
    const auto start = std::find_if(component.begin(), component.end(), on_cycle);
    if (start == component.end()) return std::nullopt;
    const auto first = static_cast<std::uint32_t>(start - component.begin());
    for (const auto v : shortest_cycle(graph, first, component)) {
      if (branch[label[v]] == Ruling::open) open.push_back(label[v]);
    }
    sort_unique(open);
    return open;
  }
};

/// Draws the consequences of a branch whose labels are columns of Φ. Sensors that miss the refused
/// columns hold none of their nodes. So they must cover what is left of each taken column, and then
/// they cover every column that holds such a part. Returns those parts; nothing if one is empty.
std::optional<CutFinder::Cut> follow_columns(Branch& branch,
                                             const std::vector<std::uint32_t>& columns) {
  std::uint32_t missed = 0;
  for (std::size_t i = 0; i < branch.size(); ++i) {
    if (branch[i] == Ruling::refused) missed |= columns[i];
  }
  CutFinder::Cut parts;
  for (std::size_t i = 0; i < branch.size(); ++i) {
    if (branch[i] == Ruling::taken) parts.push_back(columns[i] & ~missed);
  }
  const auto covered = [&](std::uint32_t column) {
    return std::any_of(parts.begin(), parts.end(),
                       [&](auto part) { return (part & ~column) == 0; });
  };
  if (covered(0)) return std::nullopt;
  for (std::size_t i = 0; i < branch.size(); ++i) {
    if (branch[i] != Ruling::open) continue;
    if (covered(columns[i])) branch[i] = Ruling::implied;
    if ((columns[i] & ~missed) == 0) branch[i] = Ruling::refused;
  }
  return parts;
}

std::uint32_t position(const std::vector<std::uint32_t>& sorted, std::uint32_t value) {
  const auto found = std::lower_bound(sorted.begin(), sorted.end(), value);
  if (found == sorted.end() || *found != value) return none;
  return static_cast<std::uint32_t>(found - sorted.begin());
}

}  // namespace

void CutFinder::spend(std::size_t work) {
  budget_.check();
  if ((spent_ += work) <= allowance) return;
  throw Interrupted("the family " + family_ +
                    " is too large to list; solve with the engine bitset, which needs no list");
}

PairGraph CutFinder::graph_on(std::vector<std::uint32_t> pairs) {
  spend(pairs.size() * space_.maps.size() * lookup_cost);
  PairGraph graph{std::move(pairs)};
  std::vector<std::uint32_t> successors;
  for (const auto z : graph.pairs) {
    budget_.check();
    successors.clear();
    for (const auto& map : space_.maps) {
      const std::uint32_t next = position(graph.pairs, space_.successor(map, z));
      if (next != none) successors.push_back(next);
    }
    sort_unique(successors);
    for (const auto next : successors) graph.successors.items.push_back(next);
    graph.successors.end_list();
  }
  return graph;
}

std::vector<std::vector<std::uint32_t>> CutFinder::components(const PairSet& pairs) {
  spend(pairs.count() * lookup_cost);
  return components(members(pairs));
}

std::vector<std::vector<std::uint32_t>> CutFinder::components(std::vector<std::uint32_t> pairs) {
  const PairGraph graph = graph_on(std::move(pairs));
  const auto component = cyclic_components(graph, [](std::uint32_t) { return true; });
  std::vector<std::vector<std::uint32_t>> lists;
  std::vector<std::uint32_t> place(component.size(), none);
  for (std::size_t v = 0; v < component.size(); ++v) {
    if (component[v] == none) continue;
    if (place[component[v]] == none) {
      place[component[v]] = static_cast<std::uint32_t>(lists.size());
      lists.emplace_back();
    }
    lists[place[component[v]]].push_back(graph.pairs[v]);
  }
  return lists;
}

std::vector<CutFinder::Cut> CutFinder::search(const std::vector<std::uint32_t>& component,
                                              const std::vector<std::uint32_t>& labels,
                                              bool columns) {
  auto names = labels;
  sort_unique(names);
  LabelledGraph part{graph_on(component), {}};
  std::vector<Cut> found;
  if (part.graph.successors.items.size() == labels.size()) {  // a single cycle
    spend(names.size() * lookup_cost);
    for (const auto name : names) found.push_back({name});
    return found;
  }
  for (const auto label : labels) part.label.push_back(position(names, label));

  // A cut holds a label of every cycle. So take a cycle that is still missed, and branch on which
  // of its labels is the first in the cut. A taken label that no cycle needs stays needless when
  // more are taken, so such a branch holds no minimal cut.
  const std::size_t pass = labels.size() + part.graph.successors.items.size() + lookup_cost;
  // Where the allowance would not do for one pass a label, there is no point in starting.
  if (pass * names.size() > allowance) spend(pass * names.size());
  std::mutex mutex;
  std::vector<Branch> waiting{Branch(names.size(), Ruling::open)};
  const auto explore = [&](Branch branch) {
    const auto taken = [&]() -> std::optional<Cut> {
      Cut cut;
      for (std::uint32_t label = 0; label < branch.size(); ++label) {
        if (branch[label] != Ruling::taken) continue;
        spend(pass);
        if (!part.needed(branch, label)) return std::nullopt;
        cut.push_back(names[label]);
      }
      return cut;
    };
    auto cut = columns ? follow_columns(branch, names) : taken();
    if (!cut) return;
    spend(3 * pass);
    const auto cycle = part.missed_cycle(branch);
    if (!cycle) {
      const std::lock_guard lock(mutex);
      found.push_back(std::move(*cut));
      return;
    }
    spend(cycle->size() * branch.size());
    const std::lock_guard lock(mutex);
    for (const auto label : *cycle) {
      branch[label] = Ruling::taken;
      waiting.push_back(branch);
      branch[label] = Ruling::refused;
    }
  };
  while (!waiting.empty()) {
    auto level = std::exchange(waiting, {});
    parallel_for(level.size(), [&](std::size_t i) { explore(std::move(level[i])); });
  }
  std::sort(found.begin(), found.end());
  return found;
}

Family minimal_cuts(const PairSpace& space, const PairSet& pairs, std::string name,
                    const Budget& budget) {
  CutFinder finder(space, std::move(name), budget);
  const auto components = finder.components(pairs);
  Family family{std::vector<std::vector<PairList>>(components.size())};
  parallel_for(components.size(), [&](std::size_t c) {
    for (const auto& cut : finder.cuts(components[c]))
      family.factors[c].push_back(list_as<PairIndex>(cut));
  });
  return family;
}

}  // namespace pbnobs::detail
