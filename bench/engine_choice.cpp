// The default engine against the better of the two that it chooses from.

#include <algorithm>
#include <numeric>

#include <pbnobs/pbnobs.hpp>

#include "measure.hpp"
#include "support/random.hpp"

namespace bench {
namespace {

using namespace pbnobs;

/// Two subnetworks in which `percent` of the nodes have the rules of an invertible network, and
/// the others have uniformly random rules of two regulators.
Network blend(std::size_t nodes, std::size_t percent, std::uint64_t seed) {
  detail::Random random(seed);
  std::vector<std::string> order;
  for (std::size_t i = 0; i < nodes; ++i) {
    order.push_back('x' + std::to_string(i + 1));
    std::swap(order[i], order[random.below(i + 1)]);
  }
  const auto random_table = [&](std::size_t pool) {
    TruthTable table{{}, {random.bit()}};
    if (pool == 0) return table;
    const std::size_t first = random.below(pool);
    table.regulators = {order[first]};
    if (pool > 1) table.regulators.push_back(order[(first + 1 + random.below(pool - 1)) % pool]);
    while (table.values.size() >> table.regulators.size() == 0)
      table.values.push_back(random.bit());
    return table;
  };
  NetworkBuilder builder;
  for (int subnetwork = 0; subnetwork < 2; ++subnetwork) {
    builder.subnetwork(0.5);
    for (std::size_t i = 0; i < nodes; ++i) {
      const bool invertible = 100 * i < percent * nodes;
      TruthTable table = random_table(invertible ? i : nodes);
      if (invertible) {
        table.regulators.insert(table.regulators.begin(), order[i]);
        for (const bool value : std::vector(table.values)) table.values.push_back(!value);
      }
      builder.rule('x' + std::to_string(i + 1), table);
    }
  }
  return builder.output("y", random_table(nodes)).build();
}

}  // namespace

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
