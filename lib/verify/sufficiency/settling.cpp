// Sensors fail at reconstructibility exactly if a look-alike run with an endless past ends in a
// wrong pair. A node that agrees all along every such run might as well be read.

#include <map>
#include <set>

#include "model/circuit_solver.hpp"
#include "support/sets.hpp"
#include "verify/question/unrolling.hpp"
#include "verify/sufficiency/sufficiency.hpp"

namespace pbnobs::detail::audit {
namespace {

/// One step from any pair that agrees on the settled nodes.
class OneStep {
 public:
  OneStep(const Wiring& wiring, const NodeSet& settled)
      : wiring_(wiring), settled_(settled), unrolling_(wiring) {}

  Expr differs_after(std::uint32_t node) {
    return unrolling_.next_difference(node, 0, values_, differences_);
  }

  /// That the node differs, and neither an output nor a settled reader shows it.
  Expr differs_unseen(std::uint32_t node) {
    std::vector<Expr> signs{!differences_(node)};
    for (const auto j : wiring_.outputs[node])
      signs.push_back(unrolling_.difference(wiring_.model.outputs[j], values_, differences_));
    for (const auto reader : wiring_.readers[node]) {
      if (settled_[reader]) signs.push_back(differs_after(reader));
    }
    return !unrolling_.any_of(std::move(signs));
  }

  bool impossible(Expr event) {
    constexpr int conflicts = 1000;
    CircuitSolver solver(unrolling_.graph, wiring_.budget);
    solver.add({solver.literal(event)});
    return solver.solve({}, conflicts) == Solver::Result::unsatisfiable;
  }

 private:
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

/// The nodes whose difference may be seen more surely, now that `node` is settled.
std::vector<std::uint32_t> neighbours_of(const Wiring& wiring, std::uint32_t node) {
  std::vector<Expr> rules = wiring.model.live_rules(node);
  for (const auto j : wiring.outputs[node]) rules.push_back(wiring.model.outputs[j]);
  for (const auto reader : wiring.readers[node]) {
    for (const Expr rule : wiring.model.live_rules(reader)) rules.push_back(rule);
  }
  std::vector<std::uint32_t> nodes = wiring.readers[node];
  for (const Expr rule : rules)
    nodes.insert(nodes.end(), wiring.regulators(rule).begin(), wiring.regulators(rule).end());
  return nodes;
}

}  // namespace

NodeSet with_settled_nodes(const Wiring& wiring, NodeSet read) {
  // In these cases the run can be taken to lie on a cycle, so later readings count as well.
  const bool future = wiring.plain() || (wiring.deterministic && wiring.inputs.none());
  // First those that settle by the wiring alone, which takes no solver.
  std::vector<std::uint32_t> quick = members(~read);
  std::set<std::uint32_t> slow(quick.begin(), quick.end());
  while (!wiring.targets.is_subset_of(read) && !(quick.empty() && slow.empty())) {
    wiring.budget.check();
    const bool solve = quick.empty();
    const std::uint32_t node = solve ? slow.extract(slow.begin()).value() : quick.back();
    if (!solve) quick.pop_back();
    if (read[node]) continue;
    OneStep step(wiring, read);
    const Expr arises = step.differs_after(node);
    const auto ruled_out = [&] {
      return step.impossible(arises) || (future && step.impossible(step.differs_unseen(node)));
    };
    if (arises != Expr::constant(false) && !(solve && ruled_out())) continue;
    read.set(node);
    quick.insert(quick.end(), wiring.readers[node].begin(), wiring.readers[node].end());
    for (const auto other : neighbours_of(wiring, node)) slow.insert(other);
  }
  return read;
}

}  // namespace pbnobs::detail::audit
