#pragma once

#include <string>
#include <string_view>

#include <pbnobs/evidence.hpp>

#include "support/budget.hpp"

namespace pbnobs::detail::audit {

/// Fills in the options and the solution, with every list sorted, and the network unless it is the
/// first of `models`. Throws `Error`, naming `file`, if the text is not evidence, and `Refuted` if
/// it is not evidence about these models.
void read_evidence(const std::vector<NamedNetwork>& models, std::string_view text,
                   const std::string& file, Verification& into, Meter& meter);

}  // namespace pbnobs::detail::audit
