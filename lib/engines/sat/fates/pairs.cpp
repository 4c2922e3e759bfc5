// Independent groups of nodes are searched apart. Two cells that the sensors confuse differ on a
// target in some group. If the second took the first's values in all other groups, the two would
// still be confused, with no more sensors failing. So it is enough to seek pairs within one group,
// against one cell of all the others. If some group has no steady state, the network has none.
#include "engines/sat/fates/pairs.hpp"

#include <algorithm>
#include <iterator>

#include "engines/sat/fates/windows.hpp"
#include "engines/sat/unroll/effort.hpp"
#include "support/ablation.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::size_t first_window_size = 32;
/// A group is cut into windows only if it has room for this many.
constexpr std::size_t fewest_windows = 16;
/// Searching all the windows costs about as much as finding this many pairs in the whole group.
constexpr std::size_t pairs_per_search = 4;

Fate all_off(std::size_t nodes) { return {NodeSet(nodes), NodeSet(nodes)}; }

/// One of the `independent_groups`. Its sets are in its own numbers.
struct Group {
  Group(const Fragment& whole, const Region& signals)
      : fragment(whole, signals), background{all_off(fragment.nodes)} {}

  /// Looks for any one cell, to stand in the background of the other groups' pairs.
  Solver::Result find_cell(Effort effort, const Budget& budget) {
    if (has_cell != Solver::Result::unknown) return has_cell;
    FateSolver cell(fragment, 1, budget);
    has_cell = cell.solve({}, conflict_limit(effort));
    if (has_cell == Solver::Result::satisfiable) background.cell = cell.fate(0);
    return has_cell;
  }

  Findings examine(const NodeSet& sensors, Effort effort, const Budget& budget) {
    if (fragment.targets.none() || (enough && enough->is_subset_of(sensors)))
      return {Decision::proved};
    if (!solver) solver.emplace(fragment, budget);
    std::vector<Witness> found;
    NodeSet read = sensors;
    const bool finished = collect(*solver, read, effort, found, budget);
    if (finished) enough = solver->used(read);
    if (found.empty()) return {finished ? Decision::proved : Decision::undecided};
    return {Decision::refuted, std::move(found), finished ? enough : std::nullopt};
  }

  /// Finds pairs until `read` suffices, and says whether it got that far. Once a few have come from
  /// the whole group, the last of them lends its cell to a search of windows. If that gains little,
  /// the next waits longer, and has larger windows.
  bool collect(PairSolver& pairs, NodeSet& read, Effort effort, std::vector<Witness>& found,
               const Budget& budget) const {
    for (std::size_t size = first_window_size, wait = pairs_per_search;;) {
      if (size * fewest_windows > fragment.nodes || !is_on("windows")) wait = SIZE_MAX;
      const PairSolver::End end = pairs.collect(read, effort, wait, background, found);
      if (end != PairSolver::End::had_enough) return end == PairSolver::End::no_more;
      const Fate& cell = pairs.last_cell();
      const auto shared = std::make_shared<Witness>(witness_of(fragment, cell, cell, background));
      const std::size_t before = found.size();
      search_windows(fragment, {cell, shared}, size, before, read, found, budget);
      const bool paid = found.size() - before >= pairs_per_search;
      wait = paid ? 1 : 2 * wait;
      size *= paid ? 1 : 2;
    }
  }

  const Fragment fragment;
  Background background;
  Solver::Result has_cell = Solver::Result::unknown;
  std::optional<PairSolver> solver{};
  /// The last sensors that were proved to suffice here. Most sets that follow hold them.
  std::optional<NodeSet> enough{};
};

class FatePairFinder final : public ObstructionFinder {
 public:
  FatePairFinder(const Problem& problem, const Budget& budget)
      : problem_(problem), budget_(budget), dynamics_(problem, budget), whole_(dynamics_, budget) {
    for (const Region& signals : independent_groups(whole_)) {
      budget.check();
      groups_.push_back(std::make_unique<Group>(whole_, signals));
    }
  }

  std::vector<Witness> forced_nodes(const NodeSet& /*sensors*/) override { return {}; }

  Findings examine(const NodeSet& sensors, Effort effort) override {
    auto timer = problem_.statistics.time(problem_.steady ? "sat/steady pairs" : "sat/fate pairs");
    const Solver::Result has_cell = find_background(effort);
    if (has_cell == Solver::Result::unsatisfiable) return {Decision::proved};
    if (has_cell == Solver::Result::unknown)
      return {Decision::undecided, {}, problem_.trivial_completion(sensors)};
    std::vector<Findings> found(groups_.size());
    parallel_for(groups_.size(), [&](std::size_t g) {
      budget_.check();
      found[g] = groups_[g]->examine(groups_[g]->fragment.within(sensors), effort, budget_);
    });
    Findings all{Decision::proved};  // until some group says otherwise
    NodeSet completion(sensors.size());
    bool completed = true;
    for (std::size_t g = 0; g < found.size(); ++g) {
      auto& [decision, obstructions, enough] = found[g];
      all.decision = both(all.decision, decision);
      std::ranges::move(obstructions, std::back_inserter(all.obstructions));
      if (enough) groups_[g]->fragment.put(*enough, completion);
      completed &= enough || decision == Decision::proved;
    }
    timer.found(all.obstructions.size());
    if (all.decision != Decision::proved)
      all.completion = completed ? completion - sensors : problem_.trivial_completion(sensors);
    return all;
  }

  std::size_t horizon(const NodeSet& /*sensors*/) override { return 0; }

 private:
  /// Puts one cell of each group together. A single group needs none.
  Solver::Result find_background(Effort effort) {
    using enum Solver::Result;
    if (groups_.size() == 1 || groups_[0]->background.shared) return satisfiable;
    std::vector<Solver::Result> results(groups_.size());
    parallel_for(groups_.size(),
                 [&](std::size_t g) { results[g] = groups_[g]->find_cell(effort, budget_); });
    for (const Solver::Result lack : {unsatisfiable, unknown}) {
      if (std::ranges::count(results, lack) > 0) return lack;
    }
    Fate cell = all_off(whole_.nodes);
    for (const auto& group : groups_) group->fragment.put(group->background.cell, cell);
    const auto shared =
        std::make_shared<Witness>(witness_of(whole_, cell, cell, {all_off(whole_.nodes)}));
    for (const auto& group : groups_) group->background.shared = shared;
    return satisfiable;
  }

  const Problem& problem_;
  const Budget& budget_;
  const Dynamics dynamics_;
  const Fragment whole_;
  std::vector<std::unique_ptr<Group>> groups_;
};

}  // namespace

std::unique_ptr<ObstructionFinder> make_fate_pair_finder(const Problem& problem,
                                                         const Budget& budget) {
  return make_engine<FatePairFinder>(problem, budget);
}

}  // namespace pbnobs::detail
