#pragma once

#include <memory>

#include "problem/engine.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail {

/// `engine` as the search sees it, with the problem's fixed values put into each witness. In a
/// build with assertions, the verifier also replays each obstruction.
[[nodiscard]] std::unique_ptr<ObstructionFinder> checked(std::unique_ptr<ObstructionFinder> engine,
                                                         const Network& network,
                                                         const Problem& problem,
                                                         const Question& question,
                                                         const Budget& budget);

}  // namespace pbnobs::detail
