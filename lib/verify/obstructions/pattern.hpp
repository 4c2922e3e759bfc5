#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include <pbnobs/witness.hpp>

#include "model/circuit_solver.hpp"
#include "verify/question/unrolling.hpp"

namespace pbnobs::detail::audit {

/// Follows pairs of states along one part of a cycle, in a network with levels.
///
/// A pattern of levels ties the bits of a node together, so it cannot be followed bit by bit, as
/// `Replay` would. Here each bit is an expression in the choices that the pattern leaves open, and
/// a solver decides each claim for all pairs at once. That is exact. Differences go forward and
/// values are worked out backward, so the rest of the network costs nothing.
class PatternRun {
 public:
  /// The run starts from the witness's two states, or from every pair that fits its pattern.
  enum class From { states, pattern };

  /// The witness is `Coding::in_bits`, and its switching values exist. The constructor takes the
  /// steps. It throws `Refuted` unless the copies look alike, and agree outside the witness's
  /// nodes, before each and after the last. Its messages call the steps `part`.
  PatternRun(const Wiring& wiring, const Witness& witness, From from,
             std::span<const Witness::Step> steps, std::string part);

  /// Throws `Refuted`, with `when` first, unless every pair now fits the pattern.
  void require_fit(const std::string& when);
  /// Whether every pair now differs on a target.
  [[nodiscard]] bool is_wrong();

 private:
  /// Gives the node's bits at step 0 any one of these pairs of levels.
  void start_node(std::uint32_t node, std::span<const Witness::Levels::Pair> pairs);
  void advance();
  void require_look_alike();
  /// A bit of the first copy at any step, and of the second now.
  [[nodiscard]] Expr first(std::uint32_t bit, std::size_t step);
  [[nodiscard]] Expr second(std::uint32_t bit);
  [[nodiscard]] Expr in_second(Expr rule);
  [[nodiscard]] bool possible(Expr event);
  [[nodiscard]] std::vector<std::uint32_t> differing() const;
  [[nodiscard]] std::string named(std::uint32_t bit) const;

  const Wiring& wiring_;
  const Witness& witness_;
  From from_;
  std::span<const Witness::Step> steps_;
  std::string part_;
  std::size_t now_ = 0;
  Unrolling unrolling_;
  ExpressionGraph& graph_ = unrolling_.graph;
  /// Made on first use: where the states are given, every expression is a constant.
  std::optional<CircuitSolver> solver_;
  /// By step: the bits of the first copy that have been worked out.
  std::vector<std::unordered_map<std::uint32_t, Expr>> first_;
  /// The bits of the second copy that may now differ from those.
  std::map<std::uint32_t, Expr> second_;
};

}  // namespace pbnobs::detail::audit
