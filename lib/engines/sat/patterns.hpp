#pragma once

#include <cstddef>
#include <optional>

#include "engines/sat/trace.hpp"

namespace pbnobs::detail {

/// Runs `trace` up to step `loop_start`, then repeats its remaining steps, and looks for a
/// pattern that returns to itself with its differences within `allowed`.
///
/// Only the nodes near the differences are simulated, at first; the rest are unknown. If the run
/// has not repeated after `patience` steps, what keeps changing is made unknown too.
[[nodiscard]] std::optional<Witness> close_cycle(const Dynamics& dynamics, const Region& allowed,
                                                 const Trace& trace, std::size_t loop_start,
                                                 std::size_t patience, const Budget& budget);

}  // namespace pbnobs::detail
