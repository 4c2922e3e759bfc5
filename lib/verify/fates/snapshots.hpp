#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include <pbnobs/witness.hpp>

#include "verify/fates/traps.hpp"

namespace pbnobs::detail::audit {

/// The checks for a question about one reading of one cell: fates, and markers with spare sensors
/// or hidden variants. For markers, the only fates are the steady states.
class Snapshots {
 public:
  /// For one known variant; or for all the variants, if they are hidden.
  Snapshots(const Cohort& cohort, std::size_t variant, const Budget& budget);

  /// Throws `Refuted` unless the witness is an obstruction. Its variants must be among ours, and
  /// it must have passed `check_levels`.
  void replay(const Witness& witness);

  /// Call this once, before `confused`, with every node that any set has.
  void expect(const NodeSet& sensors);
  /// The variants of two fates that differ on a target, and that these sensors confuse when the
  /// spare number of them fail. Nothing if there are none, that is, if the sensors suffice.
  [[nodiscard]] std::optional<std::array<std::size_t, 2>> confused(const NodeSet& sensors);

 private:
  [[nodiscard]] std::string named(std::size_t node) const;
  void replay_bits(const Witness& witness);
  void check_form(const Witness& witness) const;
  void check_fate(std::size_t variant, const Subspace& space, const std::string& which);
  void ask_for_wrong_pair(Cells& pair, const std::vector<Expr>& differences) const;

  const Cohort& cohort_;
  const Budget& budget_;
  /// The number in the cohort of the rulebook's first variant.
  std::size_t first_;
  Rulebook book_;
  /// These two are sets of the rulebook's nodes, which with levels are bits.
  NodeSet given_, targets_;
  /// None for markers.
  std::optional<Traps> traps_;

  std::optional<Cells> pair_;
  /// By node of the question: that it has a sensor.
  std::vector<Expr> has_sensor_;
};

}  // namespace pbnobs::detail::audit
