// The guarantee asymptotic without tables. The sensors suffice if no look-alike
// pair merges, and each is told apart by some switching sequence: an *experiment*. Experiments are
// collected, one for each pair that passes the earlier ones, until no pair is left.

#include <cmath>

#include "model/circuit_solver.hpp"
#include "support/sets.hpp"
#include "verify/obstructions/witnesses.hpp"
#include "verify/question/unrolling.hpp"
#include "verify/sufficiency/sufficiency.hpp"

namespace pbnobs::detail::audit {
namespace {

using Pair = Unrolling::Pair;

/// The solver's work is counted in slices of this many conflicts. One takes some milliseconds, in
/// which the tables would get through this many transitions.
constexpr int conflicts_per_slice = 256;
constexpr double work_per_slice = 0x1p16;

/// Unwinds the search once its work is used up.
struct OutOfWork {};

/// Two copies in one formula.
class Formula {
 public:
  Formula(const Wiring& wiring, const NodeSet& read, double& work_left)
      : unrolling(wiring),
        solver(unrolling.graph, wiring.budget),
        wiring_(wiring),
        read_(read),
        work_left_(work_left) {}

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

  /// Any two states that agree on the nodes that are read.
  Pair any_pair() {
    Pair pair = unrolling.any_pair(read_);
    for (const auto node : wiring_.coding.gapped()) {
      const Expr valid = unrolling.has_levels(node, nodes(pair.values), nodes(pair.differences));
      solver.add({solver.literal(valid)});
    }
    return pair;
  }

  /// Requires that the pair looks alike.
  void hide(Pair& pair) {
    solver.add({solver.literal(!seen(pair))});
    for (const auto node : members(read_)) pair.differences[node] = Expr::constant(false);
  }

  bool allows(Expr claim) {
    const std::vector assumptions{solver.literal(claim)};
    // Most queries are over long before their first slice is, so that costs little.
    for (double price = work_per_slice / 32; (work_left_ -= price) >= 0; price = work_per_slice) {
      const Solver::Result result = solver.solve(
          assumptions, std::isinf(work_left_) ? Solver::no_limit : conflicts_per_slice);
      if (result != Solver::Result::unknown) return result == Solver::Result::satisfiable;
    }
    throw OutOfWork();
  }

  Unrolling unrolling;
  CircuitSolver solver;

 private:
  static constexpr auto nodes = Unrolling::nodes;

  const Wiring& wiring_;
  const NodeSet& read_;
  double& work_left_;
};

/// A sequence that tells the two states apart; nothing if there is none.
std::optional<std::vector<Witness::Step>> experiment_for(const Wiring& wiring, const NodeSet& read,
                                                         const Witness& states, Replay& replay,
                                                         double& work_left) {
  Formula formula(wiring, read, work_left);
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

/// Two distinct look-alike states.
Pair distinct_pair(Formula& formula) {
  Pair start = formula.any_pair();
  formula.hide(start);
  formula.solver.add({formula.solver.literal(formula.unrolling.any_of(start.differences))});
  return start;
}

bool has_merge(const Wiring& wiring, const NodeSet& read, double& work_left) {
  Formula formula(wiring, read, work_left);
  const Pair later = formula.unrolling.next(distinct_pair(formula), 0);
  return formula.allows(!formula.unrolling.any_of(later.differences));
}

bool tells_all_apart(const Wiring& wiring, const NodeSet& read, double& work_left) {
  Formula formula(wiring, read, work_left);
  const Pair start = distinct_pair(formula);
  Replay replay(wiring);
  while (formula.allows(Expr::constant(true))) {
    Witness states{.nodes = members<NodeId>(~read)};
    for (std::size_t node = 0; node < read.size(); ++node) {
      if (formula.solver.is_true(start.values[node])) states.on.push_back(node_id(node));
      if (formula.solver.is_true(start.differences[node]))
        states.differing.push_back(node_id(node));
    }
    const auto experiment = experiment_for(wiring, read, states, replay, work_left);
    if (!experiment) return false;
    Pair pair = start;
    for (const Witness::Step& step : *experiment)
      formula.hide(pair = formula.next(pair, step.switching));
  }
  return true;
}

}  // namespace

Finding check_by_experiments(const Wiring& wiring, const NodeSet& read, double work) try {
  // Without merges, a pair that is never told apart leads to a set of such pairs that all lead to
  // each other. Those lie on cycles, so they agree on the settled nodes.
  const bool suffices = !has_merge(wiring, read, work) &&
                        tells_all_apart(wiring, with_settled_nodes(wiring, read), work);
  return suffices ? Finding::holds : Finding::insufficient;
} catch (const OutOfWork&) {
  return Finding::undecided;
}

}  // namespace pbnobs::detail::audit
