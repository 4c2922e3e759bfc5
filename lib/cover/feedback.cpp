#include "cover/feedback.hpp"

#include <algorithm>
#include <array>
#include <queue>
#include <utility>

#include <boost/container/flat_set.hpp>

namespace pbnobs::detail {
namespace {

using Vertex = std::uint32_t;

/// Finds a feedback vertex set by Levy and Low's reductions: take a vertex with a loop, and bypass
/// one with a single neighbour on either side. When none applies, it takes the vertex with the
/// greatest in-degree times out-degree.
class Contraction {
 public:
  Contraction(const Digraph& graph, const std::vector<bool>& allowed, const Budget& budget)
      : allowed_(allowed), budget_(budget), edges_(graph.size()), listed_(graph.size()) {
    for (Vertex v = 0; v < graph.size(); ++v) {
      budget.check();
      for (const Vertex head : graph[v]) link(v, head);
      touch(v);
    }
  }

  /// The vertices in the order in which they were taken; nothing if some cycle has no allowed one.
  std::optional<std::vector<Vertex>> run() {
    while (reduce()) {
      while (!best_.empty() && best_.top().first != score(best_.top().second)) best_.pop();
      if (best_.empty()) break;
      take(best_.top().second);
    }
    const auto left = [](const auto& sides) { return !sides[out].empty(); };
    if (std::any_of(edges_.begin(), edges_.end(), left)) return {};
    return std::move(taken_);
  }

 private:
  static constexpr std::size_t in = 0, out = 1;

  [[nodiscard]] std::size_t score(Vertex v) const {
    return edges_[v][in].size() * edges_[v][out].size();
  }

  void link(Vertex tail, Vertex head) {
    edges_[tail][out].insert(head);
    edges_[head][in].insert(tail);
  }

  void touch(Vertex v) {
    if (!listed_[v]) changed_.push_back(v);
    listed_[v] = true;
  }

  void remove(Vertex v) {
    const auto sides = std::exchange(edges_[v], {});
    for (const std::size_t side : {in, out}) {
      for (const Vertex other : sides[side]) {
        edges_[other][1 - side].erase(v);
        touch(other);
      }
    }
  }

  void take(Vertex v) {
    taken_.push_back(v);
    remove(v);
  }

  /// Whether every cycle through `v` also has one neighbour that can be taken in its place.
  [[nodiscard]] bool is_dominated(Vertex v) const {
    return std::any_of(edges_[v].begin(), edges_[v].end(), [&](const auto& side) {
      return side.empty() || (side.size() == 1 && (allowed_[*side.begin()] || !allowed_[v]));
    });
  }

  /// False if it meets a cycle that cannot be cut.
  bool reduce() {
    while (!changed_.empty()) {
      budget_.check();
      const Vertex v = changed_.back();
      changed_.pop_back();
      listed_[v] = false;
      if (edges_[v][out].contains(v)) {
        if (!allowed_[v]) return false;
        take(v);
      } else if (is_dominated(v)) {
        for (const Vertex tail : edges_[v][in]) {
          for (const Vertex head : edges_[v][out]) link(tail, head);
        }
        remove(v);
      } else if (allowed_[v]) {
        best_.emplace(score(v), v);
      }
    }
    return true;
  }

  const std::vector<bool>& allowed_;
  const Budget& budget_;
  std::vector<std::array<boost::container::flat_set<Vertex>, 2>> edges_;
  std::vector<Vertex> changed_, taken_;
  std::vector<bool> listed_;                                  // in `changed_`
  std::priority_queue<std::pair<std::size_t, Vertex>> best_;  // with outdated scores too
};

/// Later choices often make an earlier one needless. Each test is a search, so their sum is capped.
void drop_needless(const Digraph& graph, std::vector<Vertex>& taken, const Budget& budget) {
  constexpr std::size_t most_work = 4'000'000;
  constexpr Vertex cut = ~0U;
  std::vector<Vertex> marks(graph.size());  // `cut`, or the last search that came by
  for (const Vertex v : taken) marks[v] = cut;
  std::size_t work = 0;
  std::vector<Vertex> open;
  const auto on_a_cycle = [&](Vertex v) {
    budget.check();
    open.assign(1, v);
    for (std::size_t next = 0; next < open.size(); ++next) {
      work += graph[open[next]].size();
      for (const Vertex head : graph[open[next]]) {
        if (head == v) return true;
        if (marks[head] != cut && std::exchange(marks[head], v + 1) != v + 1) open.push_back(head);
      }
    }
    return false;
  };
  for (auto v = taken.rbegin(); v != taken.rend() && work < most_work; ++v) {
    if (!on_a_cycle(*v)) marks[*v] = 0;
  }
  std::erase_if(taken, [&](Vertex v) { return marks[v] != cut; });
}

}  // namespace

std::optional<std::vector<Vertex>> feedback_vertex_set(const Digraph& graph,
                                                       const std::vector<bool>& allowed,
                                                       const Budget& budget) {
  auto taken = Contraction(graph, allowed, budget).run();
  if (!taken) return {};
  drop_needless(graph, *taken, budget);
  std::sort(taken->begin(), taken->end());
  return taken;
}

}  // namespace pbnobs::detail
