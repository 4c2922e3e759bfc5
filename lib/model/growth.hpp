#pragma once

#include "model/expression.hpp"
#include "support/paced.hpp"

namespace pbnobs::detail {

/// Keeps a graph that grows rule by rule within a budget.
class GraphGrowth {
 public:
  /// Call it before each rule. It asks for an eighth more, as a rule can make the graph double.
  void check(const ExpressionGraph& graph, const Budget& budget) {
    budget.check();
    gates_.expect(graph.size() + graph.size() / 8, budget);
  }

 private:
  Doubling gates_{20, "the formula"};  // a gate and its share of the index
};

}  // namespace pbnobs::detail
