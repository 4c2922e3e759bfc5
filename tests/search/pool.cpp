#include "search/pool.hpp"

#include <doctest/doctest.h>

#include "search/search.hpp"

using namespace pbnobs;
using namespace pbnobs::detail;

namespace {

const NodeSet no_nodes(4), four_nodes(4, 0b1111);
const SolveOptions first_set, every_set{.all = true};

Pool pool_of_four(const SolveOptions& options = first_set) {
  return {four_nodes, {1, 1, 1, 1}, options};
}

/// An engine for which a set suffices exactly if it holds `needed`. It knows no completion, and
/// decides nothing at the lowest effort.
class Needing final : public ObstructionFinder {
 public:
  Needing(std::size_t needed, std::size_t steps) : needed_(needed), steps_(steps) {}

  std::vector<Witness> forced_nodes(const NodeSet& /*sensors*/) override { return {}; }
  Findings examine(const NodeSet& sensors, Effort effort) override {
    if (effort == 0) return {};
    if (sensors[needed_]) return {Decision::proved};
    return {Decision::refuted, {{.nodes = {node_id(needed_)}}}};
  }
  std::size_t horizon(const NodeSet& /*sensors*/) override { return steps_; }

 private:
  std::size_t needed_, steps_;
};

/// Two engines take their turns on one pool, or on one verdict.
struct Racers {
  Needing first, second;
  Statistics statistics{};
  const Setting setting{no_nodes, four_nodes, true, statistics};

  Solution solve() {
    Pool pool = pool_of_four();
    for (Needing* engine : {&first, &second}) search(setting, *engine, pool, Budget());
    return std::move(pool).result();
  }
  Verdict check(const NodeSet& sensors) {
    SharedVerdict verdict;
    for (Needing* engine : {&first, &second}) verdict.check(setting, *engine, sensors);
    return std::move(verdict).result();
  }
};

}  // namespace

TEST_CASE("empty findings prove nothing, and a search needs no completion") {
  Racers racers{{2, 5}, {2, 5}};
  const Solution solution = racers.solve();
  CHECK(solution.status == Status::optimal);
  CHECK(solution.sensor_sets == std::vector{Cover(4, 0b0100)});
  CHECK(solution.horizons.at(0) == 5);
  CHECK(racers.check(Cover(4, 0b0100)).horizon == 5);
  CHECK(!racers.check(Cover(4, 0b1011)).sufficient);
  CHECK(pool_of_four().result().sensor_sets.empty());
}

TEST_CASE("two racers that disagree are an error") {
  const Cover sensors(4, 0b0001);
  CHECK_THROWS_AS((Racers{{0, 5}, {1, 5}}.check(sensors)), std::logic_error);
  CHECK_THROWS_AS((Racers{{1, 5}, {0, 5}}.check(sensors)), std::logic_error);
  CHECK_THROWS_AS((Racers{{0, 5}, {0, 6}}.check(sensors)), std::logic_error);

  Pool pool = pool_of_four();
  pool.offer(Cover(4, 0b0011));
  SUBCASE("on an obstruction") {
    CHECK_THROWS_AS(pool.record({{.nodes = {NodeId{2}, NodeId{3}}}}), std::logic_error);
  }
  SUBCASE("on a bound that comes late") { CHECK_THROWS_AS(pool.raise_bound(3), std::logic_error); }
  SUBCASE("on a set that comes late") {
    pool.raise_bound(2);
    CHECK_THROWS_AS(pool.offer(sensors), std::logic_error);
  }
  SUBCASE("on a horizon") {
    pool.note_listed();
    pool.note_horizon(0, 5);
    CHECK_THROWS_AS(pool.note_horizon(0, 6), std::logic_error);
  }
}

TEST_CASE("every final set is checked against every obstruction") {
  const auto fill = [](Pool& pool) {
    pool.offer(Cover(4, 0b0011));
    pool.offer(Cover(4, 0b0101));
    pool.record({{.nodes = {NodeId{1}, NodeId{2}}}});
  };
  SUBCASE("each may meet it on a node of its own") {
    Pool pool = pool_of_four(every_set);
    fill(pool);
    pool.raise_bound(2);
    pool.note_listed();
    CHECK(std::move(pool).result().sensor_sets.size() == 2);
  }
  SUBCASE("the last may not miss it") {
    Pool pool = pool_of_four(every_set);
    fill(pool);
    pool.record({{.nodes = {NodeId{1}, NodeId{3}}}});
    CHECK_THROWS_AS((void)std::move(pool).result(), std::logic_error);
  }
}

TEST_CASE("a pool joins one engine's bound with another's set") {
  Pool pool = pool_of_four();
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
