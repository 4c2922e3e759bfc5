#pragma once

#include <optional>

#include "verify/obstructions/replay.hpp"
#include "verify/tables/explicit.hpp"

namespace pbnobs::detail::audit {

/// Whether every switching sequence keeps the witness's two states look-alike, with their
/// differences among its nodes.
[[nodiscard]] bool is_closed(const Wiring& wiring, const Witness& witness, Replay& replay,
                             Explicit& states);

/// The same without tables. Nothing, if that takes more than about `work` evaluations of a rule.
[[nodiscard]] std::optional<bool> is_closed_within(const Wiring& wiring, const Witness& witness,
                                                   Replay& replay, double work);

}  // namespace pbnobs::detail::audit
