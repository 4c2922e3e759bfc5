#pragma once

#include "problem/engine.hpp"
#include "search/pool.hpp"

namespace pbnobs::detail {

/// Raises the effort until `engine` proves the sensors sufficient, or finds an obstruction.
[[nodiscard]] Findings decide(ObstructionFinder& engine, const NodeSet& sensors);

/// The loop between an engine and the cover solver: cover the known obstructions, ask for one
/// that the cover misses, repeat. It returns once `pool` holds the whole answer, and what it has
/// proved stays there if it is interrupted.
void search(const Problem& problem, ObstructionFinder& engine, Pool& pool, const Budget& budget);

}  // namespace pbnobs::detail
