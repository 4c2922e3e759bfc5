// Sensors fail at reconstructibility exactly if a look-alike run with an endless past ends in a
// wrong pair. A node that agrees all along every such run might as well be read. Two steady states
// make such a run too, and so does a pair that no switching ever tells apart.

#include <deque>
#include <map>
#include <utility>

#include "model/circuit_solver.hpp"
#include "support/sets.hpp"
#include "verify/question/unrolling.hpp"
#include "verify/sufficiency/sufficiency.hpp"

namespace pbnobs::detail::audit {
namespace {

/// Each regulator of a wider rule would have to look at all the others, so such a rule is passed
/// over.
constexpr std::size_t widest_rule = 64;

bool is_narrow(const Wiring& wiring, Expr rule) {
  return wiring.regulators(rule).size() <= widest_rule;
}

/// One step from any pair that agrees on the settled nodes.
class OneStep {
 public:
  OneStep(const Wiring& wiring, const NodeSet& settled)
      : wiring_(wiring), settled_(settled), unrolling_(wiring) {}

  /// For a node with a wide rule, it gives `otherwise`.
  Expr differs_after(std::uint32_t node, bool otherwise) {
    for (const Expr rule : wiring_.model.live_rules(node)) {
      if (!is_narrow(wiring_, rule)) return Expr::constant(otherwise);
    }
    return unrolling_.next_difference(node, 0, values_, differences_);
  }

  /// That the node differs, and neither an output nor a settled reader shows it.
  Expr differs_unseen(std::uint32_t node) {
    std::vector<Expr> signs{!differences_(node)};
    for (const auto j : wiring_.outputs[node]) {
      if (const Expr output = wiring_.model.outputs[j]; is_narrow(wiring_, output))
        signs.push_back(unrolling_.difference(output, values_, differences_));
    }
    for (const auto reader : wiring_.readers[node]) {
      if (settled_[reader]) signs.push_back(differs_after(reader, false));
    }
    return !unrolling_.any_of(std::move(signs));
  }

  bool impossible(Expr event) {
    // For steady states, one query on the whole network costs less than a solver for each node.
    if (event.is_constant() || wiring_.steady) return event == Expr::constant(false);
    constexpr int conflicts = 1000;
    CircuitSolver solver(unrolling_.graph, wiring_.budget);
    solver.add({solver.literal(event)});
    for (const auto node : nodes_with_levels())
      solver.add({solver.literal(unrolling_.has_levels(node, values_, differences_))});
    return solver.solve({}, conflicts) == Solver::Result::unsatisfiable;
  }

 private:
  /// Those of `Wiring::by_level` that have a variable. Two codes for one level would never settle.
  [[nodiscard]] std::vector<std::uint32_t> nodes_with_levels() const {
    std::vector<std::uint32_t> nodes;
    if (!wiring_.coding.has_levels()) return nodes;
    for (const auto& entry : variables_) nodes.push_back(wiring_.coding.node_of(entry.first.first));
    sort_unique(nodes);
    return nodes;
  }

  Expr variable(std::uint32_t node, bool difference) {
    if (difference && settled_[node]) return Expr::constant(false);
    const auto [entry, added] = variables_.try_emplace({node, difference});
    if (added) entry->second = unrolling_.fresh();
    return entry->second;
  }

  const Wiring& wiring_;
  const NodeSet& settled_;
  Unrolling unrolling_;
  std::map<std::pair<std::uint32_t, bool>, Expr> variables_;
  Unrolling::Nodes values_ = [this](std::uint32_t node) { return variable(node, false); };
  Unrolling::Nodes differences_ = [this](std::uint32_t node) { return variable(node, true); };
};

/// Keeps track of the nodes that are worth another look, since a neighbour has settled.
class Settling {
 public:
  Settling(const Wiring& wiring, NodeSet read)
      : wiring_(wiring),
        settled_(std::move(read)),
        waiting_(~settled_),
        open_regulators_(settled_.size()),
        open_targets_((wiring.targets - settled_).count()) {
    for (const auto node : members(waiting_)) {
      doubtful_.push_back(node);
      for (const auto reader : wiring.readers[node]) ++open_regulators_[reader];
    }
    for (const auto node : doubtful_) {
      if (open_regulators_[node] == 0) ready_.push_back(node);
    }
  }

  NodeSet run() && {
    while (open_targets_ > 0 && !(ready_.empty() && doubtful_.empty())) {
      wiring_.budget.check();
      const bool quick = !ready_.empty();
      auto& queue = quick ? ready_ : doubtful_;
      const std::uint32_t node = queue.front();
      queue.pop_front();
      if (!quick) waiting_.reset(node);
      if (!settled_[node] && ((quick && !wiring_.hidden) || always_agrees(node))) settle(node);
    }
    return std::move(settled_);
  }

 private:
  [[nodiscard]] bool always_agrees(std::uint32_t node) const {
    OneStep step(wiring_, settled_);
    // Later readings count only if the run goes on.
    return (wiring_.wrong_pairs_recur() && step.impossible(step.differs_unseen(node))) ||
           step.impossible(step.differs_after(node, true));
  }

  void settle(std::uint32_t node) {
    settled_.set(node);
    open_targets_ -= wiring_.targets[node] ? 1U : 0U;
    doubt_regulators(node);
    for (const auto j : wiring_.outputs[node]) doubt_regulators(wiring_.model.outputs[j]);
    for (const auto reader : wiring_.readers[node]) {
      if (--open_regulators_[reader] == 0) ready_.push_back(reader);
      doubt(reader);
      if (settled_[reader]) doubt_regulators(reader);
    }
  }

  void doubt(std::uint32_t node) {
    if (!settled_[node] && !waiting_.test_set(node)) doubtful_.push_back(node);
  }
  void doubt_regulators(Expr rule) {
    if (!is_narrow(wiring_, rule)) return;
    for (const auto node : wiring_.regulators(rule)) doubt(node);
  }
  void doubt_regulators(std::uint32_t node) {
    for (const Expr rule : wiring_.model.live_rules(node)) doubt_regulators(rule);
  }

  const Wiring& wiring_;
  NodeSet settled_, waiting_;
  /// Those whose regulators have all settled take no solver, and go first. The others are
  /// `waiting_`.
  std::deque<std::uint32_t> ready_, doubtful_;
  std::vector<std::uint32_t> open_regulators_;
  std::size_t open_targets_;
};

}  // namespace

NodeSet with_settled_nodes(const Wiring& wiring, NodeSet read) {
  return Settling(wiring, std::move(read)).run();
}

}  // namespace pbnobs::detail::audit
