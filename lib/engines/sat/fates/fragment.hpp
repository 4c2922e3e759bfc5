#pragma once

#include <array>
#include <optional>
#include <vector>

#include "engines/sat/fates/ranges.hpp"

namespace pbnobs::detail {

/// A fate, and one of its states.
struct Fate {
  NodeSet on, free;
};

/// A subspace in a solver: for each node, the literals "may be 0" and "may be 1".
using SpaceVariables = std::vector<std::array<int, 2>>;

/// A network or some of it, with what a question of one reading needs to know. Its signals have
/// numbers of their own, so that the work on it does not depend on the size of the rest.
class Fragment {
 public:
  /// The whole network.
  Fragment(const Dynamics& dynamics, const Budget& budget);
  /// The signals `own` of `parent`, which ascend. Any other node that they read is *held*: it has
  /// no rule, it counts as given, and it stays as it is in `around`.
  Fragment(const Fragment& parent, const Region& own, const Fate& around = {});
  Fragment(const Fragment&) = delete;

  [[nodiscard]] std::size_t signals() const { return names.size(); }
  /// The members of one of the parent's sets, in our numbers.
  [[nodiscard]] NodeSet within(const NodeSet& set) const;
  [[nodiscard]] Fate within(const Fate& fate) const { return {within(fate.on), within(fate.free)}; }
  /// The reverse: gives our nodes in one of the parent's sets the values of `own`.
  void put(const NodeSet& own, NodeSet& set) const;
  void put(const Fate& own, Fate& fate) const;

  /// A node may only copy or negate another, perhaps through further such nodes. In every fate it
  /// then mirrors that *source*, so the solvers give the two the same variables. Any other node is
  /// its own source.
  [[nodiscard]] Signal source(Signal node) const { return sources_[node].node; }
  /// Whether a solver must be told its rules.
  [[nodiscard]] bool is_ruled(Signal node) const { return source(node) == node && !held_[node]; }
  /// Whether one sensor reads both nodes, as it does the bits of a node with levels.
  [[nodiscard]] bool same_sensor(Signal a, Signal b) const {
    const Model& model = problem.network.model();
    return model.sensor_of(names[a]) == model.sensor_of(names[b]);
  }
  /// New variables for a subspace, and the rules of the nodes that cannot be free.
  [[nodiscard]] SpaceVariables add_space(Solver& solver) const;

  const Problem& problem;
  /// The nodes come first among the signals.
  std::size_t nodes = 0;
  /// Each signal's number in the parent, and in the whole network.
  Region places, names;
  /// By signal: the rules of all modes, and what they read, ascending.
  Lists<Branch> rules;
  Lists<Signal> regulators;
  /// As in the `Problem`.
  NodeSet given, allowed, targets;
  /// No fate leaves any other node free. For markers this is empty.
  NodeSet may_be_free;

 private:
  void end_signal();
  /// The literal that all the node's rules are, if there is one.
  [[nodiscard]] std::optional<Literal> copied(Signal node) const;
  void find_sources();
  void find_free_nodes();
  [[nodiscard]] bool settles(std::span<const Signal> component, const NodeSet& settled,
                             std::vector<std::optional<bool>>& flipped) const;

  std::vector<Signal> operands_;
  NodeSet held_;
  Fate around_;
  /// A node is on just where its source has this value.
  std::vector<Literal> sources_;
};

/// Puts the signals in an order that looks random, and is the same on every platform.
void scramble(std::vector<Signal>& signals, std::uint64_t seed);

/// Splits the signals into groups of which none reads another. A fate of the whole is then any
/// choice of one fate for each group. An output stays with the nodes that it reads.
[[nodiscard]] std::vector<Region> independent_groups(const Fragment& whole);

}  // namespace pbnobs::detail
