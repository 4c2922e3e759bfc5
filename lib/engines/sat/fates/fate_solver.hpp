#pragma once

#include <optional>
#include <set>
#include <vector>

#include "engines/sat/fates/trap_spaces.hpp"

namespace pbnobs::detail {

/// A SAT solver whose solutions hold some *cells*, each a fate with a state in it. For markers the
/// fates are the steady states. Published models have up to hundreds of inputs, so the fates are
/// never listed: the caller adds clauses on the cells, and asks for a solution.
///
/// Clauses can say that a subspace is a trap space, but not that it is a minimal one. So a second
/// solver looks for a smaller one inside each that the first proposes. If it finds one, a few of
/// the newly fixed values sustain each other: a stable motif. No minimal trap space can leave such
/// a motif open, since fixing it would give a smaller one, and both solvers learn that.
///
/// With the rules a = a | b and b = a, say, the first solver proposes a = *, b = *. The second
/// finds a = 1, b = 1, where a = 1 sustains itself. The lesson is "if a may be 1, it is 1".
class FateSolver {
 public:
  FateSolver(const Fragment& fragment, std::size_t cells, const Budget& budget);

  /// For the caller's own variables and clauses, and to read a solution. Solve through `solve`.
  [[nodiscard]] Solver& sat() { return solver_; }
  /// The literal for a node of the cell's state or, numbered after the nodes, for an output. The
  /// first call for a node may add clauses, which ends the solver's solution.
  [[nodiscard]] int state(std::size_t cell, Signal signal);
  /// The literal that says that the cell's fate has states with this value.
  [[nodiscard]] int may(std::size_t cell, Signal node, bool value) const {
    return spaces_[cell][node][value];
  }

  /// As `Solver::solve`. The limit bounds each call of a solver, and the number of proposals too.
  [[nodiscard]] Solver::Result solve(std::vector<int> assumptions,
                                     int conflicts = Solver::no_limit);
  /// After `satisfiable`. A free node whose state was never asked for is off.
  [[nodiscard]] Fate fate(std::size_t cell) const;

 private:
  void add_output(std::size_t cell, Signal output);

  /// Narrows a trap space to a minimal one, and learns from each step. False if a limit came first.
  [[nodiscard]] bool narrow(Subspace& space, int conflicts);
  void start_inner();
  /// Whether the subspace had a way out. If so, the solvers now know of it.
  [[nodiscard]] bool learn_exits(const Subspace& space);
  void learn(const Motif& motif);
  template <class Teach>
  void for_each_space(const Teach& teach);

  const Budget& budget_;
  const Fragment& fragment_;
  Solver solver_;
  std::vector<std::vector<int>> states_;  // 0 until it is asked for
  std::vector<SpaceVariables> spaces_;

  // These serve fates that need not be steady.
  std::optional<TrapSpaces> traps_;
  std::optional<Solver> inner_;
  SpaceVariables inner_space_;
  std::set<std::array<NodeSet, 2>> known_minimal_;
  std::size_t lessons_ = 0;
};

}  // namespace pbnobs::detail
