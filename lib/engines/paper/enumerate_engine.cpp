// The paper's procedure as an engine. It works out the optimal sets from the sets of all 4^n pairs,
// and the search then proves them. It decides one sensor set by the paper's fixed point.

#include <bit>
#include <unordered_map>

#include "engines/engines.hpp"
#include "engines/paper/candidates.hpp"
#include "engines/paper/cuts.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// Algorithm 2 for a search that wants the covers only, which allows more pruning: a pair that
/// every candidate tells apart already is left out, and the others count by their columns of Φ.
void require_cuts(Candidates& candidates, const PairSpace& space, const PairSet& pairs,
                  std::string family, const Budget& budget) {
  CutFinder finder(space, std::move(family), budget);
  const auto covered = [&](std::uint32_t z) { return candidates.all_cover(candidates.column(z)); };
  PairSet uncovered = pairs;
  for (auto z = pairs.find_first(); z < pairs.size(); z = pairs.find_next(z)) {
    if (covered(static_cast<std::uint32_t>(z))) uncovered.reset(z);
  }
  auto components = finder.components(uncovered);
  // The small components come cheaply, and what they require shrinks the large.
  std::stable_sort(components.begin(), components.end(),
                   [](const auto& a, const auto& b) { return a.size() > b.size(); });
  while (!components.empty()) {
    auto component = std::move(components.back());
    components.pop_back();
    if (std::erase_if(component, covered) > 0) {
      for (auto& part : finder.components(component)) components.push_back(std::move(part));
      continue;
    }
    std::vector<std::uint32_t> columns;
    for (const auto z : component) columns.push_back(candidates.column(z));
    candidates.require_one_of(finder.cuts_by_column(component, columns));
  }
}

class EnumerateEngine final : public ObstructionFinder {
 public:
  EnumerateEngine(const Problem& problem, const Budget& budget)
      : system_(std::make_shared<const PairSpace>(problem.network, problem.given, budget)),
        space_(system_.space()),
        statistics_(problem.statistics),
        budget_(budget) {}

  /// The cheapest covers over all Θ.
  std::optional<std::vector<NodeSet>> optima(const NodeSet& allowed, const std::vector<Cost>& costs,
                                             std::size_t most) override {
    const auto timer = statistics_.time("enumerate/procedure");
    Explanation steps{system_};
    find_sets(steps, budget_);
    Candidates candidates(space_, ~allowed, budget_);
    candidates.require(steps.merging | steps.fixed);
    require_cuts(candidates, space_, steps.invariant, "Ω", budget_);
    require_cuts(candidates, space_, steps.residue, "Ω'", budget_);
    auto sets = candidates.cheapest(costs);
    sets.resize(std::min(sets.size(), most));
    return sets;
  }

  std::vector<Witness> forced_nodes(const NodeSet& sensors) override {
    std::vector<Witness> found;
    const auto readings = space_.tables.readings(sensors, budget_);
    for (std::uint32_t bit = space_.tables.states() / 2; bit > 0; bit /= 2) {
      for (std::uint32_t x = 0; x < space_.tables.states(); ++x) {
        if (readings[x] != readings[x ^ bit]) continue;
        budget_.check();
        if (auto witness = merge(x, x ^ bit)) {
          found.push_back(std::move(*witness));
          break;
        }
      }
    }
    return found;
  }

  Findings examine(const NodeSet& sensors, Effort /*effort*/) override {
    const auto timer = statistics_.time("enumerate/fixed point");
    const PairClasses classes = classify(sensors);
    const PairSet stuck =
        classes.look_alike - reach_surely(space_, classes.told_apart, budget_).pairs;
    if (stuck.none()) return {Decision::proved};
    std::uint32_t differing = 0;
    auto narrowest = static_cast<std::uint32_t>(stuck.find_first());
    for (auto z = stuck.find_first(); z < stuck.size(); z = stuck.find_next(z)) {
      budget_.check();
      const auto pair = static_cast<std::uint32_t>(z);
      differing |= space_.difference(pair);
      if (width(pair, 0) < width(narrowest, 0)) narrowest = pair;
    }
    return {Decision::refuted, {follow(narrowest, stuck)}, space_.tables.nodes_of(differing)};
  }

  std::size_t horizon(const NodeSet& sensors) override {
    return reach_surely(space_, classify(sensors).told_apart, budget_).layers.size();
  }

  std::optional<std::size_t> horizon_bound(const NodeSet& sensors) override {
    return horizon(sensors);
  }

 private:
  [[nodiscard]] PairClasses classify(const NodeSet& sensors) const {
    return classify_pairs(space_, space_.tables.readings(sensors, budget_), budget_);
  }

  [[nodiscard]] std::vector<NodeId> nodes(std::uint32_t bits) const {
    return members<NodeId>(space_.tables.nodes_of(bits));
  }

  [[nodiscard]] int width(std::uint32_t pair, std::uint32_t besides) const {
    return std::popcount(space_.difference(pair) & ~besides);
  }

  [[nodiscard]] Witness::Step step(std::size_t v) const {
    return {space_.tables.switchings[v].switching};
  }

  [[nodiscard]] std::optional<Witness> merge(std::uint32_t x, std::uint32_t y) const {
    for (std::size_t v = 0; v < space_.tables.next.size(); ++v) {
      if (space_.tables.next[v][x] != space_.tables.next[v][y]) continue;
      return Witness{
          Witness::Kind::merge, nodes(x ^ y), nodes(~x), nodes(x ^ y), {}, {}, {step(v)}};
    }
    return std::nullopt;
  }

  /// Every pair of N merges or has a successor in N, so a walk ends in a merge or a cycle.
  [[nodiscard]] Witness follow(std::uint32_t start, const PairSet& stuck) const {
    const StateTables& tables = space_.tables;
    std::unordered_map<std::uint32_t, std::size_t> seen;
    std::vector<std::pair<std::uint32_t, std::size_t>> walk;  // a pair, not folded, and its step
    std::uint32_t z = start;
    for (std::uint32_t touched = 0; seen.emplace(z, walk.size()).second;) {
      budget_.check();
      const std::uint32_t x = space_.first(z);
      const std::uint32_t y = space_.second(z);
      if (auto witness = merge(x, y)) return std::move(*witness);
      touched |= x ^ y;
      std::pair<int, std::size_t> best{INT_MAX, 0};
      for (std::size_t v = 0; v < tables.next.size(); ++v) {
        const std::uint32_t next = space_.successor(tables.next[v], z);
        if (stuck[next]) best = std::min(best, {width(next, touched), v});
      }
      walk.emplace_back(z, best.second);
      z = tables.next[best.second][x] << tables.nodes | tables.next[best.second][y];
    }
    Witness cycle{.kind = Witness::Kind::cycle,
                  .on = nodes(~space_.first(z)),
                  .differing = nodes(space_.difference(z)),
                  .off = nodes(space_.first(z))};
    std::uint32_t differing = 0;
    for (const auto& [pair, v] : std::span(walk).subspan(seen[z])) {
      differing |= space_.difference(pair);
      cycle.steps.push_back(step(v));
    }
    cycle.nodes = nodes(differing);
    return cycle;
  }

  PairSystem system_;
  const PairSpace& space_;
  Statistics& statistics_;
  const Budget& budget_;
};

}  // namespace

const EngineKind enumerate_engine{Engine::enumerate, "enumerate", {}, make_engine<EnumerateEngine>};

}  // namespace pbnobs::detail
