#pragma once

#include <memory>

#include "search/engine.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail {

/// Local reasoning first, and two copies unrolled in CaDiCaL for what is left.
/// It answers the questions with the finite-time guarantee.
[[nodiscard]] std::unique_ptr<ObstructionFinder> make_sat_engine(const Network& network,
                                                                 const Question& question,
                                                                 const Budget& budget);

}  // namespace pbnobs::detail
