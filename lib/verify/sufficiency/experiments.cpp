// The guarantee asymptotic on a network too large for tables. The sensors suffice if no look-alike
// pair merges, and each is told apart by some switching sequence: an *experiment*. Experiments are
// collected, one for each pair that passes the earlier ones, until no pair is left.

#include "model/circuit_solver.hpp"
#include "support/sets.hpp"
#include "verify/obstructions/witnesses.hpp"
#include "verify/question/unrolling.hpp"
#include "verify/sufficiency/sufficiency.hpp"

namespace pbnobs::detail::audit {
namespace {

using Pair = Unrolling::Pair;

/// Two copies in one formula.
class Formula {
 public:
  Formula(const Wiring& wiring, const NodeSet& read)
      : unrolling(wiring), solver(unrolling.graph, wiring.budget), wiring_(wiring), read_(read) {}

  /// That the readings of the pair differ.
  Expr seen(const Pair& pair) {
    std::vector<Expr> ways;
    for (const auto node : members(read_)) ways.push_back(pair.differences[node]);
    for (const Expr output : wiring_.model.outputs) {
      ways.push_back(unrolling.difference(output, nodes(pair.values), nodes(pair.differences)));
    }
    return unrolling.any_of(std::move(ways));
  }

  Pair next(const Pair& pair, const Switching& switching) {
    wiring_.budget.check();
    Pair later;
    for (std::size_t node = 0; node < read_.size(); ++node) {
      const Expr rule = wiring_.model.rule(node, switching);
      later.values.push_back(unrolling.apply(rule, nodes(pair.values)));
      later.differences.push_back(
          unrolling.difference(rule, nodes(pair.values), nodes(pair.differences)));
    }
    return later;
  }

  /// Requires that the pair looks alike.
  void hide(Pair& pair) {
    solver.add({solver.literal(!seen(pair))});
    for (const auto node : members(read_)) pair.differences[node] = Expr::constant(false);
  }

  bool allows(Expr claim) {
    return solver.solve(std::vector{solver.literal(claim)}) == Solver::Result::satisfiable;
  }

  Unrolling unrolling;
  CircuitSolver solver;

 private:
  static constexpr auto nodes = Unrolling::nodes;

  const Wiring& wiring_;
  const NodeSet& read_;
};

/// A sequence that tells the two states apart; nothing if there is none.
std::optional<std::vector<Witness::Step>> experiment_for(const Wiring& wiring, const NodeSet& read,
                                                         const Witness& states, Replay& replay) {
  Formula formula(wiring, read);
  Pair pair{std::vector<Expr>(read.size()), std::vector<Expr>(read.size())};
  for (const NodeId node : states.on) pair.values[index(node)] = Expr::constant(true);
  for (const NodeId node : states.differing) pair.differences[index(node)] = Expr::constant(true);
  for (std::size_t steps = 1;; ++steps) {
    pair = formula.unrolling.next(pair, steps - 1);
    if (formula.allows(formula.seen(pair))) {
      return formula.unrolling.steps(steps, [&](Expr bit) { return formula.solver.is_true(bit); });
    }
    formula.hide(pair);
    // Now and then, try to prove that no sequence exists, with more work each time.
    constexpr std::size_t steps_per_doubt = 8;
    constexpr double work_per_step = 1e5;
    if (steps % steps_per_doubt == 0 &&
        is_closed_within(wiring, states, replay, work_per_step * static_cast<double>(steps * steps))
            .value_or(false)) {
      return std::nullopt;
    }
  }
}

}  // namespace

bool suffices_by_experiments(const Wiring& wiring, const NodeSet& read) {
  Formula formula(wiring, read);
  Unrolling& unrolling = formula.unrolling;
  Pair start = unrolling.any_pair(read);
  formula.hide(start);
  formula.solver.add({formula.solver.literal(unrolling.any_of(start.differences))});
  if (formula.allows(!unrolling.any_of(unrolling.next(start, 0).differences))) return false;

  Replay replay(wiring);
  while (formula.allows(Expr::constant(true))) {
    Witness states{.nodes = members<NodeId>(~read)};
    for (std::size_t node = 0; node < read.size(); ++node) {
      if (formula.solver.is_true(start.values[node])) states.on.push_back(node_id(node));
      if (formula.solver.is_true(start.differences[node]))
        states.differing.push_back(node_id(node));
    }
    const auto experiment = experiment_for(wiring, read, states, replay);
    if (!experiment) return false;
    Pair pair = start;
    for (const Witness::Step& step : *experiment)
      formula.hide(pair = formula.next(pair, step.switching));
  }
  return true;
}

}  // namespace pbnobs::detail::audit
