#pragma once

#include "report/description.hpp"

namespace pbnobs::detail {

/// The JSON members that `solve` answers and `verify` confirms.
void write_claims(ResultWriter& json, const Network& network, const Costs& costs,
                  const Solution& solution);

}  // namespace pbnobs::detail
