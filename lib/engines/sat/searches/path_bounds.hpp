#pragma once

#include <cstddef>

#include "engines/sat/local/regions.hpp"

namespace pbnobs::detail {

/// On the pairs of the longest path within a region: that of `longest_path` for cycles, and else
/// that of `longest_wrong_path`.
struct PathBounds {
  std::size_t at_least = 0;
  std::size_t at_most = ~std::size_t{0};
};

/// What can be told without unrolling the whole region. No work is spent on showing a lower bound
/// of `known` or less.
[[nodiscard]] PathBounds bound_paths(const Dynamics& dynamics, Sought sought, const Region& region,
                                     std::size_t known, const Budget& budget);

/// The part of that which goes by the wiring and by simulation, for a region of any size.
[[nodiscard]] PathBounds wired_bounds(const Dynamics& dynamics, Sought sought, const Region& region,
                                      std::size_t known, const Budget& budget);

}  // namespace pbnobs::detail
