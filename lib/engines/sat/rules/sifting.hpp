#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "support/budget.hpp"

namespace pbnobs::detail {

/// One level of a decision diagram in which no edge skips a level. Each node has the places of its
/// two children in the next layer. Below the last layer, place 0 is false and place 1 is true.
struct Layer {
  std::uint32_t variable = 0;
  std::vector<std::array<std::uint32_t, 2>> nodes{};
};

/// Moves each variable in turn to the level where the diagram is smallest (Rudell's sifting). It
/// begins no further variable once it has visited `most_work` nodes.
void sift(std::vector<Layer>& layers, std::size_t most_work, const Budget& budget);

}  // namespace pbnobs::detail
