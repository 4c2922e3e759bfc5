#pragma once

#include <optional>

#include "bitset/state_space.hpp"

namespace pbnobs::detail {

/// A merge of two states that differ on `node` alone.
[[nodiscard]] std::optional<PairRun> find_flip_merge(const StateSpace& space, unsigned node,
                                                     const Budget& budget);

/// A merge that `sensors` miss, looking at about `most_states` states at the most.
[[nodiscard]] std::optional<PairRun> find_merge(const StateSpace& space, Mask sensors,
                                                std::size_t most_states, const Budget& budget);

}  // namespace pbnobs::detail
