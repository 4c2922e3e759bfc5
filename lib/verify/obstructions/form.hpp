#pragma once

#include <pbnobs/witness.hpp>

#include "model/model.hpp"

namespace pbnobs::detail::audit {

/// Throws `Refuted` unless the witness has `levels` exactly if the model has, and those are of a
/// sound form: each is one that its node has, and each state lies within its ranges. This looks at
/// no rule. It lets the replay take the levels for granted.
void check_levels(const Model& model, const Witness& witness);

}  // namespace pbnobs::detail::audit
