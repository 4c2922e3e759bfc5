#pragma once

#include <algorithm>
#include <cstdint>

// GCC and Clang announce their sanitizers in different ways.
#ifndef __has_feature
#define __has_feature(feature) 0  // NOLINT(bugprone-reserved-identifier)
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || \
    __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define PBNOBS_SANITIZED 1
#else
#define PBNOBS_SANITIZED 0
#endif

namespace testing {

/// How many seeds a long random test takes, of the `wanted` that it takes in a release. Under a
/// sanitizer each is several times as slow, and the release has compared all their answers already.
constexpr std::uint64_t seeds_of(std::uint64_t wanted) {
  return PBNOBS_SANITIZED ? std::max<std::uint64_t>(wanted / 5, 1) : wanted;
}

/// Whether `seeds_of` gives all that are wanted. Only then must each kind of case come up often.
constexpr bool all_seeds = !PBNOBS_SANITIZED;

}  // namespace testing
