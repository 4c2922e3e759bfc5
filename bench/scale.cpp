// The whole command, reading included, on ever larger sparse PBNs.

#include "measure.hpp"

namespace bench {
namespace {

/// The fastest of three runs.
ProcessRun solve_sparse(std::size_t nodes, std::uint64_t seed) {
  const ScratchFile model("model.pbn");
  const auto text = [](std::size_t number) { return std::to_string(number); };
  run_process({PBNOBS_COMMAND, "generate", "--nodes", text(nodes), "--subnetworks", "4",
               "--outputs", text(nodes / 10), "--seed", text(seed), "--output", model.path()});
  ProcessRun best;
  for (int round = 0; round < 3; ++round) {
    ProcessRun run = run_process({PBNOBS_COMMAND, "solve", model.path(), "--json"});
    expect(run.status == 0, "the answer is optimal");
    if (round == 0 || run.seconds < best.seconds) best = std::move(run);
  }
  return best;
}

}  // namespace

void add_scale_benchmarks() {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    add_comparison("scale/seed:" + std::to_string(seed), [=](auto& counters) {
      for (const std::size_t nodes : {100U, 300U, 1'000U, 3'000U, 10'000U, 30'000U, 100'000U}) {
        const ProcessRun run = solve_sparse(nodes, seed);
        counters[std::to_string(nodes) + "_s"] = run.seconds;
        counters["peak_MiB"] = run.mebibytes;
      }
      counters["100000_vs_10000"] = counters["100000_s"] / counters["10000_s"];
    });
  }
}

}  // namespace bench
