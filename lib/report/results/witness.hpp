#pragma once

#include <string>

#include "report/description.hpp"

namespace pbnobs::detail {

/// Its two states, its switching, and the nodes that would tell the two apart.
void tell_witness(Page& page, const Network& network, const Question& question,
                  const Witness& witness);

/// The same in one line, without the states in full.
[[nodiscard]] std::string summary(const Network& network, const Witness& witness);

/// The member "witness": as evidence has it, and with its two initial states in full.
void write_witness(ResultWriter& json, const Network& network, const Witness& witness);

}  // namespace pbnobs::detail
