#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "search/engine.hpp"
#include "support/budget.hpp"

// Both answer the paper's question only, and throw `Interrupted`, naming the engine to use, where
// the pairs or a family of sets are too many.

namespace pbnobs::detail {

/// The cheapest covers over all Θ, by the paper's procedure: the first `most` in the order of
/// `precedes`, without the measured nodes. Empty if no allowed set suffices.
[[nodiscard]] std::vector<NodeSet> paper_optima(const Network& network, const NodeSet& measured,
                                                const NodeSet& forbidden,
                                                const std::vector<Cost>& costs, std::size_t most,
                                                const Budget& budget);

/// Decides each sensor set by Algorithm 1.
[[nodiscard]] std::unique_ptr<ObstructionFinder> make_enumerate_engine(const Network& network,
                                                                       const Budget& budget);

}  // namespace pbnobs::detail
