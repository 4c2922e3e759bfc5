#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "model/expression.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail::audit {

/// For b = 0 and 1, whether something can be b within a subspace. Both are expressions whose
/// variable 2i + b says that node i may be b.
using Rails = std::array<Expr, 2>;

[[nodiscard]] inline Rails rails_of_node(ExpressionGraph& into, std::uint32_t node) {
  return {into.variable(2 * node), into.variable(2 * node + 1)};
}

/// The exact rails of a rule of `graph`, from its binary decision diagram: no path there reads a
/// node twice, so the rule can be b if the subspace allows a path to b. `cone` lists the rule's
/// gates, operands first. Nothing if the diagram is too large.
[[nodiscard]] std::optional<Rails> rails_by_diagram(const ExpressionGraph& graph, Expr rule,
                                                    std::span<const std::uint32_t> cone,
                                                    ExpressionGraph& into, const Budget& budget);

}  // namespace pbnobs::detail::audit
