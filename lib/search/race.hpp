#pragma once

#include <functional>

#include <pbnobs/solve.hpp>

#include "problem/engine.hpp"

namespace pbnobs::detail {

struct Ending {
  /// The one that finished, or else the first that started.
  Engine engine = Engine::sat;
  /// Empty if the job was finished.
  std::string limit = out_of_memory;
};

/// A whole job on one kind of engine. Two may run at once.
using Job = std::function<void(const EngineKind&, const Budget&)>;

/// Runs `job` on the engine `choice`, and throws `Error` if that does not take the problem. For
/// `automatic` the SAT engine starts. If it is not done soon and the network fits, the bitset
/// engine joins in, until one finishes. Answers do not depend on the engine, so a race is safe; and
/// no rule predicts the winner on nearly invertible networks.
[[nodiscard]] Ending run_engines(const Problem& problem, Engine choice, const Limits& limits,
                                 const Job& job);

}  // namespace pbnobs::detail
