#pragma once

#include <memory>

#include "problem/engine.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail {

/// `engine` with assertions on all that it reports. The verifier replays each obstruction before
/// the search sees it. With `NDEBUG` this is `engine` itself.
[[nodiscard]] std::unique_ptr<ObstructionFinder> checked(std::unique_ptr<ObstructionFinder> engine,
                                                         const Network& network,
                                                         const Problem& problem,
                                                         const Question& question,
                                                         const Budget& budget);

}  // namespace pbnobs::detail
