// This command against that of the release, which run-bench builds beside it. Both run as whole
// processes, by turns, and must print the same sets.

#include <pbnobs/pbnobs.hpp>

#include "measure.hpp"
#include "networks.hpp"

namespace bench {
namespace {

using namespace pbnobs;
using Words = std::vector<std::string>;

/// Adds the best of a few runs of each side to the counters.
void time_both(const std::string& model, const Words& options, benchmark::UserCounters& counters) {
  ProcessRun before;
  ProcessRun after;
  const auto times = fastest({[&] { before = solve_process(release_command(), model, options); },
                              [&] { after = solve_process(PBNOBS_COMMAND, model, options); }},
                             3, 2);
  expect(same_sets(before, after), "both give the same sets for " + model);
  counters["release_s"].value += times[0];
  counters["now_s"].value += times[1];
  counters["speedup"] = counters["release_s"] / counters["now_s"];
}

/// The seeds are 1 to `seeds`.
void add_family(const std::string& name, std::uint64_t seeds, const Words& options,
                const std::function<Network(std::uint64_t)>& make) {
  add_comparison("release/" + name, [=](auto& counters) {
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
      const ScratchFile model("model.pbn");
      save(make(seed), model);
      time_both(model.path(), options, counters);
    }
  });
}

}  // namespace

void add_release_benchmarks() {
  const Words every_set{"--all", "--engine", "bitset"};
  add_family("sparse/100000", 2, {}, [](auto seed) {
    return random_network({.nodes = 100'000, .subnetworks = 4, .outputs = 10'000, .seed = seed});
  });
  add_family("many_outputs/10000", 3, {}, [](auto seed) {
    return random_network(
        {.nodes = 10'000, .in_degree = 3, .subnetworks = 4, .outputs = 20'000, .seed = seed});
  });
  for (const std::size_t subnetworks : {1U, 2U, 3U}) {
    add_family("invertible/16/subnetworks:" + std::to_string(subnetworks), 3, every_set,
               [=](auto seed) { return invertible(16, subnetworks, seed); });
  }
  add_family("register/20", 1, every_set, [](auto) { return shift_register(20); });
  add_family(
      "many_letters/11", 6, {"--engine", "bitset", "--goal", "reconstructibility"},
      [](auto seed) { return random_network({.nodes = 11, .subnetworks = 8, .seed = seed}); });
  add_family("hidden/12", 3, {"--engine", "bitset", "--switching", "hidden"},
             [](auto seed) { return invertible(12, 2, seed); });
  add_family("blend/20", 9, {}, [](auto seed) { return blend(20, 80 + seed % 3 * 10, seed); });
  add_family("enumerate/8", 3, {"--engine", "enumerate"}, [](auto seed) {
    return random_network({.nodes = 8, .subnetworks = 2, .seed = seed});
  });
  add_family("reconstruct/50", 3, {"--goal", "reconstructibility"}, [](auto seed) {
    return random_network({.nodes = 50, .rules_per_node = 2, .outputs = 5, .seed = seed});
  });
}

void add_release_benchmark(const std::filesystem::path& folder, const std::string& name) {
  add_comparison("release/" + name, [=](auto& counters) {
    for (const auto& model : files_in(folder)) time_both(model.string(), {}, counters);
  });
}

}  // namespace bench
