// The bitset engine on invertible networks: against the baseline, and at the edge of its reach.

#include <algorithm>
#include <future>
#include <memory>
#include <numeric>

#include <pbnobs/pbnobs.hpp>

#include "baseline.hpp"
#include "measure.hpp"
#include "networks.hpp"

namespace bench {
namespace {

using namespace pbnobs;

std::vector<NodeSet> all_sets(const Network& network, unsigned threads) {
  auto solution = minimum_sensors(
      network, {.all = true, .engine = Engine::bitset, .limits = {.threads = threads}});
  expect(solution.complete, "every optimal set is listed");
  return std::move(solution.sensor_sets);
}

struct Times {
  double baseline = 0, one_thread = 0, two_threads = 0, side_by_side = 0, stopped = 0;

  void report(benchmark::UserCounters& counters) const {
    counters["baseline_s"] = baseline;
    counters["baseline_stopped"] = stopped;
    counters["1_thread_s"] = one_thread;
    counters["2_threads_s"] = two_threads;
    counters["vs_baseline"] = baseline / two_threads;
    counters["speedup"] = one_thread / two_threads;
    // What this machine's two threads give when they share no work at all.
    counters["ceiling"] = 2 * one_thread / side_by_side;
  }
};

/// The baseline can take hours, so it is stopped at 80 times our time, but not before 10 s. The
/// ratio is then a lower bound.
Times against_baseline(const Network& network) {
  std::vector<NodeSet> sets;
  const auto solve = [&](unsigned threads) { sets = all_sets(network, threads); };
  const auto solve_twice = [&] {
    auto other = std::async(std::launch::async, all_sets, network, 1);
    solve(1);
    expect(other.get() == sets, "both runs find the same sets");
  };
  const auto times = fastest({[&] { solve(1); }, [&] { solve(2); }, solve_twice}, 7, 6);
  std::optional<std::vector<NodeSet>> expected;
  const double baseline =
      seconds([&] { expected = baseline_minimum_sets(network, std::max(10.0, 80 * times[1])); });
  expect(!expected ||
             std::is_permutation(sets.begin(), sets.end(), expected->begin(), expected->end()),
         "the baseline finds the same sets");
  return {baseline, times[0], times[1], times[2], expected ? 0.0 : 1.0};
}

void add_baseline_comparisons(std::size_t nodes) {
  const auto total = std::make_shared<Times>();
  const std::string prefix = "baseline/" + std::to_string(nodes);
  for (std::size_t subnetworks = 1; subnetworks <= 3; ++subnetworks) {
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
      const auto name =
          "/subnetworks:" + std::to_string(subnetworks) + "/seed:" + std::to_string(seed);
      add_comparison(prefix + name, [=](auto& counters) {
        const Times times = against_baseline(invertible(nodes, subnetworks, seed));
        times.report(counters);
        *total = {total->baseline + times.baseline, total->one_thread + times.one_thread,
                  total->two_threads + times.two_threads, total->side_by_side + times.side_by_side,
                  total->stopped + times.stopped};
      });
    }
  }
  add_comparison(prefix + "/total", [=](auto& counters) { total->report(counters); });
}

void add_reach(const std::string& name, const std::function<Network()>& make) {
  add_comparison("reach/" + name, [=](auto& counters) {
    const PeakMemory peak;
    const auto sets = all_sets(make(), 0);
    counters["sensors"] = static_cast<double>(sets[0].count());
    counters["sets"] = static_cast<double>(sets.size());
    counters["peak_MiB"] = PeakMemory::mebibytes();
  });
}

}  // namespace

void add_bitset_benchmarks() {
  add_baseline_comparisons(14);
  add_baseline_comparisons(16);
  for (const std::size_t nodes : {20U, 22U}) {
    add_reach("invertible/" + std::to_string(nodes), [=] { return invertible(nodes, 2, 1); });
  }
  for (const std::size_t cells : {24U, 26U}) {
    add_reach("register/" + std::to_string(cells), [=] { return shift_register(cells); });
  }
}

}  // namespace bench
