#pragma once

#include <cstddef>
#include <optional>

#include "engines/sat/local/regions.hpp"
#include "engines/sat/simulate/trace.hpp"

namespace pbnobs::detail {

/// Runs `trace` up to its loop, repeats the loop, and looks for a pattern that returns to itself
/// with its differences within `allowed`. For a stem a merge will do too. A tail is sought along
/// the cycle, and in the steps after the loop.
///
/// Only the nodes near the differences are simulated, at first; the rest are unknown. If the run
/// has not repeated after `patience` steps, what keeps changing is made unknown too.
[[nodiscard]] std::optional<Witness> close_loop(const Dynamics& dynamics, Sought sought,
                                                const Region& allowed, const Trace& trace,
                                                std::size_t patience, const Budget& budget);

/// The same for a path with no loop yet. It tries stretches over which the differences return.
[[nodiscard]] std::optional<Witness> close_path(const Dynamics& dynamics, Sought sought,
                                                const Region& allowed, Trace trace, unsigned effort,
                                                const Budget& budget);

}  // namespace pbnobs::detail
