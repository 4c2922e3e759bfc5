#include "search/pool.hpp"

#include <doctest/doctest.h>
#include <pbnobs/generate.hpp>

using namespace pbnobs;
using namespace pbnobs::detail;

TEST_CASE("a pool joins one engine's bound with another's set") {
  const Problem problem(random_network({.nodes = 4}), {});
  const SolveOptions options;
  Pool pool(problem, options);
  pool.record({{.nodes = {NodeId{0}}}, {.nodes = {NodeId{1}, NodeId{2}}}});
  pool.record({{.nodes = {NodeId{0}}}, {.nodes = {NodeId{0}, NodeId{3}}}});
  CoverProblem seen;
  pool.update(seen);
  CHECK(seen.sets == std::vector<std::vector<std::uint32_t>>{{1, 2}});
  CHECK(seen.taken == pool.forced());
  CHECK(seen.taken_cost == 1);
  pool.raise_bound(2);
  pool.raise_bound(1);
  pool.offer(Cover(4, 0b0101));
  pool.offer(Cover(4, 0b0111));
  const Solution solution = std::move(pool).result();
  CHECK(solution.status == Status::optimal);
  CHECK(solution.sensor_sets == std::vector{Cover(4, 0b0101)});
  CHECK(solution.forced == Cover(4, 0b0001));
}
