#pragma once

#include <pbnobs/noise.hpp>

#include "noise/exact/tiling.hpp"

namespace pbnobs::detail {

/// What the tests and benchmarks change, and users need not.
struct EstimateTuning {
  ExactTuning exact{};
  /// The smoother keeps no more beliefs than fit in this, unless it would then take a step more
  /// than twice. Fresh memory is hardly cheaper than a step, and others may need it.
  double ample_bytes = 0x1p30;
};

/// `estimate_probabilities`.
[[nodiscard]] NoisyEstimate tuned_estimate(const Network& network, const Readings& readings,
                                           const FilterOptions& options,
                                           const EstimateTuning& tuning);

}  // namespace pbnobs::detail
