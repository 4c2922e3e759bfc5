#pragma once

#include <atomic>
#include <functional>

#include "engines/sat/unroll/miter.hpp"

namespace pbnobs::detail {

/// Raises `longest` to the number of pairs on the longest of the paths that `start` describes, if
/// that is more. No path has `too_long` steps. For a stem or a tail, the first or the last pair
/// must be wrong. Other threads may raise `longest` meanwhile.
void climb(const std::function<Miter()>& start, Sought sought, std::size_t too_long,
           std::atomic<std::size_t>& longest);

}  // namespace pbnobs::detail
