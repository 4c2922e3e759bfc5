#pragma once

#include <memory>

#include "problem/engine.hpp"

namespace pbnobs::detail {

/// An engine of this kind for the whole question, with its variants if it has any. `whole` is the
/// question's own `Problem`, which says what is given and allowed in all variants.
[[nodiscard]] std::unique_ptr<ObstructionFinder> make_finder(const EngineKind& kind,
                                                             const Network& network,
                                                             const Question& question,
                                                             const Problem& whole,
                                                             const Budget& budget);

}  // namespace pbnobs::detail
