#include "engines/sat/fates/pairs.hpp"

#include "engines/sat/fates/fate_solver.hpp"
#include "engines/sat/unroll/effort.hpp"
#include "support/at_most.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

class FatePairFinder final : public ObstructionFinder {
 public:
  FatePairFinder(const Problem& problem, const Budget& budget)
      : problem_(problem), cells_(problem, 2, budget), solver_(cells_.sat()) {
    const std::size_t nodes = problem.network.node_count();
    for (Signal signal = 0; signal < nodes + problem.network.output_names().size(); ++signal) {
      const bool read = signal >= nodes || problem.given[signal];
      differs_.push_back(read ? -Solver::truth : solver_.new_variable());
      solver_.add_parity(differs_.back(), cells_.state(0, signal), cells_.state(1, signal));
    }
    problem.steady ? ask_for_wrong_states() : ask_for_wrong_fates();
    add_sensors(budget);
  }

  std::vector<Witness> forced_nodes(const NodeSet& /*sensors*/) override { return {}; }

  Findings examine(const NodeSet& sensors, Effort effort) override {
    auto timer = problem_.statistics.time(problem_.steady ? "sat/steady pairs" : "sat/fate pairs");
    Findings findings;
    NodeSet read = sensors;
    Solver::Result result{};
    while ((result = cells_.solve(sensors_on(read), conflict_limit(effort))) ==
           Solver::Result::satisfiable) {
      const Witness& pair = findings.obstructions.emplace_back(shrunk_pair());
      findings.decision = Decision::refuted;
      timer.found(1);
      const NodeSet choices = set_of(read.size(), pair.nodes) & problem_.allowed;
      if (choices.count() <= problem_.spare) break;
      read |= choices;
    }
    if (result != Solver::Result::unsatisfiable) {
      findings.completion = problem_.trivial_completion(sensors);
      return findings;
    }
    if (findings.obstructions.empty()) return {Decision::proved};
    // No pair is left, so the nodes that this last proof used are enough.
    NodeSet& used = findings.completion.emplace(sensors.size());
    for (const auto node : members(read - sensors)) used[node] = solver_.failed(has_sensor_[node]);
    return findings;
  }

  std::size_t horizon(const NodeSet& /*sensors*/) override { return 0; }

 private:
  void ask_for_wrong_states() {
    std::vector<int> wrong;
    for (const auto node : members(problem_.targets)) wrong.push_back(differs_[node]);
    solver_.add(wrong);
  }

  void ask_for_wrong_fates() {
    // Two minimal trap spaces never meet, or what they share would be a smaller one. So some node
    // is fixed in both, to different values. This rules out at once all pairs that overlap.
    std::vector<int> apart;
    for (const auto node : members(~problem_.given)) {
      const int here = apart.emplace_back(solver_.new_variable());
      solver_.add({-here, differs_[node]});
      for (const std::size_t cell : {0U, 1U})
        solver_.add({-here, -cells_.may(cell, node, false), -cells_.may(cell, node, true)});
    }
    solver_.add(apart);
    if ((problem_.targets | problem_.given).all()) return;
    // The two cells can trade places, so let the first have a value that the second lacks.
    std::vector<int> wrong;
    for (const auto node : members(problem_.targets)) {
      for (const bool value : {false, true}) {
        const int here = wrong.emplace_back(solver_.new_variable());
        solver_.add({-here, cells_.may(0, node, value)});
        solver_.add({-here, -cells_.may(1, node, value)});
      }
    }
    solver_.add(wrong);
  }

  /// A sensor makes the two states agree on its node, unless it is one of those that fail.
  void add_sensors(const Budget& budget) {
    std::vector<int> failing;
    for (std::size_t node = 0; node < problem_.given.size(); ++node) {
      const bool may_fail = problem_.spare > 0 && problem_.allowed[node];
      has_sensor_.push_back(may_fail ? solver_.new_variable() : -differs_[node]);
      if (may_fail)
        solver_.add(
            {-has_sensor_[node], -differs_[node], failing.emplace_back(solver_.new_variable())});
    }
    add_at_most(solver_, failing, problem_.spare, budget);
  }

  [[nodiscard]] std::vector<int> sensors_on(const NodeSet& nodes) const {
    std::vector<int> assumptions;
    for (const auto node : members(nodes - problem_.given))
      assumptions.push_back(has_sensor_[node]);
    return assumptions;
  }

  /// The pair of the last solution.
  [[nodiscard]] Witness pair() const {
    Fate first = cells_.fate(0);
    Fate second = cells_.fate(1);
    if (problem_.network.output_names().empty()) {
      // Where a node is free, its value in the state is ours to choose, so the two can agree there.
      first.on = (first.on - first.free) | (second.on & first.free);
      second.on = (second.on - second.free) | (first.on & second.free);
    }
    Witness found{problem_.steady ? Witness::Kind::steady : Witness::Kind::fates};
    found.on = members<NodeId>(first.on);
    found.nodes = found.differing = members<NodeId>(first.on ^ second.on);
    if (!problem_.steady) found.free = {members<NodeId>(first.free), members<NodeId>(second.free)};
    return found;
  }

  /// After `satisfiable`: a pair of whose allowed nodes none can be left out with little effort.
  Witness shrunk_pair() {
    Witness best = pair();
    NodeSet choices = set_of(problem_.given.size(), best.nodes) & problem_.allowed;
    for (const auto node : members(choices)) {
      if (!choices[node]) continue;
      std::vector<int> agreeing;
      for (const auto other : members((problem_.allowed - choices).set(node)))
        agreeing.push_back(-differs_[other]);
      if (cells_.solve(std::move(agreeing), conflict_limit(0)) != Solver::Result::satisfiable)
        continue;
      best = pair();
      choices &= set_of(choices.size(), best.nodes);
    }
    return best;
  }

  const Problem& problem_;
  FateSolver cells_;
  Solver& solver_;
  std::vector<int> differs_;     // by signal
  std::vector<int> has_sensor_;  // by node; these are assumed
};

}  // namespace

std::unique_ptr<ObstructionFinder> make_fate_pair_finder(const Problem& problem,
                                                         const Budget& budget) {
  return make_engine<FatePairFinder>(problem, budget);
}

}  // namespace pbnobs::detail
