// The whole command, reading included, on ever larger sparse PBNs.

#include <algorithm>

#include "measure.hpp"

namespace bench {
namespace {

void generate_sparse(std::size_t nodes, std::uint64_t seed, const ScratchFile& model) {
  const auto text = [](std::size_t number) { return std::to_string(number); };
  run_process({PBNOBS_COMMAND, "generate", "--nodes", text(nodes), "--subnetworks", "4",
               "--outputs", text(nodes / 10), "--seed", text(seed), "--output", model.path()});
}

void grow(std::uint64_t seed, benchmark::UserCounters& counters) {
  for (const std::size_t nodes :
       {100U, 300U, 1'000U, 3'000U, 10'000U, 30'000U, 100'000U, 300'000U}) {
    const ScratchFile model("model.pbn");
    generate_sparse(nodes, seed, model);
    counters[std::to_string(nodes) + "_s"] =
        fastest({[&] { solve_process(PBNOBS_COMMAND, model.path()); }}, 3, 3)[0];
  }
}

/// Every side is the better of two runs.
void million(std::uint64_t seed, benchmark::UserCounters& counters) {
  const ScratchFile large("large.pbn");
  const ScratchFile tenth("tenth.pbn");
  generate_sparse(1'000'000, seed, large);
  generate_sparse(100'000, seed, tenth);
  const auto solve = [&](const std::string& counter, const ScratchFile& model,
                         const std::vector<std::string>& options) {
    ProcessRun run = solve_process(PBNOBS_COMMAND, model.path(), options);
    counters[counter] =
        counters.contains(counter) ? std::min(counters[counter].value, run.seconds) : run.seconds;
    return run;
  };
  const auto take_turns = [&] {
    solve("tenth_s", tenth, {});
    const ProcessRun alone = solve("1_thread_s", large, {"--threads", "1"});
    ProcessRun run = solve("now_s", large, {"--threads", "2"});
    expect(same_sets(run, alone), "the threads change nothing");
    return run;
  };
  take_turns();
  const ProcessRun after = take_turns();
  counters["now_MiB"] = after.mebibytes;
  counters["thread_gain"] = counters["1_thread_s"] / counters["now_s"];
  counters["times_tenth"] = counters["now_s"] / counters["tenth_s"];
}

}  // namespace

void add_scale_benchmarks() {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    add_comparison("scale/seed:" + std::to_string(seed),
                   [=](auto& counters) { grow(seed, counters); });
    add_comparison("million/seed:" + std::to_string(seed),
                   [=](auto& counters) { million(seed, counters); });
  }
}

}  // namespace bench
