#pragma once

// A list of reactions has the regulators on the left: CellNOpt's "A+!B=C", and BoolSim's and CIF's
// "A & ^B -> C". Its plainest lines look like other formats, since "A=B" is also a rule for A, and
// "A -> B" an edge. So these functions come after the reader of rules, and judge what it did.

#include <optional>
#include <string>
#include <string_view>

#include <pbnobs/error.hpp>
#include <pbnobs/network.hpp>

#include "support/budget.hpp"

namespace pbnobs::detail {

/// For a text that was read as `rules`: those, with a warning if the text could be reactions too;
/// or the reactions, if it plainly is.
[[nodiscard]] Network rules_or_reactions(Network rules, std::string_view text,
                                         const std::string& file, Meter& meter);

/// For a text that was refused as rules with `fault`: its network if it is a list of reactions.
/// Throws `Error` if it may be one, or is FALCON's list of edges.
[[nodiscard]] std::optional<Network> reactions_instead(const Error& fault, std::string_view text,
                                                       const std::string& file, Meter& meter);

}  // namespace pbnobs::detail
