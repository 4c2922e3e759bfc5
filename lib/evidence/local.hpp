#pragma once

#include <cstddef>

#include "evidence/wiring.hpp"

namespace pbnobs::detail::audit {

/// Whether the readings y(0..`steps`) answer the question, for a network that is too large to
/// unroll. It asks about one node at a time, and unrolls only what that proof needs. The switching
/// is known.
[[nodiscard]] bool suffices_locally(const Wiring& wiring, const NodeSet& read, std::size_t steps);

}  // namespace pbnobs::detail::audit
