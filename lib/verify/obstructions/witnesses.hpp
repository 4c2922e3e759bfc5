#pragma once

#include <optional>
#include <vector>

#include <pbnobs/witness.hpp>

#include "evidence/refuted.hpp"
#include "verify/obstructions/replay.hpp"
#include "verify/tables/explicit.hpp"

namespace pbnobs::detail::audit {

/// Throws `Refuted` for the first witness that is no obstruction for the question.
void check_witnesses(const Wiring& wiring, Explicit& states, const std::vector<Witness>& witnesses);

/// Whether every switching sequence keeps the witness's two states look-alike, with their
/// differences among its nodes.
[[nodiscard]] bool is_closed(const Wiring& wiring, const Witness& witness, Replay& replay,
                             Explicit& states);

/// The same without tables; nothing if that takes more than about `work` evaluations of a rule.
[[nodiscard]] std::optional<bool> is_closed_within(const Wiring& wiring, const Witness& witness,
                                                   Replay& replay, double work);

}  // namespace pbnobs::detail::audit
