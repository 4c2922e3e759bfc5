// The search for stems or for tails that differ within one region. It deepens a path from or to a
// wrong pair until none is that long, which proves that there is no obstruction. Harmless cycles
// may remain, so at each depth it also asks for a *lasso*: such a path with a loop in it.

#include <optional>

#include "engines/sat/local/regions.hpp"
#include "engines/sat/searches/region_search.hpp"
#include "engines/sat/simulate/closing.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// From this effort on, a lasso may repeat even a large cone. Without that, some sets would stay
/// undecided.
constexpr Effort effort_for_any_cone = 4;

class LassoSearch final : public RegionSearch {
 public:
  LassoSearch(const Dynamics& dynamics, Sought sought, Region region, LemmaStore& lemmas,
              const Budget& budget)
      : dynamics_(dynamics),
        sought_(sought),
        region_(std::move(region)),
        budget_(budget),
        unreadable_(without(region_, those_in(region_, dynamics.problem.allowed))),
        replay_(lemmas) {
    if (those_in(region_, dynamics.problem.targets).empty()) result_.decision = Decision::proved;
  }

  RegionResult run(Effort effort) override {
    while (result_.decision == Decision::undecided && depth_ <= depth_limit(effort)) {
      const Miter::Result result = solve_path(effort);
      if (result == Miter::Result::unsatisfiable)
        result_ = {Decision::proved, {}, path_->steps_implied()};
      if (result != Miter::Result::satisfiable) break;
      try_lassos(effort);
      if (result_.obstructions.empty()) try_simulation(effort);
      depth_ = deeper(depth_);
    }
    return result_;
  }

 private:
  Miter::Result solve_path(Effort effort) {
    const auto timer = dynamics_.statistics.time("sat/paths");
    if (!path_) path_.emplace(Miter::path(dynamics_, region_, budget_, {}, sought_));
    while (path_->steps() < depth_) path_->extend();
    if (sought_ == Sought::stem || !dynamics_.deterministic()) {
      path_->demand_wrong_pair(sought_ == Sought::stem ? 0 : depth_);
      return path_->solve(region_, conflict_limit(effort));
    }
    // With one switching value a tail lies on its cycle. So the wrong pair has a future too, and
    // what holds on all cycles may be repeated.
    path_->demand_wrong_pair(late_time(depth_));
    replay_.catch_up(*path_, depth_);
    const Miter::Result result = path_->solve_with_lemmas(effort);
    replay_.store(*path_);
    return result;
  }

  void try_lassos(Effort effort) {
    auto timer = dynamics_.statistics.time("sat/lassos");
    const Region cone = dynamics_.cone(region_, effort < effort_for_any_cone ? small_cone : ~0U);
    if (cone.empty() && sought_ == Sought::tail) return;
    Miter lasso = Miter::lasso(dynamics_, region_, sought_, depth_, cone, budget_);
    for (Region left = region_;
         lasso.solve(left, conflict_limit(effort)) == Miter::Result::satisfiable;) {
      const Trace trace = lasso.shrunk_trace(conflict_limit(0), unreadable_);
      timer.found(1);
      // A lasso returns to itself, so it always closes.
      if (!keep(close_loop(dynamics_, sought_, trace.ever_differing(), trace, depth_, budget_)
                    .value(),
                left))
        return;
    }
  }

  /// Simulates the path onward. That finds obstructions which are far longer than the path, or
  /// which repeat in only a part of the cone.
  void try_simulation(Effort effort) {
    auto timer = dynamics_.statistics.time("sat/simulation");
    const auto close = [&](const Region& within) -> std::optional<Witness> {
      if (path_->solve(within, conflict_limit(0)) != Miter::Result::satisfiable) return {};
      return close_path(dynamics_, sought_, within, path_->trace(), effort, budget_);
    };
    for (Region left = region_; auto found = close(left);) {
      for (const Signal node : without(list_as<Signal>(found->nodes), unreadable_)) {
        const Region nodes = joined(list_as<Signal>(found->nodes), unreadable_);
        if (!holds(nodes, node)) continue;
        if (auto smaller = close(without(nodes, {node}))) found = std::move(smaller);
      }
      timer.found(1);
      if (!keep(std::move(*found), left)) return;
    }
  }

  /// Takes the allowed nodes of the obstruction out of `left`. False if it has none.
  bool keep(Witness found, Region& left) {
    const Region choices = without(list_as<Signal>(found.nodes), unreadable_);
    result_.add(std::move(found));
    left = without(left, choices);
    return !choices.empty();
  }

  const Dynamics& dynamics_;
  const Sought sought_;
  const Region region_;
  const Budget& budget_;
  const Region unreadable_;
  RegionResult result_;
  std::optional<Miter> path_;
  Replay replay_;
  std::size_t depth_ = 1;
};

}  // namespace

std::unique_ptr<RegionSearch> lasso_search(const Dynamics& dynamics, Sought sought,
                                           const Region& region, LemmaStore& lemmas,
                                           const Budget& budget) {
  return std::make_unique<LassoSearch>(dynamics, sought, region, lemmas, budget);
}

}  // namespace pbnobs::detail
