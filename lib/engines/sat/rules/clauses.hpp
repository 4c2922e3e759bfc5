#pragma once

#include <vector>

#include "engines/sat/rules/diagram.hpp"
#include "engines/sat/rules/function.hpp"

// Two ways to give a function its clauses, from the one that propagates best.

namespace pbnobs::detail {

/// One clause for each cube on which the function has this `value`, 1 or -1, and no extra variable.
void encode_cubes(Function& function, const std::vector<Cube>& cubes, int value);

/// Tseitin's encoding of its program, with each tree of AND gates as one wide gate.
void encode_gates(Function& function);

}  // namespace pbnobs::detail
