#pragma once

#include <cstdint>
#include <vector>

#include <pbnobs/observer.hpp>

#include "model/model.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail {

/// Every run of a network over the rows of some readings, as one circuit. Its variables are what
/// the readings leave open: initial values, choices and inputs. A value that is read goes on as a
/// constant, so that most of a well-observed run folds away.
struct Unrolling {
  ExpressionGraph graph;
  std::uint32_t variables = 0;
  /// An expression for each threshold, as `first_thresholds` numbers them.
  std::vector<Expr> initial;
  std::vector<Expr> current;
  /// For each row: whether the run fits it. It stops early after a row that is plainly false.
  std::vector<Expr> fits;
};

/// `inputs` are set freely at every step. `model` has the `fixed` values put in already.
/// Throws `Interrupted` at a limit.
[[nodiscard]] Unrolling unroll(const Model& model, const Readings& readings, const NodeSet& inputs,
                               const FixedLevels& fixed, const Budget& budget);

}  // namespace pbnobs::detail
