// Hidden switching between subnetworks. If the copies may be in different modes, nothing can be
// argued locally. But the sensors mostly show the mode: copies in different modes differ on one
// after a single step. The modes are then called *evident*, and the copies may as well share
// theirs.

#include <algorithm>
#include <unordered_map>

#include "engines/sat/sat_engine.hpp"
#include "engines/sat/unroll/effort.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// One step from two look-alike states, the first in one mode and the second in another.
class CrossedStep {
 public:
  CrossedStep(const Dynamics& dynamics, std::array<std::size_t, 2> modes, const NodeSet& read,
              const Budget& budget)
      : dynamics_(dynamics), modes_(modes), read_(read), solver_(budget), used_(read.size()) {}

  /// `unsatisfiable` if the two surely differ on a read node afterwards. The nodes with the fewest
  /// regulators come first, since a handful of those mostly contradict each other.
  Solver::Result agree(Effort effort) {
    constexpr std::size_t first_batch = 64, growth = 8;
    std::vector<std::pair<std::size_t, Signal>> nodes;
    for (const Signal node : members(read_)) {
      if (!dynamics_.has_modes(node)) continue;
      std::size_t operands = 0;
      for (const std::size_t mode : modes_) {
        for (const Branch& branch : dynamics_.branches(node, mode))
          operands += branch.regulators.size();
      }
      nodes.emplace_back(operands, node);
    }
    std::sort(nodes.begin(), nodes.end());
    for (std::size_t next = 0, end = first_batch;; end *= growth) {
      for (; next < std::min(end, nodes.size()); ++next) add_agreement(nodes[next].second);
      const auto result = solver_.solve({}, conflict_limit(effort));
      if (result == Solver::Result::unsatisfiable || next == nodes.size()) return result;
    }
  }

  /// The read nodes that the answer rests on.
  [[nodiscard]] const NodeSet& used() const { return used_; }

 private:
  int variable(Signal node, std::size_t copy) {
    if (read_[node]) used_.set(node);
    int& known = variables_[std::size_t{2} * node + (read_[node] ? 0 : copy)];
    return known != 0 ? known : known = solver_.new_variable();
  }

  void add_agreement(Signal node) {
    used_.set(node);
    const int next = solver_.new_variable();
    for (const std::size_t copy : {0U, 1U}) {
      const auto branches = dynamics_.branches(node, modes_[copy]);
      std::vector<int> picks;
      for (const Branch& branch : branches) {
        std::vector guard{
            -picks.emplace_back(branches.size() > 1 ? solver_.new_variable() : Solver::truth)};
        std::vector literals{0, next};
        for (const Signal regulator : branch.regulators)
          literals.push_back(variable(regulator, copy));
        branch.function->add_to(solver_, literals, guard);
      }
      solver_.add(picks);
    }
  }

  const Dynamics& dynamics_;
  std::array<std::size_t, 2> modes_;
  const NodeSet& read_;
  Solver solver_;
  NodeSet used_;
  std::unordered_map<std::size_t, int> variables_;
};

/// Searches with a shared mode first. An obstruction found in that way is real in any case, but a
/// proof holds only if the modes are evident. If they are not, it searches with the modes apart.
class HiddenModeFinder final : public ObstructionFinder {
 public:
  HiddenModeFinder(const Problem& problem, const Budget& budget)
      : budget_(budget),
        dynamics_(std::make_shared<Dynamics>(problem, budget, true)),
        shared_(make_run_finder(dynamics_, budget, problem.given)),
        always_read_(problem.given) {}

  std::vector<Witness> forced_nodes(const NodeSet& sensors) override {
    auto obstructions = shared_->forced_nodes(sensors);
    always_read_ = sensors;
    for (const Witness& witness : obstructions) always_read_.set(index(witness.nodes[0]));
    return obstructions;
  }

  std::optional<NodeSet> first_answer(const NodeSet& sensors) override {
    return dynamics_->problem.shape == Shape::tails ? apart().first_answer(sensors) : std::nullopt;
  }

  Findings examine(const NodeSet& sensors, Effort effort) override {
    Findings findings = shared_->examine(sensors, effort);
    if (findings.decision == Decision::refuted) {
      if (!known_evident(sensors))
        findings.completion = dynamics_->problem.trivial_completion(sensors);
      return findings;
    }
    return evident(sensors, effort) ? findings : apart().examine(sensors, effort);
  }

  std::size_t horizon(const NodeSet& sensors) override {
    return (evident(sensors, 0) ? *shared_ : apart()).horizon(sensors);
  }

  std::optional<std::size_t> horizon_bound(const NodeSet& sensors) override {
    if (known_evident(sensors)) return shared_->horizon_bound(sensors);
    return apart_ ? apart_->horizon_bound(sensors) : std::nullopt;
  }

 private:
  ObstructionFinder& apart() {
    if (!apart_)
      apart_ = make_run_finder(std::make_shared<Dynamics>(dynamics_->problem, budget_), budget_,
                               always_read_);
    return *apart_;
  }

  [[nodiscard]] bool known_evident(const NodeSet& sensors) const {
    return evident_with_ && evident_with_->is_subset_of(sensors);
  }

  /// True only if copies in different modes surely differ on a sensor after the step.
  bool evident(const NodeSet& sensors, Effort effort) {
    if (known_evident(sensors)) return true;
    if (confused_with_ && sensors.is_subset_of(*confused_with_)) return false;
    const auto timer = dynamics_->statistics.time("sat/evident modes");
    NodeSet used(sensors.size());
    for (std::size_t second = 1; second < dynamics_->modes(); ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        CrossedStep step(*dynamics_, {first, second}, sensors, budget_);
        const auto result = step.agree(effort);
        if (result == Solver::Result::satisfiable) confused_with_ = sensors;
        if (result != Solver::Result::unsatisfiable) return false;
        used |= step.used();
      }
    }
    evident_with_ = std::move(used);
    return true;
  }

  const Budget& budget_;
  std::shared_ptr<const Dynamics> dynamics_;
  std::unique_ptr<ObstructionFinder> shared_, apart_;
  NodeSet always_read_;
  std::optional<NodeSet> evident_with_, confused_with_;
};

}  // namespace

std::unique_ptr<ObstructionFinder> make_hidden_mode_finder(const Problem& problem,
                                                           const Budget& budget) {
  return make_engine<HiddenModeFinder>(problem, budget);
}

}  // namespace pbnobs::detail
