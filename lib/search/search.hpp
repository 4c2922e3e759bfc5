#pragma once

#include "search/engine.hpp"
#include "search/pool.hpp"

namespace pbnobs::detail {

/// Raises the effort until `engine` proves the sensors sufficient, or finds an obstruction.
[[nodiscard]] Findings decide(ObstructionFinder& engine, const NodeSet& sensors);

/// The loop between an engine and the cover solver: cover the known obstructions, ask for one
/// that the cover misses, repeat. It returns once `pool` holds the whole answer, and what it has
/// proved stays there if it is interrupted. `given` is read at no cost.
void search(ObstructionFinder& engine, Pool& pool, const NodeSet& given,
            const SolveOptions& options, const Budget& budget);

}  // namespace pbnobs::detail
