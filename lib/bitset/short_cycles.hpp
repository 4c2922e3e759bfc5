#pragma once

#include <vector>

#include "bitset/state_space.hpp"

namespace pbnobs::detail {

/// Cycles of pairs under short words, found from the states that each word leads back to
/// themselves; about `most_words` words are tried. They do not depend on the sensors, and one rare
/// short cycle is what a search of all paths takes longest to find. No run's nodes hold another's.
[[nodiscard]] std::vector<PairRun> short_cycles(const StateSpace& space, std::size_t most_words,
                                                const Budget& budget);

}  // namespace pbnobs::detail
