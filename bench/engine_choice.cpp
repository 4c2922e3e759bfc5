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

void add_engine_choice_benchmarks() {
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
