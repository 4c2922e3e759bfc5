#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "support/budget.hpp"

namespace pbnobs::detail {

/// The heads of the edges from each vertex.
using Digraph = std::vector<std::vector<std::uint32_t>>;

/// A small set of allowed vertices that meets every cycle, ascending; nothing if there is none.
[[nodiscard]] std::optional<std::vector<std::uint32_t>> feedback_vertex_set(
    const Digraph& graph, const std::vector<bool>& allowed, const Budget& budget);

}  // namespace pbnobs::detail
