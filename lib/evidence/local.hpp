#pragma once

#include <cstddef>

#include "evidence/wiring.hpp"

namespace pbnobs::detail::audit {

/// Whether the readings y(0..`steps`) answer the question, under known switching. It asks about one
/// node at a time, and unrolls only what that proof needs, so the size of the network hardly
/// matters.
[[nodiscard]] bool suffices_locally(const Wiring& wiring, const NodeSet& read, std::size_t steps);

}  // namespace pbnobs::detail::audit
