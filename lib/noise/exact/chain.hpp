#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "noise/exact/branches.hpp"
#include "noise/exact/flips.hpp"
#include "noise/exact/jumps.hpp"

namespace pbnobs::detail {

/// The tables of a `Process` over all of its states. They never change, so filters can share them.
struct Chain {
  /// A state's number, and a parcel's, must fit 32 bits.
  static constexpr unsigned most_bits = 31;

  /// Throws `Interrupted` if the tables, and three beliefs beside them, would not fit.
  Chain(const Process& of, const Budget& budget, const ExactTuning& tuning = {});
  Chain(const Chain&) = delete;

  /// About how many nanoseconds one thread takes for a step, if these nodes' choices of rule are
  /// hidden. It steers choices that must not depend on the clock.
  [[nodiscard]] static double step_cost(const Process& process, const NodeSet& hidden);

  const Process& process;
  const Tiling tiling;
  /// The flips that take the place of the rules, and the flips and fresh inputs that follow them.
  const Flips perturbation, afterwards;
  /// It has one of these two.
  std::optional<Jumps> jumps;
  std::optional<Branches> branches;
  /// Each state's outputs, eight to a table.
  std::vector<LargeArray<std::uint8_t>> outputs;

  /// Within a subnetwork, no transition that is possible is less likely than this.
  double least_transition = 1;
  /// Flips can take every state to every other.
  bool mixes_all = true;
};

}  // namespace pbnobs::detail
