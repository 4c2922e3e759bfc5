#pragma once

#include <map>

#include "model/program.hpp"
#include "problem/thresholds.hpp"

namespace pbnobs::detail {

/// What turning a regulator on can do to a rule's value.
struct Sign {
  bool activates = false;
  bool inhibits = false;
};

/// Finds what raising each node that a rule names can do to the level that the rule gives. The sign
/// is that of the function, however it is written: in (a & !b) | (a & b), b does nothing. Where a
/// rule is too hard to tell, it has both.
class SignFinder {
 public:
  using Signs = std::map<std::uint32_t, Sign>;

  explicit SignFinder(const Model& model) : model_(model), copy_(model, graph_) {}

  /// In all the node's rules that can fire.
  [[nodiscard]] Signs of_node(std::size_t node);
  [[nodiscard]] Signs of_output(std::size_t output);

 private:
  void add(Expr function, Signs& signs);

  const Model& model_;
  ExpressionGraph graph_;
  ThresholdCopy copy_;
  ProgramCutter cutter_{graph_};
};

}  // namespace pbnobs::detail
