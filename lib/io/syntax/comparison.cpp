#include "io/syntax/comparison.hpp"

#include <algorithm>
#include <cmath>

namespace pbnobs::detail {

Expr reaches(Thresholds level, double bound) {
  if (bound <= 0 || bound > static_cast<double>(level.size())) return Expr::constant(bound <= 0);
  return level[static_cast<std::size_t>(std::ceil(bound)) - 1];
}

// Both functions find the cases in which the answer is not that for equal levels.

Expr compare_levels(ExpressionGraph& graph, Thresholds left, Relation relation, double right) {
  const Expr below = relation.less == relation.equal ? Expr() : !reaches(left, right);
  const Expr above =
      relation.greater == relation.equal ? Expr() : reaches(left, std::floor(right) + 1);
  return graph.disjunction(below, above).negated_if(relation.equal);
}

Expr compare_levels(ExpressionGraph& graph, Thresholds left, Relation relation, Thresholds right) {
  Expr differs = Expr::constant(false);
  for (std::size_t level = 1; level <= std::max(left.size(), right.size()); ++level) {
    const Expr x = reaches(left, static_cast<double>(level));
    const Expr y = reaches(right, static_cast<double>(level));
    differs =
        graph.disjunction(differs, relation.less == relation.greater ? graph.parity(x, y)
                                   : relation.less != relation.equal ? graph.conjunction(!x, y)
                                                                     : graph.conjunction(x, !y));
  }
  return differs.negated_if(relation.equal);
}

}  // namespace pbnobs::detail
