#pragma once

#include "cover/cover.hpp"

namespace pbnobs::detail {

/// A cover at least as cheap as `cover`, by a seeded local search. It stops at one that costs at
/// most `enough`. No element of `problem` is taken.
[[nodiscard]] Cover improved_cover(const CoverProblem& problem, const Cover& cover, Cost enough,
                                   const Budget& budget);

}  // namespace pbnobs::detail
