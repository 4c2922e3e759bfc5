#pragma once

#include <filesystem>
#include <string>

#include "io/text/text.hpp"

namespace testing {

/// Each holds the network `tools_model`, and is a seed of the fuzzer too.
inline std::string sample(const std::string& name) {
  return pbnobs::detail::read_bytes(std::filesystem::path(PBNOBS_SOURCE_DIR) / "tests/fuzz/seeds" /
                                    name);
}
inline constexpr const char* tools_model = "a, b & !u\nb, a | u\nu, u";
/// The samples that are named "levels" hold this one.
inline constexpr const char* levels_model =
    "[levels a 0..2, u 0..3]\na, 2 if u = 3 & !b else 1 if u = 1 | u = 2\nb, a >= 2\nu, u";

}  // namespace testing
