// Fails the nth allocation, for a sweep of n. This replaces `operator new`, so it is a program of
// its own.

#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <atomic>
#include <cstdlib>
#include <sstream>

#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

#include "support/sanitizers.hpp"
#include "support/solver.hpp"

using namespace pbnobs;

namespace {

std::atomic<std::int64_t> allocations = 0;
std::atomic<std::int64_t> first_failure = INT64_MAX;
std::atomic<std::int64_t> last_failure = INT64_MAX;

void* allocate(std::size_t size) noexcept {
  const std::int64_t number = allocations++;
  return number >= first_failure && number <= last_failure ? nullptr : std::malloc(size + 1);
}

/// Gives `judge` the result of `call`, for failures spread over all its allocations. Either one
/// allocation fails, or all from that one on.
template <class Call, class Judge>
void sweep(std::int64_t points, const Call& call, const Judge& judge) {
  const auto failing = [&](std::int64_t first, std::int64_t last) {
    struct Armed {
      ~Armed() { first_failure = INT64_MAX; }
    } const armed;
    allocations = 0;
    last_failure = last;
    first_failure = first;
    return call();
  };
  failing(INT64_MAX, INT64_MAX);
  const std::int64_t total = allocations;
  const std::int64_t stride = 1 + total / (testing::all_seeds ? points : points / 4);
  for (std::int64_t n = 0; n < total; n += n < 60 || n > total - 30 ? 1 : stride) {
    CAPTURE(n);
    judge(failing(n, n));
    judge(failing(n, INT64_MAX));
  }
}

std::string evidence_of(const Network& network, const SolveOptions& options,
                        const Solution& found) {
  std::ostringstream out;
  write_evidence(out, network, options, found);
  return out.str();
}

}  // namespace

void* operator new(std::size_t size) {
  if (void* block = allocate(size)) return block;
  throw std::bad_alloc();
}
void* operator new[](std::size_t size) { return operator new(size); }
void* operator new(std::size_t size, const std::nothrow_t&) noexcept { return allocate(size); }
// Not inlined, or GCC would take `free` for the wrong partner of `new`.
[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
void operator delete[](void* block) noexcept { operator delete(block); }
void operator delete(void* block, std::size_t) noexcept { operator delete(block); }
void operator delete[](void* block, std::size_t) noexcept { operator delete(block); }

TEST_CASE("a search that runs out of memory gives a limit and bounds that hold") {
  const Network network = random_network({.nodes = 7, .subnetworks = 2, .outputs = 1, .seed = 4});
  for (const Engine engine : {Engine::sat, Engine::bitset, Engine::automatic, Engine::enumerate}) {
    CAPTURE(engine);
    const Goal goal = engine == Engine::enumerate ? Goal::observability : Goal::reconstructibility;
    const SolveOptions options{.all = true, .engine = engine, .question = {goal}};
    const Solution right = minimum_sensors(network, options);
    REQUIRE(right.status == Status::optimal);
    std::size_t with_both_bounds = 0;
    const auto judge = [&](const Solution& found) {
      CHECK(found.lower_bound <= right.cost);
      CHECK((found.status == Status::optimal || !found.limit.empty()));
      if (found.limit.empty()) CHECK(found.sensor_sets == right.sensor_sets);
      CHECK(verify(network, evidence_of(network, options, found)).reason == "");
      if (!found.limit.empty() && found.lower_bound > 0)
        with_both_bounds += found.sensor_sets.size();
    };
    sweep(
        150, [&] { return minimum_sensors(network, options); }, judge);
    CHECK(with_both_bounds > 0);
  }
}

TEST_CASE("a check that runs out of memory is undecided or right") {
  const Network network = random_network({.nodes = 40, .subnetworks = 2, .outputs = 4});
  NodeSet sensors = minimum_sensors(network).sensor_sets.at(0);
  for (const bool sufficient : {true, false}) {
    sensors[sensors.find_first()] = sufficient;
    const auto judge = [&](const Verdict& verdict) {
      CHECK((sufficient ? !verdict.witness : !verdict.sufficient));
      CHECK((verdict.sufficient || verdict.witness || !verdict.limit.empty()));
    };
    sweep(
        100, [&] { return check_sensors(network, sensors); }, judge);
  }
}

TEST_CASE("a verifier that runs out of memory never accepts a false claim") {
  const Network network = random_network({.nodes = 40, .subnetworks = 2, .outputs = 4});
  const std::string forged = evidence_of(
      network, {}, {.status = Status::optimal, .sensor_sets = {NodeSet(40)}, .horizons = {3}});
  const auto judge = [](const Verification& found) {
    CHECK(found.result != Verification::Result::valid);
    CHECK(!found.reason.empty());
  };
  sweep(
      400, [&] { return verify(network, forged); }, judge);
}

TEST_CASE("a large solver can be left behind with no memory to spare") {
  detail::Budget budget;
  std::optional<detail::Solver> solver(budget);
  const int a = solver->new_variable();
  const int b = solver->new_variable();
  for (std::size_t i = 0; i < detail::Solver::large_formula; ++i) solver->add({a, b});
  budget.stop("interrupted");
  allocations = 0;
  last_failure = INT64_MAX;
  first_failure = 0;
  solver.reset();
  first_failure = INT64_MAX;
  CHECK(allocations > 0);
}
