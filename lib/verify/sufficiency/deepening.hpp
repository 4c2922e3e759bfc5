#pragma once

#include <cstddef>
#include <vector>

#include "model/circuit_solver.hpp"
#include "verify/question/claim.hpp"
#include "verify/question/unrolling.hpp"

namespace pbnobs::detail::audit {

/// Checks a finite-time claim by bounded model checking. Two copies of the whole network are
/// unrolled with equal readings, deeper and deeper, until they cannot differ on a target.
class Deepening {
 public:
  /// The first query is no deeper than this, since a false claim may state an absurd horizon.
  static constexpr std::size_t first_depth = 128;

  Deepening(const Wiring& wiring, const Claim& claim);

  /// Goes on from where it gave up. A query may take `conflicts`, or `Solver::no_limit`.
  [[nodiscard]] Finding check(int conflicts);

 private:
  using Frame = Unrolling::Pair;

  void add_readings(Frame frame);
  [[nodiscard]] Solver::Result solve(Expr also, int conflicts);
  [[nodiscard]] Expr wrong(const Frame& frame);
  /// That the run has merged or come back to an earlier pair, and so can be as long as one likes.
  [[nodiscard]] Expr endless();

  const Wiring& wiring_;
  const Claim& claim_;
  Unrolling unrolling_;
  CircuitSolver solver_;
  /// The pair at each step. With a stated horizon `endless` is not used, and only the last is kept.
  std::vector<Frame> frames_;
  Expr initially_wrong_;
  std::size_t depth_ = 0;
  std::size_t wanted_depth_ = 0;
};

}  // namespace pbnobs::detail::audit
