#pragma once

#include <memory>

#include "search/engine.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail {

/// The SAT engine where the bitset engine cannot hold the network. Otherwise the SAT engine gets
/// a head start, in proportion to the least that the bitset engine would take, and then hands over.
[[nodiscard]] std::unique_ptr<ObstructionFinder> make_automatic_engine(const Network& network,
                                                                       const Question& question,
                                                                       const Budget& budget);

}  // namespace pbnobs::detail
