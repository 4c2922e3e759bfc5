#pragma once

#include <pbnobs/noise.hpp>

namespace pbnobs::detail {

/// The tests and benchmarks force swaps, so that they can be compared with trying every panel.
enum class PanelMethod { automatic, swaps };

/// `choose`.
[[nodiscard]] PanelChoice choose_by(PanelMethod method, const Network& network,
                                    const ChooseOptions& options);

}  // namespace pbnobs::detail
