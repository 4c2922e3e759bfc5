#pragma once

#include <cstddef>
#include <vector>

#include "model/circuit_solver.hpp"
#include "verify/question/claim.hpp"
#include "verify/question/unrolling.hpp"

namespace pbnobs::detail::audit {

/// Checks a finite-time claim on one formula of the whole network, which grows step by step.
class Deepening {
 public:
  /// A horizon is not believed further than it has been probed: it may be absurd.
  static constexpr std::size_t first_probe = 128;

  Deepening(const Wiring& wiring, const Claim& claim);

  /// Goes on from where it gave up. A query may take `conflicts`, or `Solver::no_limit`.
  [[nodiscard]] Finding check(int conflicts);

 private:
  /// The first copy, and where the second differs. A node that is read is one variable for both.
  struct Frame {
    std::vector<Expr> values, differences;
  };

  void add_step();
  void add_readings(Frame frame);
  [[nodiscard]] Solver::Result solve(Expr also, int conflicts);
  [[nodiscard]] Expr wrong(const Frame& frame);
  /// That the run has merged or come back to an earlier pair, and so can be as long as one likes.
  [[nodiscard]] Expr endless();

  const Wiring& wiring_;
  const Claim& claim_;
  Unrolling unrolling_;
  CircuitSolver solver_;
  /// The earlier ones are kept only where `endless` needs them.
  std::vector<Frame> frames_;
  Expr initially_wrong_;
  std::size_t depth_ = 0;
  std::size_t probe_ = 0;
};

}  // namespace pbnobs::detail::audit
