#pragma once

#include <cstdint>

namespace pbnobs::detail {

/// A line and a column of the file that is being read.
struct Position {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

}  // namespace pbnobs::detail
