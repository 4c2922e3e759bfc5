// Searches of a large region that ask about one node at a time. With few targets or few sensors,
// thousands of unread nodes form one component. But a difference on one node mostly dies or shows
// within a few steps, and meets only a few dozen nodes on its way. So the formula starts with that
// node alone, and grows where the solver asks for it.
//
// A *cell* is a signal at one time. It is *open* once the rules that read it are in the formula,
// and until then it is assumed to agree. That makes both answers exact:
// - A solution differs only in open cells, so all that its differences reach is accounted for. With
//   the rules upstream of that, it is a real run.
// - If there is none, the solver names the assumptions that it used, and those cells are opened. If
//   it used none, then even a part of the true constraints rules the run out.

#include "engines/sat/searches/node_by_node.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <deque>
#include <functional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "engines/sat/simulate/settling.hpp"
#include "support/ablation.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// Beyond these a difference is not local, and one formula for all nodes does better.
constexpr std::size_t most_stem_steps = 12, most_clearing_steps = 32, most_lazy_cells = 4000;
/// The search ends once so many more targets were left undecided than decided.
constexpr int most_undecided = 4;

/// The look-alike paths on which one node differs at some time. The copies need not stay distinct.
class LazyPaths {
 public:
  using Result = Solver::Result;
  using Test = std::function<bool(Signal)>;

  LazyPaths(const Dynamics& dynamics, const Test& may_differ, Signal node, const Budget& budget)
      : dynamics_(dynamics), may_differ_(may_differ), node_(node), solver_(budget) {}

  /// A number of steps such that the node agrees in the middle of every path that long, if one is
  /// found.
  std::optional<std::size_t> agrees_within() {
    for (std::size_t length = 2; length <= most_clearing_steps; length *= 2) {
      while (steps() < length) extend();
      demand_difference(length / 2);
      const Result result = find(false);
      if (result == Result::unsatisfiable) return length;
      if (result == Result::unknown) break;
    }
    return {};
  }

  /// Deepens a path that starts with the difference until none is that long, or, with `merges`,
  /// until one ends in a merge.
  RegionResult stems(bool merges) {
    demand_difference(0);
    for (; steps() <= most_stem_steps; extend()) {
      const Result merge = merges && steps() > 0 ? find(true) : Result::unsatisfiable;
      if (merge == Result::satisfiable) return {Decision::refuted, {shrunk_merge()}};
      const Result path = merge == Result::unknown ? merge : find(false);
      if (path == Result::unsatisfiable) return {Decision::proved, {}, steps()};
      if (path == Result::unknown) break;
    }
    return {};
  }

 private:
  struct Cell {
    Signal signal;
    std::size_t time;
    std::array<int, 2> value;
    int differs = -Solver::truth;
    bool is_open = false;
    /// By mode, once its rules are in the formula: the first variable that picks each copy's
    /// branch.
    std::vector<std::optional<std::array<int, 2>>> picks{};
    std::size_t visit = 0;
  };

  [[nodiscard]] std::size_t steps() const { return first_modes_.size(); }

  Cell& cell(Signal signal, std::size_t time) {
    Cell*& known = places_[std::uint64_t{signal} << 32U | time];
    if (known != nullptr) return *known;
    const int value = solver_.new_variable();
    known = &cells_.emplace_back(Cell{signal, time, {value, value}});
    if (may_differ_(signal)) {
      known->value[1] = solver_.new_variable();
      solver_.add_parity(known->differs = solver_.new_variable(), value, known->value[1]);
    }
    return *known;
  }

  [[nodiscard]] std::size_t source_time(const Cell& cell) const {
    return dynamics_.is_output(cell.signal) ? cell.time : cell.time - 1;
  }

  /// Variables of which at least one is true, unless `guard` is false. Gives the first.
  int add_choice(std::size_t count, int guard) {
    std::vector clause{-guard};
    while (clause.size() <= count) clause.push_back(solver_.new_variable());
    solver_.add(clause);
    return clause[1];
  }

  [[nodiscard]] std::uint32_t chosen(int first) const {
    std::uint32_t place = 0;
    while (!solver_.value(first + static_cast<int>(place))) ++place;
    return place;
  }

