#pragma once

#include <vector>

#include <pbnobs/witness.hpp>

#include "evidence/refuted.hpp"
#include "verify/question/wiring.hpp"
#include "verify/tables/explicit.hpp"

namespace pbnobs::detail::audit {

/// Throws `Refuted` for the first witness that is no obstruction for the question.
void check_witnesses(const Wiring& wiring, Explicit& states, const std::vector<Witness>& witnesses);

}  // namespace pbnobs::detail::audit
