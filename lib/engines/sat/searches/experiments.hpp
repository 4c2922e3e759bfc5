#pragma once

#include <optional>
#include <vector>

#include "engines/sat/simulate/trace.hpp"
#include "problem/engine.hpp"
#include "support/random.hpp"

namespace pbnobs::detail {

/// A switching sequence, the same for both copies.
using Experiment = std::vector<TraceStep>;

/// At most one of the two. Some effort gives one for every pair.
struct TestResult {
  /// A closed pair: the one that was tested, or one that it leads to.
  std::optional<Witness> closed{};
  /// One after which the copies differ outside the region.
  std::optional<Experiment> experiment{};
};

/// Asks whether any switching takes the differences of the first pair of `pair` out of `region`.
[[nodiscard]] TestResult test_pair(const Dynamics& dynamics, const Region& region,
                                   const Trace& pair, Effort effort, Random& random,
                                   const Budget& budget);

}  // namespace pbnobs::detail
