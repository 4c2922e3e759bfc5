#pragma once

#include <chrono>

namespace pbnobs::detail {

using Seconds = std::chrono::duration<double>;

/// The library's only clock. It steers limits, turns and trimming, and never an engine or an
/// answer.
inline Seconds now() { return std::chrono::steady_clock::now().time_since_epoch(); }

}  // namespace pbnobs::detail
