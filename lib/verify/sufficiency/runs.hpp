#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <vector>

#include "verify/sufficiency/cover_solver.hpp"

namespace pbnobs::detail::audit {

/// Two copies of the network in a solver, whose readings agree at every step. The solver gets only
/// the part of the network that some reading or question depends on.
class Runs {
 public:
  /// A node at one step: its value in each copy, and whether the two differ.
  using Node = std::array<Expr, 3>;
  enum Part : std::size_t { first, second, differs };
  using Frame = std::vector<Node>;

  /// Any two states with the same readings.
  Runs(const Wiring& wiring, const NodeSet& read);

  /// Takes a step, after which the readings agree again.
  void extend();
  /// Requires that the copies differ somewhere at the last step.
  void keep_apart();
  [[nodiscard]] std::size_t steps() const { return frames.size() - 1; }
  /// That the copies differ on one of these nodes.
  [[nodiscard]] Expr differ_on(const NodeSet& nodes, const Frame& frame);

  Unrolling unrolling;
  CoverSolver solver;
  /// By step. The owner may empty all but the last.
  std::vector<Frame> frames;

 private:
  [[nodiscard]] Node next(std::uint32_t node, const Frame& now);
  [[nodiscard]] Expr value(Expr rule, const Frame& now, Part copy);
  /// Leaves in `operands_` one part of each regulator of the rule, or false for an idle one.
  void gather(Expr rule, const Diagram* diagram, const Frame& now, Part part);
  /// Whether a and b differ, which they can only if one of `operands_` is true.
  [[nodiscard]] Expr difference(Expr a, Expr b);
  void add_frame(Frame frame);
  /// Keeps out of a new frame the codes that mean no level.
  void require_levels(const Frame& frame);

  const Wiring& wiring_;
  std::vector<std::uint32_t> read_;
  /// By node: its rules of positive probability.
  std::vector<std::vector<Expr>> rules_;
  /// The nodes that only pass on another's value, or its negation.
  struct Relay {
    std::uint32_t node, source;
    bool negated, read;
  };
  std::vector<Relay> relays_;
  std::vector<std::uint32_t> others_;
  /// The covers for `difference`, by the number of their operands.
  std::map<std::size_t, Cover> differences_;
  std::vector<Expr> operands_;
};

}  // namespace pbnobs::detail::audit
