#pragma once

#include <string_view>

namespace pbnobs::detail {

/// The technique that the engines leave out, to show what it gains (bench/ablation.cpp). Every
/// answer stays right without it. Only that benchmark sets this, and only between solves.
inline std::string_view technique_left_out;

[[nodiscard]] inline bool is_on(std::string_view technique) {
  return technique != technique_left_out;
}

}  // namespace pbnobs::detail
