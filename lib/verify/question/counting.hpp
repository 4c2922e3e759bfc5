#pragma once

#include <cstddef>
#include <vector>

#include "model/expression.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail::audit {

/// That more than `count` of the terms are true.
[[nodiscard]] inline Expr more_than(std::size_t count, const std::vector<Expr>& terms,
                                    ExpressionGraph& graph, const Budget& budget) {
  if (count >= terms.size()) return Expr::constant(false);
  // Entry k says that more than k of the terms so far are.
  std::vector<Expr> above(count + 1, Expr::constant(false));
  for (const Expr term : terms) {
    budget.check();
    for (std::size_t k = count; k > 0; --k)
      above[k] = graph.disjunction(above[k], graph.conjunction(above[k - 1], term));
    above[0] = graph.disjunction(above[0], term);
  }
  return above[count];
}

}  // namespace pbnobs::detail::audit
