#pragma once

#include <memory>

#include "problem/engine.hpp"

namespace pbnobs::detail {

/// The SAT engine for steady pairs. Published models have up to hundreds of inputs, so it never
/// lists the steady states: it asks one solver for two at a time.
[[nodiscard]] std::unique_ptr<ObstructionFinder> make_marker_finder(const Problem& problem,
                                                                    const Budget& budget);

}  // namespace pbnobs::detail
