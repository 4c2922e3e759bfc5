// Chooses what to draw of a network that is too large to draw whole.
#include <algorithm>
#include <limits>

#include "report/drawings/sketch.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

using Path = std::vector<std::size_t>;

/// The shortest paths into one vertex, over the edges that have an effect.
struct Upstream {
  static constexpr std::size_t far = std::numeric_limits<std::size_t>::max() / 4;

  Upstream(const Sketch& sketch, std::size_t end)
      : distance(sketch.vertices.size(), far), next(sketch.vertices.size(), end), order{end} {
    distance[end] = 0;
    for (std::size_t i = 0; i < order.size(); ++i) {
      const std::size_t vertex = order[i];
      for (const auto& [from, arrow] : sketch.vertices[vertex].regulators) {
        if (distance[from] != far || !(arrow.sign.activates || arrow.sign.inhibits)) continue;
        distance[from] = distance[vertex] + 1;
        next[from] = vertex;
        order.push_back(from);
      }
    }
  }

  void follow(std::size_t from, Path& path) const {
    for (; distance[from] > 0; from = next[from]) path.push_back(from);
  }

  std::vector<std::size_t> distance, next;
  /// The vertices that have a path, nearest first.
  std::vector<std::size_t> order;
};

/// A sensor tells of a target because it acts on it, follows it, or shares a regulator with it. All
/// three are a pair of paths from one vertex, and this gives the shortest pair.
Path joining(const Upstream& a, const Upstream& b) {
  const auto length = [&](std::size_t vertex) { return a.distance[vertex] + b.distance[vertex]; };
  const std::size_t source = *std::ranges::min_element(a.order, {}, length);
  Path path;
  if (length(source) >= Upstream::far) return path;
  a.follow(source, path);
  b.follow(source, path);
  return path;
}

class Selection {
 public:
  Selection(std::size_t size, std::size_t most) : kept_(size), most_(most) {}

  /// All of them, or none if they do not fit.
  bool keep(Path path) {
    sort_unique(path);
    std::erase_if(path, [&](std::size_t vertex) { return kept_[vertex]; });
    if (count_ + path.size() > most_) return false;
    for (const std::size_t vertex : path) kept_[vertex] = true;
    count_ += path.size();
    return true;
  }
  [[nodiscard]] std::size_t count() const { return count_; }

  [[nodiscard]] Sketch of(const Sketch& whole) const {
    std::map<std::size_t, std::size_t> places;
    for (const auto vertex : members<std::size_t>(kept_)) places.emplace(vertex, places.size());
    Sketch part{whole.title, {}};
    for (const auto& entry : places) {
      auto& regulators = part.vertices.emplace_back(whole.vertices[entry.first]).regulators;
      regulators.clear();
      for (const auto& [from, arrow] : whole.vertices[entry.first].regulators) {
        if (kept_[from]) regulators.emplace(places.at(from), arrow);
      }
    }
    return part;
  }

 private:
  NodeSet kept_;
  std::size_t most_, count_ = 0;
};

}  // namespace

Sketch core_of(const Sketch& whole, std::size_t most) {
  const auto& vertices = whole.vertices;
  if (vertices.size() <= most) return whole;
  std::map<int, Path> ranks;
  for (std::size_t v = 0; v < vertices.size(); ++v) {
    ranks[vertices[v].in_panel ? 1 : vertices[v].role->rank].push_back(v);
    if (vertices[v].target) ranks[target_role.rank].push_back(v);
  }
  ranks.erase(0);

  // A large panel leaves some room for the targets.
  Selection selection(vertices.size(), most);
  std::vector<Upstream> sensors, targets;
  const std::size_t room = most - std::min(ranks[target_role.rank].size(), most / 3);
  for (const std::size_t v : ranks[1]) {
    if (selection.count() < room && selection.keep({v})) sensors.emplace_back(whole, v);
  }
  for (const std::size_t v : ranks[target_role.rank]) {
    if (selection.keep({v})) targets.emplace_back(whole, v);
  }

  std::vector<Path> paths;
  const auto& ends = targets.empty() ? sensors : targets;
  for (const Upstream& start : sensors.empty() ? targets : sensors) {
    for (const Upstream& end : ends) paths.push_back(joining(start, end));
  }
  std::ranges::stable_sort(paths, {}, [](const Path& path) { return path.size(); });
  for (const Path& path : paths) selection.keep(path);

  // The other nodes with a role, such as the alternatives, come with a path if there is room.
  for (const auto& [rank, others] : ranks) {
    for (const std::size_t v : rank > target_role.rank ? others : Path()) {
      if (selection.count() == most) break;
      const Upstream start(whole, v);
      Path nearest;
      for (const Upstream& end : ends) {
        const Path path = joining(start, end);
        if (!path.empty() && (nearest.empty() || path.size() < nearest.size())) nearest = path;
      }
      if (selection.keep({v})) selection.keep(nearest);
    }
  }

  // A handful of nodes would say little, so what acts on them directly is added.
  for (const auto* group : {&targets, &sensors}) {
    for (const Upstream& end : *group) {
      for (const std::size_t v : end.order) {
        if (end.distance[v] == 1 && selection.count() < most / 2) selection.keep({v});
      }
    }
  }
  return selection.of(whole);
}

}  // namespace pbnobs::detail
