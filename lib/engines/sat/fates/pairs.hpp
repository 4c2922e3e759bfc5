#pragma once

#include <memory>

#include "problem/engine.hpp"

namespace pbnobs::detail {

/// The SAT engine for markers and fates. An obstruction is a pair of fates that differ on a target,
/// with a state in each, and its nodes are those on which the two states differ.
[[nodiscard]] std::unique_ptr<ObstructionFinder> make_fate_pair_finder(const Problem& problem,
                                                                       const Budget& budget);

}  // namespace pbnobs::detail
