#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "model/expression.hpp"
#include "support/budget.hpp"
#include "support/large_array.hpp"

namespace pbnobs::detail {

/// One 32-bit word for each state.
using WordTable = LargeArray<std::uint32_t>;

/// Bit k of entry x is `roots[k]` where variable i is bit i of x. At most 32 roots.
[[nodiscard]] WordTable tabulate(const ExpressionGraph& graph, std::span<const Expr> roots,
                                 std::size_t variables, const Budget& budget);

}  // namespace pbnobs::detail
