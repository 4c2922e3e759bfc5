#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "engines/sat/fates/fragment.hpp"

namespace pbnobs::detail {

/// Fixed values that sustain each other wherever the `context` holds: a stable motif.
struct Motif {
  std::vector<Literal> values, context;
};

[[nodiscard]] Subspace subspace_in(const Solver& solver, const SpaceVariables& may);

/// The trap spaces of a network: the subspaces that no rule of positive probability leads out of.
class TrapSpaces {
 public:
  TrapSpaces(const Fragment& fragment, const Budget& budget);

  /// Adds a subspace in which a node may have just the values that its rules can take. Every
  /// minimal trap space is such a one. If `exact`, each of them is a trap space.
  [[nodiscard]] SpaceVariables add_to(Solver& solver) const;
  [[nodiscard]] bool exact() const { return inexact_.empty(); }

  /// Ways out of a subspace from `add_to`. Each lists values that give a rule some value, and last
  /// the rule's node with that value. None if it is a trap space.
  [[nodiscard]] std::vector<std::vector<Literal>> exits(const Subspace& space);

  /// The smallest motifs among the values that the trap space `inner` fixes and `outer` does not.
  /// One may have another in its context, so a whole cascade of them is learnt at once.
  [[nodiscard]] std::vector<Motif> motifs(const Subspace& outer, const Subspace& inner);

 private:
  struct NodeRule {
    RuleRange* range;
    std::span<const Signal> regulators;
  };

  /// Few of the values of `space` that keep `node` at its value there. It drops the `dear` ones
  /// first.
  [[nodiscard]] std::vector<Signal> support(Signal node, Subspace& space, const NodeSet& dear);

  const Fragment& fragment_;
  const Budget& budget_;
  std::map<const Function*, RuleRange> ranges_;
  Lists<NodeRule> rules_;
  std::vector<Signal> inexact_;
};

}  // namespace pbnobs::detail
