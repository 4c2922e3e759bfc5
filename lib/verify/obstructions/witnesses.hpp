#pragma once

#include <optional>
#include <string>
#include <vector>

#include <pbnobs/witness.hpp>

#include "evidence/refuted.hpp"
#include "verify/obstructions/replay.hpp"
#include "verify/tables/explicit.hpp"

namespace pbnobs::detail::audit {

/// What is wrong with the item at this place of a list.
struct Fault {
  std::size_t place = 0;
  std::string reason{};
};

/// The first of the witnesses at these places that is no obstruction for the question. They must
/// have passed `check_levels`.
[[nodiscard]] std::optional<Fault> first_fault(const Wiring& wiring, Explicit& states,
                                               const std::vector<Witness>& witnesses,
                                               const std::vector<std::size_t>& places);

/// Whether every switching sequence keeps the witness's two states look-alike, with their
/// differences among its nodes.
[[nodiscard]] bool is_closed(const Wiring& wiring, const Witness& witness, Replay& replay,
                             Explicit& states);

/// The same without tables; nothing if that takes more than about `work` evaluations of a rule.
[[nodiscard]] std::optional<bool> is_closed_within(const Wiring& wiring, const Witness& witness,
                                                   Replay& replay, double work);

}  // namespace pbnobs::detail::audit