  /// Adds the cell's rules in one mode. False if it had them already.
  bool define(Cell& target, std::size_t mode) {
    const bool has_modes = dynamics_.has_modes(target.signal);
    target.picks.resize(dynamics_.modes(target.signal));
    auto& picks = target.picks[has_modes ? mode : 0];
    if (picks) return false;
    picks = {Solver::truth, Solver::truth};
    const std::size_t time = source_time(target);
    const int in_mode = has_modes ? first_modes_[time] + static_cast<int>(mode) : Solver::truth;
    const auto branches = dynamics_.branches(target.signal, mode);
    if (branches.size() > 1) {
      picks->fill(add_choice(branches.size(), in_mode));
      if (dynamics_.hidden()) (*picks)[1] = add_choice(branches.size(), in_mode);
    }
    for (std::size_t b = 0; b < branches.size(); ++b) {
      for (const std::size_t copy : {0U, 1U}) {
        literals_.assign({0, target.value[copy]});
        for (const Signal regulator : branches[b].regulators)
          literals_.push_back(cell(regulator, time).value[copy]);
        guards_.assign({-in_mode, -((*picks)[copy] + static_cast<int>(b))});
        branches[b].function->add_to(solver_, literals_, guards_);
      }
    }
    return true;
  }

  void open(Cell& source) {
    source.is_open = true;
    for (std::size_t mode = 0; mode < dynamics_.modes(); ++mode)
      for_each_reader(source, mode, [&](Cell& reader) { define(reader, mode); });
  }

  template <class Use>
  void for_each_reader(const Cell& source, std::size_t mode, const Use& use) {
    dynamics_.for_each_reader(source.signal, mode, [&](Signal reader) {
      const std::size_t time = source.time + (dynamics_.is_output(reader) ? 0 : 1);
      if (time <= steps()) use(cell(reader, time));
    });
  }

  void demand_difference(std::size_t time) {
    Cell& demanded = cell(node_, time);
    demand_ = demanded.differs;
    open(demanded);
  }

  void extend() {
    first_modes_.push_back(add_choice(dynamics_.modes(), Solver::truth));
    // NOLINTNEXTLINE(modernize-loop-convert): the loop may add cells.
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      if (cells_[i].is_open && cells_[i].time + 1 == steps()) open(cells_[i]);
    }
  }

  /// Is there a path of all the steps, or one that `merges` at its end? With `within`, it may
  /// differ only on those nodes, and only the answer `satisfiable` is exact.
  Result find(bool merges, const Region* within = nullptr) {
    while (cells_.size() <= most_lazy_cells) {
      std::vector assumptions{demand_};
      std::vector<Cell*> closed;
      for (Cell& each : cells_) {
        if (each.differs == -Solver::truth) continue;
        const bool barred =
            (merges && each.time == steps()) || (within != nullptr && !holds(*within, each.signal));
        if (barred || !each.is_open) assumptions.push_back(-each.differs);
        if (!barred && !each.is_open) closed.push_back(&each);
      }
      const Result result = solver_.solve(assumptions, conflict_limit(0));
      if (result == Result::satisfiable) {
        if (read_run()) return result;
        continue;
      }
      if (result == Result::unknown || within != nullptr) return result;
      std::erase_if(closed, [&](const Cell* each) { return !solver_.failed(-each->differs); });
      if (closed.empty()) return result;
      for (Cell* const each : closed) open(*each);
    }
    return Result::unknown;
  }

  /// Reads the solution into `run_`, from the differences and their readers upstream. False if some
  /// rule on the way was missing from the formula; it is added.
  bool read_run() {
    run_ = {{}, std::vector<Region>(steps() + 1), std::vector<TraceStep>(steps())};
    for (std::size_t time = 0; time < steps(); ++time)
      run_.steps[time].mode.fill(chosen(first_modes_[time]));
    const auto mode_at = [&](std::size_t time) {
      return time < steps() ? run_.steps[time].mode[0] : 0;
    };
    std::vector<Cell*> stack;
    // NOLINTNEXTLINE(modernize-loop-convert): the loop may add cells.
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      Cell& each = cells_[i];
      if (!each.is_open || !solver_.value(each.differs)) continue;
      run_.differing[each.time].push_back(each.signal);
      stack.push_back(&each);
      for_each_reader(each, mode_at(each.time), [&](Cell& reader) { stack.push_back(&reader); });
    }
    bool whole = true;
    for (++visit_; !stack.empty() && cells_.size() <= most_lazy_cells;) {
      Cell& next = *stack.back();
      stack.pop_back();
      if (std::exchange(next.visit, visit_) == visit_) continue;
      if (next.time == 0 && !dynamics_.is_output(next.signal)) {
        if (whole && solver_.value(next.value[0])) run_.on.push_back(next.signal);
        continue;
      }
      const std::size_t time = source_time(next);
      whole &= !define(next, mode_at(time));
      if (whole && !dynamics_.is_output(next.signal)) read_choices(next, run_.steps[time]);
      for (const Branch& branch : dynamics_.branches(next.signal, mode_at(time))) {
        for (const Signal regulator : branch.regulators) stack.push_back(&cell(regulator, time));
      }
    }
    return whole && stack.empty();
  }

  void read_choices(const Cell& target, TraceStep& step) const {
    if (dynamics_.is_known_input(target.signal) && solver_.value(target.value[0]))
      step.inputs_on.push_back(target.signal);
    const auto picks = target.picks[dynamics_.has_modes(target.signal) ? step.mode[0] : 0].value();
    for (const std::size_t copy : {0U, 1U}) {
      if (const auto place = chosen(picks[copy]); place != 0)
        step.branch[copy][target.signal] = place;
    }
  }

  /// After a merge was found: one on as few nodes as the open cells allow.
  Witness shrunk_merge() {
    Trace best = run_;
    const Region nodes = best.ever_differing();
    for (const Signal node : those_in(nodes, dynamics_.problem.allowed)) {
      const Region left = best.ever_differing();
      const Region rest = without(left, {node});
      if (rest.size() < left.size() && find(true, &rest) == Result::satisfiable) best = run_;
    }
    sort_unique(best.on);
    sort_unique(best.differing[0]);
    Witness merge{.nodes = list_as<NodeId>(best.ever_differing()),
                  .on = list_as<NodeId>(best.on),
                  .differing = list_as<NodeId>(best.differing[0])};
    for (TraceStep& step : best.steps) {
      sort_unique(step.inputs_on);
      merge.steps.push_back(witness_step(dynamics_, step));
    }
    return merge;
  }

  const Dynamics& dynamics_;
  const Test& may_differ_;
  Signal node_;
  Solver solver_;
  int demand_ = Solver::truth;
  std::deque<Cell> cells_;
  std::unordered_map<std::uint64_t, Cell*> places_;
  std::vector<int> first_modes_;  // by step: the first of the variables that pick its mode
  Trace run_;
  std::size_t visit_ = 0;
  std::vector<int> literals_, guards_;
};

