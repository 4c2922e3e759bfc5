// One panel for a thousand variants, against a panel for each, and two threads against one.

#include <pbnobs/generate.hpp>

#include "measure.hpp"

namespace bench {
namespace {

using namespace pbnobs;

constexpr std::uint32_t nodes = 40;
constexpr std::size_t variants = 1000;

/// Distinct double mutants: two nodes, each knocked out or held on.
std::vector<Variant> double_mutants() {
  std::vector<Variant> all;
  for (std::uint32_t gap = 1; all.size() < variants; ++gap) {
    for (std::uint32_t i = 0; i < 4 * nodes && all.size() < variants; ++i) {
      const std::uint32_t node = i / 4;
      all.push_back(
          {.condition = {{NodeId{node}, i % 2 == 0}, {NodeId{(node + gap) % nodes}, i % 4 < 2}}});
    }
  }
  return all;
}

void compare(Goal goal, benchmark::UserCounters& counters) {
  std::vector<double> totals(3);
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const Network network = random_network({.nodes = nodes, .seed = seed});
    const auto mutants = double_mutants();
    Cost panel = 0;
    const auto together = [&](unsigned threads) {
      const Solution found = minimum_sensors(
          network,
          {.question = {.goal = goal, .variants = mutants}, .limits = {.threads = threads}});
      expect(found.status == Status::optimal, "the variants are solved");
      panel = found.cost;
    };
    const auto one_by_one = [&] {
      for (const Variant& mutant : mutants) {
        const Solution found = minimum_sensors(
            network,
            {.question = {.goal = goal, .fixed = mutant.condition}, .limits = {.threads = 1}});
        expect(found.status == Status::optimal && found.cost <= panel,
               "a variant needs no more than all");
      }
    };
    const auto times = fastest({[&] { together(1); }, [&] { together(2); }, one_by_one}, 3, 5);
    for (std::size_t i = 0; i < times.size(); ++i) totals[i] += times[i];
    counters["sensors"].value += static_cast<double>(panel) / 3;
  }
  counters["one_thread_s"] = totals[0];
  counters["two_threads_s"] = totals[1];
  counters["one_by_one_s"] = totals[2];
  counters["share_of_one_by_one"] = totals[0] / totals[2];
  counters["speedup"] = totals[0] / totals[1];
}

}  // namespace

void add_variant_benchmarks() {
  add_comparison("variants/fates", [](auto& counters) { compare(Goal::fates, counters); });
  add_comparison("variants/markers", [](auto& counters) { compare(Goal::markers, counters); });
  add_comparison("variants/observability",
                 [](auto& counters) { compare(Goal::observability, counters); });
}

}  // namespace bench
