#pragma once

#include "problem/engine.hpp"

namespace pbnobs::detail {

/// Local reasoning first, and two copies unrolled in CaDiCaL for what is left.
extern const EngineKind sat_engine;
/// Explicit search over the look-alike pairs. It decides every set at any effort.
extern const EngineKind bitset_engine;
/// The paper's procedure as written.
extern const EngineKind enumerate_engine;

/// The memory that the bitset engine needs to start; infinite if it cannot hold the network at all.
[[nodiscard]] double bitset_engine_bytes(const Problem& problem);

}  // namespace pbnobs::detail
