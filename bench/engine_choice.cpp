// The default engine against the better of the two that it chooses from.

#include <algorithm>
#include <numeric>

#include <pbnobs/pbnobs.hpp>

#include "measure.hpp"
#include "networks.hpp"

namespace bench {

using namespace pbnobs;

void compare_engines(const Network& network, benchmark::UserCounters& counters) {
  const auto time = [&](Engine engine, std::optional<std::chrono::duration<double>> limit) {
    bool finished = false;
    const auto solve = [&] {
      finished = minimum_sensors(network, {.engine = engine, .limits = {limit}}).limit.empty();
    };
    const double best = fastest({solve}, 3, 0.2)[0];
    return finished ? best : limit.value().count();
  };
  // An engine that needs longer than the default did cannot count against it.
  const double automatic = time(Engine::automatic, {});
  const std::chrono::duration<double> enough(automatic);
  const double better = std::min(time(Engine::bitset, enough), time(Engine::sat, enough));
  counters["auto_s"] = automatic;
  counters["better_s"] = better;
  counters["ratio_past_50ms"] = std::max(0.0, automatic - 0.05) / better;
}

namespace {

/// A batch job states its threads, and the two engines must then share them as well as without.
void race_on_stated_threads(std::uint64_t seed, benchmark::UserCounters& counters) {
  const ScratchFile model("model.pbn");
  save(random_network({.nodes = 24, .subnetworks = 2, .outputs = 1, .seed = seed}), model);
  const auto solve = [&](std::vector<std::string> options) {
    options.insert(options.end(), {"--goal", "reconstructibility"});
    return [&model, options] { solve_process(PBNOBS_COMMAND, model.path(), options); };
  };
  const auto times =
      fastest({solve({}), solve({"--threads", "2"}), solve({"--threads", "1"})}, 7, 5);
  counters["default_s"] = times[0];
  counters["ratio"] = times[1] / times[0];
  counters["one_thread_ratio"] = times[2] / times[0];
}

}  // namespace

void add_engine_choice_benchmarks() {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    add_comparison("race/seed:" + std::to_string(seed),
                   [=](auto& counters) { race_on_stated_threads(seed, counters); });
  }
  for (const std::size_t nodes : {16U, 20U}) {
    for (const std::size_t percent : {0U, 25U, 50U, 70U, 80U, 90U, 95U, 100U}) {
      for (std::uint64_t seed = 1; seed <= 3; ++seed) {
        add_comparison(
            "auto/blend/" + std::to_string(nodes) + "/percent:" + std::to_string(percent) +
                "/seed:" + std::to_string(seed),
            [=](auto& counters) { compare_engines(blend(nodes, percent, seed), counters); });
      }
    }
  }
}

}  // namespace bench
