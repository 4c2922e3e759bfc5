#pragma once

#include <cstdint>

namespace pbnobs::detail {

/// How many items ahead a loop asks for memory: about as many loads as a core keeps in flight.
inline constexpr std::uint32_t prefetch_distance = 16;

inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");  // or GCC drops a function that does nothing else
}

}  // namespace pbnobs::detail
