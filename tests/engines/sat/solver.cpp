#include "support/solver.hpp"

#include <array>

#include <doctest/doctest.h>

using namespace pbnobs;
using namespace pbnobs::detail;

TEST_CASE("a large formula is solved, and can be left at a limit") {
  const std::stop_source source;
  const Budget budget({.stop = source.get_token()});
  Solver solver(budget);
  const int a = solver.new_variable();
  const int b = solver.new_variable();
  for (std::size_t i = 0; i < Solver::large_formula; ++i) solver.add({-a, b});
  REQUIRE(solver.solve(std::array{a}) == Solver::Result::satisfiable);
  CHECK(solver.value(b));
  CHECK(solver.solve(std::array{a, -b}) == Solver::Result::unsatisfiable);

  // Sixteen pigeons in fifteen holes: no SAT solver ends on this.
  std::array<std::array<int, 15>, 16> sits{};
  for (std::size_t pigeon = 0; pigeon < sits.size(); ++pigeon) {
    for (std::size_t hole = 0; hole < sits[pigeon].size(); ++hole) {
      sits[pigeon][hole] = solver.new_variable();
      for (std::size_t other = 0; other < pigeon; ++other)
        solver.add({-sits[pigeon][hole], -sits[other][hole]});
    }
    solver.add(sits[pigeon]);
  }
  source.request_stop();  // the budget sees it at its next poll
  CHECK_THROWS_AS((void)solver.solve(std::array{a}), Interrupted);
}
