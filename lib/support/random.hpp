#pragma once

#include <cstdint>

namespace pbnobs::detail {

/// Spreads the bits of a word (the finaliser of SplitMix64, by Steele, Lea and Flood).
[[nodiscard]] constexpr std::uint64_t mix(std::uint64_t x) {
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebULL;
  return x ^ (x >> 31U);
}

/// SplitMix64. The standard distributions differ between platforms, and a seed must not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(mix(seed)) {}

  std::uint64_t word() { return mix(state_ += 0x9e3779b97f4a7c15ULL); }
  bool bit() { return (word() >> 63U) != 0; }
  /// In 0..bound-1. The bias is at most bound / 2^64.
  std::uint64_t below(std::uint64_t bound) { return word() % bound; }
  /// In [0, 1).
  double fraction() { return static_cast<double>(word() >> 11U) * 0x1p-53; }

 private:
  std::uint64_t state_;
};

}  // namespace pbnobs::detail
