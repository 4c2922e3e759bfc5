#pragma once

#include <cstddef>
#include <vector>

#include "support/solver.hpp"

namespace pbnobs::detail {

/// Lets at most `most` of `literals` be true, by Sinz's sequential counter.
inline void add_at_most(Solver& solver, const std::vector<int>& literals, std::size_t most,
                        const Budget& budget) {
  if (most >= literals.size()) return;
  // Entry k is true if at least k of the literals so far are.
  std::vector<int> at_least(most + 1, -Solver::truth);
  at_least[0] = Solver::truth;
  for (const int literal : literals) {
    budget.check();
    solver.add({-literal, -at_least[most]});
    for (std::size_t k = most; k > 0; --k) {
      const int next = solver.new_variable();
      solver.add({-at_least[k], next});
      solver.add({-at_least[k - 1], -literal, next});
      at_least[k] = next;
    }
  }
}

}  // namespace pbnobs::detail
