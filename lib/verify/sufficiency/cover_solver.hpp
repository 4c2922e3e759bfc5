#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "support/solver.hpp"
#include "verify/question/unrolling.hpp"

namespace pbnobs::detail::audit {

/// Puts the expressions of an unrolling into a solver as they are asked for. A whole rule can be
/// one variable, with a clause for each cube of its cover. Those clauses propagate more than the
/// rule's gates would, and at less cost.
class CoverSolver : public Solver {
 public:
  CoverSolver(Unrolling& unrolling, const Budget& budget);

  /// The function's value on these operands. The same question gets the same variable, so the two
  /// copies share whatever they cannot differ on. `cover` must outlive the solver.
  [[nodiscard]] Expr apply(const Cover& cover, std::span<const Expr> given);

  [[nodiscard]] int literal(Expr expr);
  void require(Expr truth) { add({literal(truth)}); }
  void equate(Expr a, Expr b);

  /// 0 if the solver does not have the expression.
  [[nodiscard]] int known(Expr expr) const;
  /// An expression that has this literal.
  [[nodiscard]] Expr meaning(int literal) const;

 private:
  struct Call {
    const Cover* cover;
    /// A stretch of `operands_`.
    std::size_t first, count;
    Expr result;
  };

  [[nodiscard]] std::span<const Expr> operands(const Call& call) const {
    return {operands_.data() + call.first, call.count};
  }
  /// Null for a gate that is no result of `apply`.
  [[nodiscard]] const Call* call_of(std::uint32_t gate) const;
  /// Gives the gate this literal, and adds its clauses. The solver must have its operands.
  void encode(std::uint32_t number, int result);

  Unrolling& unrolling_;
  const Budget& budget_;
  std::vector<Call> calls_;
  std::vector<Expr> operands_;
  HashIndex index_;
  std::vector<std::uint32_t> call_of_;                        // by gate
  std::vector<int> literals_{-truth};                         // by gate; 0 until it is encoded
  std::vector<Expr> meanings_{Expr{}, Expr::constant(true)};  // by the solver's variable
  std::vector<int> clause_;
};

}  // namespace pbnobs::detail::audit
