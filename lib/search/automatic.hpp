#pragma once

#include <functional>

#include <pbnobs/solve.hpp>

namespace pbnobs::detail {

/// A whole job on one engine. It tells whether it finished within these limits.
using Attempt = std::function<bool(Engine, const Limits&)>;

/// Attempts a job with the SAT engine and, if that is not done soon and the network fits, with
/// the bitset engine too, until one finishes. The two may run at once. Answers do not depend on
/// the engine, so a race is safe; and no rule predicts the winner on nearly invertible networks.
void race_engines(const Network& network, const Question& question, const Limits& limits,
                  const Attempt& attempt);

}  // namespace pbnobs::detail
