#pragma once

#include <memory>

#include "search/engine.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail {

/// Explicit search over the look-alike pairs. It answers every supported question, at any effort.
/// Throws `Interrupted`, before allocating, if the network is too large.
[[nodiscard]] std::unique_ptr<ObstructionFinder> make_bitset_engine(const Network& network,
                                                                    const Question& question,
                                                                    const Budget& budget);

/// The memory that the engine needs to start; infinite if it cannot hold the network at all.
[[nodiscard]] double bitset_engine_bytes(const Network& network, const Question& question);

}  // namespace pbnobs::detail
