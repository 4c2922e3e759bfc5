// The library inside a program that has parallel tasks of its own.

#include <atomic>
#include <sstream>

#include <doctest/doctest.h>
#include <oneapi/tbb/parallel_for.h>
#include <pbnobs/pbnobs.hpp>

#include "support/budget.hpp"
#include "support/parallel.hpp"

using namespace pbnobs;

namespace {

/// Runs `work(cancel)` as a task of a group that `cancel` cancels.
template <class Work>
void in_a_group(const Work& work) {
  tbb::task_group_context group;
  tbb::parallel_for(
      0, 1, [&](int) { work([&] { group.cancel_group_execution(); }); }, group);
}

template <class Call>
auto in_a_cancelled_group(const Call& call) {
  std::optional<decltype(call())> result;
  in_a_group([&](const auto& cancel) {
    cancel();
    result.emplace(call());
  });
  return result.value();
}

}  // namespace

TEST_CASE("cancelling the caller's tasks does not change the optimum") {
  const Network network = random_network({.nodes = 20000, .subnetworks = 2, .outputs = 2000});
  Solution solution;
  in_a_group([&](const auto& cancel) {
    solution = minimum_sensors(network, {.progress = [&](const Progress&) { cancel(); }});
  });
  CHECK(solution.status == Status::optimal);
  CHECK(solution.cost == 16482);
}

TEST_CASE("every entry point works in a group that is cancelled already") {
  const Network network = random_network({.nodes = 8, .subnetworks = 2, .outputs = 1});
  for (const Engine engine : {Engine::automatic, Engine::bitset, Engine::sat, Engine::enumerate}) {
    const auto solve = [&] { return minimum_sensors(network, {.all = true, .engine = engine}); };
    CHECK(in_a_cancelled_group(solve).sensor_sets == solve().sensor_sets);
    CHECK(in_a_cancelled_group([&] { return check_sensors(network, {}, {engine}); }).witness);
  }
  const auto same = [](const auto& call) { CHECK(in_a_cancelled_group(call) == call()); };
  const AlgebraicForm form = algebraic_form(network);
  same([&] { return algebraic_form(network).L; });
  same([&] { return structure_matrix(network, NodeId{1}); });
  same([&] { return transition_matrix(form).entry_rows; });
  same([&] { return pair_matrix(form).entry_rows; });
  same([&] { return detection_probabilities(network, network.nodes({"x1", "x2"}), 3); });
  same([&] { return explain(network, ~network.nodes({"x1", "x2"})).indistinguishable; });
  same([&] { return estimate(network, simulate(network).readings).current.determined; });
}

TEST_CASE("forged evidence is invalid in a cancelled group too") {
  for (const std::size_t nodes : {14U, 200U}) {
    const Network network = random_network({.nodes = nodes, .subnetworks = 2, .outputs = 2});
    std::ostringstream forged;
    write_evidence(forged, network, {},
                   {.status = Status::optimal, .sensor_sets = {NodeSet(nodes)}, .horizons = {0}});
    CHECK(in_a_cancelled_group([&] { return verify(network, forged.str()); }).result ==
          Verification::Result::invalid);
  }
}

TEST_CASE("a loop that is cut short says so") {
  in_a_group([](const auto& cancel) {
    cancel();
    CHECK_THROWS_AS(detail::parallel_for(100, [](std::size_t) {}), detail::Interrupted);
    CHECK_THROWS_AS(detail::parallel_tasks(100, [](std::size_t) {}), detail::Interrupted);
  });
}

TEST_CASE("a failing task lets no neighbour's loop pass for complete") {
  std::atomic<bool> cut_short = false;
  const auto task = [&](std::size_t number) {
    if (number == 1) throw Error("the cause");
    for (int round = 0; round < 2000; ++round) {
      std::atomic<int> done = 0;
      detail::parallel_tasks(16, [&](std::size_t) { ++done; });
      if (done != 16) cut_short = true;
    }
  };
  CHECK_THROWS_WITH(detail::isolated([&] { detail::parallel_tasks(2, task); }), "the cause");
  CHECK(!cut_short);
}

TEST_CASE("a thread that waits inside a call starts none of the caller's other tasks") {
  const Network network = random_network({.nodes = 300, .subnetworks = 2, .outputs = 30});
  const Cost cost = minimum_sensors(network).cost;
  std::atomic<int> wrong = 0;
  tbb::parallel_for(0, 16, [&](int) {
    thread_local bool inside = false;
    if (std::exchange(inside, true) || minimum_sensors(network).cost != cost) ++wrong;
    inside = false;
  });
  CHECK(wrong == 0);
}
