#pragma once

#include <array>
#include <optional>
#include <string>

#include "model/circuit_solver.hpp"
#include "model/draft.hpp"

namespace pbnobs::detail {

/// Several formats say when a node turns on and also when it turns off, and the two may clash.
class OverlapCheck {
 public:
  OverlapCheck(Draft& draft, Meter& meter) : draft_(draft), meter_(meter) {}

  /// Throws `Error` if both can hold. `owner` begins the message.
  void run(Expr off, Expr on, const std::string& owner, Position at) {
    const Expr both = draft_.graph().conjunction(off, on);
    if (both == Expr::constant(false)) return;
    if (!solver_) solver_.emplace(draft_.graph(), budget_.emplace());
    constexpr int conflicts = 10'000;
    meter_.spend();
    const auto result = solver_->solve(std::array{solver_->literal(both)}, conflicts);
    const std::string terms = owner + " has terms for level 0 and for level 1 that ";
    if (result == Solver::Result::satisfiable)
      throw Error(terms + "can hold at once", draft_.place(at));
    if (result == Solver::Result::unknown) {
      meter_.spend(Meter::free_work);
      draft_.warn(terms + "may overlap; where they do, the default level loses", at);
    }
  }

 private:
  Draft& draft_;
  Meter& meter_;
  std::optional<Budget> budget_;
  std::optional<CircuitSolver> solver_;
};

}  // namespace pbnobs::detail
