// Published models with levels against their booleanized twins, and random ones at two sizes.

#include <algorithm>
#include <map>

#include <pbnobs/pbnobs.hpp>

#include "measure.hpp"

namespace bench {
namespace {

using namespace pbnobs;

constexpr double twin_limit = 5;

/// Whole calls of the library. A call that meets the limit counts with the time that it was given.
void against_twins(const std::vector<std::filesystem::path>& folders, Goal goal,
                   benchmark::UserCounters& counters) {
  std::map<std::filesystem::path, std::vector<std::filesystem::path>> by_stem;
  for (const auto& folder : folders) {
    for (const auto& file : files_in(folder)) by_stem[file.stem()].push_back(file);
  }
  std::vector<double> ratios;
  for (const auto& [stem, files] : by_stem) {
    std::map<bool, Network> twins;
    for (std::size_t i = 0; files.size() > 1 && i < files.size(); ++i) {
      const Network network = read_network(files[i]);
      twins.emplace(network.has_levels(), network);
    }
    if (twins.size() < 2) continue;
    std::map<bool, Solution> found;
    const auto solve = [&](bool levels) {
      return [&, levels] {
        found[levels] = minimum_sensors(
            twins.at(levels), {.question = {.goal = goal},
                               .limits = {.time = std::chrono::duration<double>(twin_limit)}});
      };
    };
    const auto times = fastest({solve(true), solve(false)}, 3, 0.5);
    ratios.push_back(times[0] / times[1]);
    for (const bool levels : {true, false}) {
      const std::string side = levels ? "levels" : "twins";
      counters[side + "_s"].value += times[levels ? 0 : 1];
      counters[side + "_proved"].value += found[levels].status == Status::optimal ? 1 : 0;
      counters[side + "_sensors"].value += static_cast<double>(found[levels].cost);
    }
  }
  expect(!ratios.empty(), "the folders hold models with levels, and their twins");
  std::ranges::sort(ratios);
  counters["models"] = static_cast<double>(ratios.size());
  counters["ratio"] = counters["levels_s"] / counters["twins_s"];
  counters["median_ratio"] = ratios[ratios.size() / 2];
  counters["worst_ratio"] = ratios.back();
}

void tenfold(const RandomOptions& small, benchmark::UserCounters& counters) {
  RandomOptions large = small;
  large.nodes *= 10;
  large.outputs *= 10;
  const auto solve = [](const RandomOptions& options) {
    return [network = random_network(options)] {
      expect(minimum_sensors(network).status == Status::optimal, "the network is solved");
    };
  };
  const auto times = fastest({solve(small), solve(large)}, 3, 5);
  counters["small_s"] = times[0];
  counters["large_s"] = times[1];
  counters["ratio"] = times[1] / times[0];
}

}  // namespace

void add_level_benchmarks(const std::vector<std::filesystem::path>& folders) {
  for (const std::string& goal : names_of<Goal>()) {
    if (folders.size() < 2) break;
    add_comparison("levels/twins/" + goal,
                   [=](auto& counters) { against_twins(folders, named<Goal>(goal), counters); });
  }
  add_comparison("levels/subnetworks/10000", [](auto& counters) {
    tenfold({.nodes = 10'000, .subnetworks = 4, .outputs = 1000, .top_level = 3}, counters);
  });
  add_comparison("levels/own_rules/10000", [](auto& counters) {
    tenfold({.nodes = 10'000, .rules_per_node = 2, .outputs = 1000, .top_level = 3}, counters);
  });
}

}  // namespace bench
