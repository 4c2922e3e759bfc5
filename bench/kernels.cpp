// The bitset engine's main loop in each instruction set, beside what the memory can deliver.

#include "engines/bitset/bulk/kernels.hpp"

#include <numeric>

#include <pbnobs/generate.hpp>

#include "measure.hpp"
#include "support/random.hpp"

namespace bench {
namespace {

using namespace pbnobs;
using namespace pbnobs::detail;

/// One thread reading a gibibyte in order.
double stream_bytes_per_second() {
  const std::vector<std::uint64_t> words(std::size_t{1} << 27U, 1);
  const auto read = [&] {
    expect(std::reduce(words.begin(), words.end()) == words.size(), "every word is read");
  };
  return 0x1p30 / fastest({read}, 5, 5)[0];
}

void time_pair_steps(std::size_t nodes, benchmark::UserCounters& counters) {
  const Budget budget;
  const Problem problem(random_network({.nodes = nodes, .invertible = true}), {});
  const StateSpace space(problem, budget);
  Random random(1);
  const auto state = [&] { return static_cast<Point>(random.word()) & space.all_nodes(); };
  constexpr std::size_t batch = 1024;
  std::vector<Pairs> batches(4096);
  for (Pairs& pairs : batches) {
    while (pairs.size < batch) pairs.push(state(), state());
  }
  const Step step{space.table(0, Direction::forward), space.all_nodes(), 0b11, 0, 0};
  Pairs out;
  std::vector<std::function<void()>> jobs;
  for (const Kernels* kernels : usable_kernels()) {
    jobs.emplace_back([&, kernels] {
      for (const Pairs& pairs : batches) {
        out.size = 0;
        kernels->step_pairs(pairs, 0, step, out);
      }
      expect(out.size > 0 && out.size < batch, "some pairs survive");
    });
  }
  const auto times = fastest(jobs, 9, 3);
  const auto steps = static_cast<double>(batch * batches.size());
  counters["widest_ns"] = 1e9 * times.front() / steps;
  counters["scalar_ns"] = 1e9 * times.back() / steps;
  // A step looks up two states, and each lookup that misses the caches moves a 64-byte line.
  counters["lines_GB_per_s"] = steps * 2 * 64 / times.front() / 1e9;
  counters["stream_GB_per_s"] = stream_bytes_per_second() / 1e9;
}

}  // namespace

void add_kernel_benchmarks() {
  for (const std::size_t nodes : {14U, 18U, 22U, 26U}) {
    add_comparison("kernel/" + std::to_string(nodes),
                   [=](auto& counters) { time_pair_steps(nodes, counters); });
  }
}

}  // namespace bench