RegionResult search_each_target(const Dynamics& dynamics, const Region& region, bool merges,
                                const Budget& budget) {
  if (dynamics.modes_apart() || !is_on("stems by target")) return {};
  auto timer = dynamics.statistics.time("sat/stems by target");
  const Region targets = those_in(region, dynamics.problem.targets);
  std::vector<RegionResult> results(targets.size());
  const LazyPaths::Test in_region = [&](Signal node) { return holds(region, node); };
  std::atomic<int> failures = 0;
  parallel_for(targets.size(), [&](std::size_t t) {
    if (failures >= most_undecided) return;
    results[t] = LazyPaths(dynamics, in_region, targets[t], budget).stems(merges);
    failures += results[t].decision == Decision::undecided ? 1 : -1;
  });
  RegionResult all{Decision::proved};  // until a target says otherwise
  for (RegionResult& own : results) {
    all.decision = both(all.decision, own.decision);
    all.horizon_bound = std::max(all.horizon_bound, own.horizon_bound);
    for (Witness& merge : own.obstructions) all.add(std::move(merge));
  }
  timer.found(all.obstructions.size());
  return all;
}

}  // namespace

RegionResult stems_by_target(const Dynamics& dynamics, const Region& region, const Budget& budget) {
  return search_each_target(dynamics, region, true, budget);
}

std::optional<std::size_t> longest_stem_by_target(const Dynamics& dynamics, const Region& region,
                                                  const Budget& budget) {
  const RegionResult all = search_each_target(dynamics, region, false, budget);
  return all.decision == Decision::proved ? std::optional(all.horizon_bound) : std::nullopt;
}

// A cycle has a past and a future of any length. So a node that agrees in the middle of every path
// of k steps agrees all along a cycle, and the next node's proof may rely on that. On a finite path
// it agrees except within k / 2 steps of either end, so the lengths add up to a bound on the
// horizon.
RegionResult clear_from_the_top(const Dynamics& dynamics, const Region& region,
                                const Budget& budget) {
  if (dynamics.modes_apart() || !is_on("node by node")) return {};
  const auto timer = dynamics.statistics.time("sat/node by node");
  std::vector<bool> open(region.size(), true);
  open.push_back(false);  // for the signals outside
  const LazyPaths::Test may_differ = [&](Signal node) -> bool {
    return open[place_in(region, node)];
  };
  RegionResult result{Decision::proved};
  for (const auto place : settling_order(regulators_within(dynamics, region))) {
    const Signal node = region[place];
    const bool follows = !holds(dynamics.unsynchronised(), node) &&
                         std::ranges::none_of(dynamics.regulators(node), may_differ);
    const auto steps = follows ? 1 : LazyPaths(dynamics, may_differ, node, budget).agrees_within();
    if (!steps) return {};
    result.horizon_bound += *steps;
    open[place] = false;
  }
  return result;
}

}  // namespace pbnobs::detail
