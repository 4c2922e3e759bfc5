#pragma once

#include <memory>

#include "problem/encoding.hpp"
#include "problem/engine.hpp"

namespace pbnobs::detail {

/// A question about a network with levels, in the Boolean form that the engines take.
struct EncodedProblem {
  /// `posed` is the question's own `Problem`. Throws `Error` if `engine` is the paper's procedure.
  EncodedProblem(const Network& network, const Question& question, const Problem& posed,
                 Engine engine);

  const Problem& whole;
  Encoding encoding;
  Problem bits;
};

/// An engine of this kind that takes and gives nodes and levels, and works on bits.
[[nodiscard]] std::unique_ptr<ObstructionFinder> make_level_finder(const EngineKind& kind,
                                                                   const EncodedProblem& encoded,
                                                                   const Budget& budget);

}  // namespace pbnobs::detail
