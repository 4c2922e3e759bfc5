#pragma once

#include <memory>
#include <vector>

#include "engines/sat/fates/fate_solver.hpp"
#include "problem/engine.hpp"

namespace pbnobs::detail {

/// A cell of the whole network. A fragment's pair of cells becomes a pair of the whole network by
/// agreeing with this one everywhere else, so its witness lists only where it departs from it.
struct Background {
  /// In the fragment's numbers.
  Fate cell;
  /// As witnesses refer to it. It is null if the fragment is the whole network; `cell` is then all
  /// zeros.
  std::shared_ptr<const Witness> shared{};
};

/// The witness for two cells of a fragment.
[[nodiscard]] Witness witness_of(const Fragment& fragment, const Fate& first, const Fate& second,
                                 const Background& background);

/// Asks one solver for two cells of a fragment that differ on a target, and that some sensors
/// confuse. All sets are in the fragment's numbers.
class PairSolver {
 public:
  PairSolver(const Fragment& fragment, const Budget& budget);

  /// From now on, both fates have this node as `fate` has it, and the two states agree on it.
  void pin(Signal node, const Fate& fate);

  enum class End {
    stuck,      ///< at the limit of the effort, or at a pair that no allowed sensors tell apart
    no_more,    ///< `read` suffices
    had_enough  ///< there may be more
  };
  /// Adds up to `most` pairs to `found`. The allowed nodes of each join `read`, so that the next is
  /// a pair that even those miss.
  [[nodiscard]] End collect(NodeSet& read, Effort effort, std::size_t most,
                            const Background& background, std::vector<Witness>& found);
  /// The first cell of the last pair.
  [[nodiscard]] const Fate& last_cell() const { return pair_[0]; }
  /// After `no_more`: the members of `read` that the proof used, which suffice too.
  [[nodiscard]] NodeSet used(const NodeSet& read) const;

 private:
  void add_differences();
  void ask_for_wrong_pair();
  void add_sensors(const Budget& budget);
  /// Takes `pair_` from the last solution.
  void read_pair();
  void shrink_pair();

  const Fragment& fragment_;
  FateSolver cells_;
  Solver& solver_;
  /// The nodes that an output reads. Only on these is a free node's value in the state of interest.
  NodeSet observed_;
  /// By node: both fates fix it, to different values; the two states differ on it.
  std::vector<int> apart_, differs_;
  /// By node; these are assumed.
  std::vector<int> has_sensor_;
  /// The allowed nodes, with one standing for all that always differ together.
  Region choices_;
  std::array<Fate, 2> pair_;
};

}  // namespace pbnobs::detail
