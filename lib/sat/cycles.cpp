#include <algorithm>
#include <optional>

#include "sat/hunt.hpp"
#include "sat/patterns.hpp"
#include "sat/regions.hpp"

namespace pbnobs::detail {
namespace {

using Result = Miter::Result;

/// A ring makes the whole upstream cone periodic, which only a small cone makes cheap and likely.
constexpr std::size_t small_cone = 4000;
constexpr std::size_t longest_shrinking_ring = 16;

/// Deepens a path until none is that long, which proves that there is no cycle. On the way it
/// tries to close the paths it sees, and asks for rings outright.
class CycleHunt {
 public:
  CycleHunt(const Dynamics& dynamics, const Region& region, Effort effort, const Budget& budget)
      : dynamics_(dynamics), suspects_(region), left_(region), effort_(effort), budget_(budget) {}

  Hunt run() {
    Miter path(dynamics_, suspects_, budget_);
    const std::size_t deepest = std::size_t{32} << std::min(effort_ / 2, 32U);
    std::size_t period = 0;
    for (std::size_t depth = 2; depth <= deepest && found_.empty(); depth *= 2) {
      while (path.steps() < depth) path.extend();
      const Result result = path.solve(suspects_, conflict_limit(effort_));
      if (result == Result::unsatisfiable) return {};
      if (result == Result::satisfiable) collect_paths(path);
      while (found_.empty() && period < depth / 4 && (depth >= 64 || has_small_cone())) {
        collect_rings(++period);
      }
      if (result == Result::unknown) break;
      if (found_.empty() && depth >= 8) clear_suspects(path);
      if (suspects_.empty()) return {};
    }
    return {std::move(found_), suspects_};
  }

 private:
  bool has_small_cone() {
    if (!cone_size_) {
      cone_size_ = dynamics_.upstream(dynamics_.with_readers(suspects_), ~0U, small_cone).size();
    }
    return *cone_size_ <= small_cone;
  }

  [[nodiscard]] std::size_t patience() const { return std::size_t{256} << std::min(effort_, 12U); }

  /// Every step of a cycle is the middle of a path. So a node that agrees in the middle of every
  /// path agrees all along every cycle, and assuming so lets a short path prove much.
  void clear_suspects(Miter& path) {
    const std::size_t middle = path.steps() / 2;
    while (!suspects_.empty()) {
      Region unseen = suspects_;
      Result result = Result::satisfiable;
      while (!unseen.empty() && result == Result::satisfiable) {
        result = path.solve_differing(suspects_, unseen, middle, conflict_limit(effort_));
        if (result == Result::satisfiable) unseen = without(unseen, path.differing(middle));
      }
      if (result != Result::unsatisfiable) return;
      left_ = suspects_ = narrow(dynamics_, without(suspects_, unseen), Sought::cycle, budget_);
    }
  }

  /// Repeats a stretch of the path for ever: one over which the differences return.
  std::optional<Witness> close_path(Trace trace) {
    const std::size_t depth = trace.steps.size();
    if (std::equal(trace.steps.begin() + 1, trace.steps.end(), trace.steps.begin())) {
      trace.steps.resize(1);
      return close_cycle(dynamics_, left_, trace, 0, patience(), budget_);
    }
    std::size_t tries = 4 + 2 * effort_;
    for (std::size_t length = 1; length <= depth; ++length) {
      for (std::size_t start = (depth - length) / 2 + 1; start-- > 0;) {
        if (trace.differing[start] != trace.differing[start + length]) continue;
        Trace lasso = trace;
        lasso.steps.resize(start + length);
        auto cycle = close_cycle(dynamics_, left_, lasso, start, patience(), budget_);
        if (cycle || --tries == 0) return cycle;
        break;
      }
    }
    return {};
  }

  void collect_paths(Miter& path) {
    do {
      auto cycle = close_path(path.trace());
      if (!cycle) return;
      keep(smallest(std::move(*cycle)));
    } while (path.solve(left_, conflict_limit(0)) == Result::satisfiable);
  }

  void collect_rings(std::size_t period) {
    Miter ring(dynamics_, left_, budget_, period);
    while (ring.solve(left_, conflict_limit(effort_ / 2)) == Result::satisfiable) {
      keep(shrunk_witness(ring));
    }
  }

  Witness shrunk_witness(Miter& ring) {
    const Trace trace = ring.shrunk_trace(conflict_limit(0));
    return close_cycle(dynamics_, trace.ever_differing(), trace, 0, 0, budget_).value();
  }

  Witness smallest(Witness cycle) {
    if (cycle.nodes.size() == 1 || !has_small_cone()) return cycle;
    for (const std::size_t period : {std::size_t{1}, cycle.steps.size()}) {
      if (period > longest_shrinking_ring) continue;
      const Region nodes = region_of(cycle.nodes);
      Miter ring(dynamics_, nodes, budget_, period);
      if (ring.solve(nodes, conflict_limit(0)) == Result::satisfiable) return shrunk_witness(ring);
    }
    return cycle;
  }

  void keep(Witness cycle) {
    left_ = without(left_, region_of(cycle.nodes));
    found_.push_back(std::move(cycle));
  }

  const Dynamics& dynamics_;
  Region suspects_;
  Region left_;  // the suspects on which no cycle found so far differs
  Effort effort_;
  const Budget& budget_;
  std::optional<std::size_t> cone_size_;
  std::vector<Witness> found_;
};

}  // namespace

Hunt hunt_cycles(const Dynamics& dynamics, const Region& region, Effort effort,
                 const Budget& budget) {
  return CycleHunt(dynamics, region, effort, budget).run();
}

}  // namespace pbnobs::detail
