#pragma once

#include <pbnobs/solve.hpp>

namespace cli {

/// The answer of `solve`, for people. With `why`, the reason for each forced node.
void print_solution(const pbnobs::Network& network, const pbnobs::SolveOptions& options,
                    const pbnobs::Solution& solution, bool why);

/// The sensors of the listed sets whose rule is a constant, with that value.
[[nodiscard]] pbnobs::FixedValues constant_sensors(const pbnobs::Network& network,
                                                   const pbnobs::Solution& solution);

}  // namespace cli
