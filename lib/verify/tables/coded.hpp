#pragma once

#include "algebra/tables.hpp"
#include "verify/question/wiring.hpp"

namespace pbnobs::detail::audit {

/// Whether each node's code in this row of the tables means a level.
[[nodiscard]] bool means_levels(const Wiring& wiring, std::uint32_t row);
/// The same for the known inputs alone, which have the bits `inputs` of a row, as in `set`.
[[nodiscard]] inline bool are_levels(const Wiring& wiring, std::uint32_t inputs,
                                     std::uint32_t set) {
  return !wiring.coding.has_levels() || means_levels(wiring, set | ~inputs);
}

/// The tables of the bits of a network with levels. All bits of a node take the same rule. A row
/// that is no state has outputs of its own, so it looks like no other.
[[nodiscard]] StateTables coded_tables(const Wiring& wiring);

}  // namespace pbnobs::detail::audit
