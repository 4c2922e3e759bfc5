// Long steps that look like single ones. Each must notice a budget that has run out.

#include "support/paced.hpp"

#include <numeric>

#include <doctest/doctest.h>
#include <pbnobs/generate.hpp>

#include "algebra/tables.hpp"
#include "cover/branch.hpp"
#include "engines/sat/rules/function.hpp"
#include "support/solver.hpp"

using namespace pbnobs::detail;

TEST_CASE("a long sort ends at the first comparison after a limit") {
  std::vector<int> sorted(2 * few_items);
  std::iota(sorted.begin(), sorted.end(), 0);
  std::vector<int> values(sorted.rbegin(), sorted.rend());
  values.push_back(7);
  Budget budget;
  sort_unique(values, budget);
  CHECK(values == sorted);
  int comparisons = 0;
  const auto less = [&](int a, int b) {
    if (++comparisons == 100) budget.stop("interrupted");
    return a < b;
  };
  CHECK_THROWS_AS(sort_within(values, budget, less), Interrupted);
  CHECK(comparisons == 100);
}

TEST_CASE("tables, switching values, diagrams, unions and clauses are made within the budget") {
  const auto network = pbnobs::random_network({.nodes = 6, .rules_per_node = 2});
  Budget budget;
  CHECK(filled_within<int>(few_items + 1, budget, 7) == std::vector<int>(few_items + 1, 7));
  const StateTables tables = tabulate(network.model(), budget);
  Solver solver(budget);
  const Program both{
      2, {{Gate::Kind::conjunction, Expr::of_gate(1), Expr::of_gate(2)}}, Expr::of_gate(3)};
  budget.stop("interrupted");
  CHECK_THROWS_AS((void)filled_within<int>(1, budget), Interrupted);
  CHECK_THROWS_AS((void)tables.readings(network.nodes({"x1"}), budget), Interrupted);
  CHECK_THROWS_AS((void)all_switchings(network.model(), &budget), Interrupted);
  CHECK_THROWS_AS((void)simplify(both, Care::quick, budget), Interrupted);
  CHECK_THROWS_AS((void)first_unions({Cover(1)}, {Cover(1)}, 1, budget), Interrupted);
  CHECK_THROWS_AS(solver.add({solver.new_variable()}), Interrupted);
}

TEST_CASE("a SAT solver asks for its tables before it doubles them") {
  const Budget budget({.memory = MemoryGauge().resident() + (std::size_t{256} << 20U)});
  Solver solver(budget);
  int last = 0;
  while (last < 1 << 22) last = solver.new_variable();
  CHECK(until_limit([&] { solver.add({last}); }).starts_with("the SAT solver needs"));
}
