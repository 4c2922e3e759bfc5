#pragma once

#include <optional>

#include "engines/sat/rules/dynamics.hpp"

namespace pbnobs::detail {

/// A few allowed nodes whose readings, given time, determine the `wanted` nodes, if all nodes
/// outside `region` agree. It goes by the wiring alone: a node agrees once its regulators have, so
/// it is enough to cut every loop upstream (a feedback vertex set). Nothing, if that takes a node
/// that is not allowed.
[[nodiscard]] std::optional<Region> cut_feedback(const Dynamics& dynamics, const Region& region,
                                                 const Region& wanted, const Budget& budget);

}  // namespace pbnobs::detail
