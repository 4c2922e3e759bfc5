// Reconstructibility after one second, against the textbook answer: a greedy feedback vertex set.

#include <algorithm>
#include <set>

#include <pbnobs/pbnobs.hpp>

#include "measure.hpp"
#include "networks.hpp"

namespace bench {
namespace {

using namespace pbnobs;

/// Drops nodes without regulators or readers, takes those that read themselves, and otherwise the
/// one with the most regulators times readers.
std::size_t greedy_feedback_set(const Network& network) {
  auto regulators = regulators_of(network);
  std::vector<std::set<std::size_t>> readers(regulators.size());
  std::set<std::size_t> left;
  for (std::size_t node = 0; node < regulators.size(); ++node) {
    left.insert(node);
    for (const auto regulator : regulators[node]) readers[regulator].insert(node);
  }
  const auto score = [&](std::size_t node) {
    return regulators[node].size() * readers[node].size();
  };
  std::size_t taken = 0;
  while (!left.empty()) {
    auto next = std::find_if(left.begin(), left.end(), [&](auto node) {
      return score(node) == 0 || readers[node].contains(node);
    });
    if (next == left.end())
      next = std::max_element(left.begin(), left.end(),
                              [&](auto a, auto b) { return score(a) < score(b); });
    taken += score(*next) > 0 ? 1U : 0U;
    for (const auto regulator : regulators[*next]) readers[regulator].erase(*next);
    for (const auto reader : readers[*next]) regulators[reader].erase(*next);
    left.erase(next);
  }
  return taken;
}

void against_greedy(const Network& network, benchmark::UserCounters& counters) {
  const Solution solution =
      minimum_sensors(network, {.question = {.goal = Goal::reconstructibility},
                                .limits = {.time = std::chrono::seconds(1)}});
  const auto greedy = static_cast<Cost>(greedy_feedback_set(network));
  counters["networks"].value += 1;
  counters["proved"].value += solution.status == Status::optimal ? 1 : 0;
  counters["worse_than_greedy"].value += solution.cost > greedy ? 1 : 0;
  counters["sensors"].value += static_cast<double>(solution.cost);
  counters["greedy_sensors"].value += static_cast<double>(greedy);
}

}  // namespace

void add_feedback_benchmarks() {
  for (const std::size_t nodes : {300U, 10'000U}) {
    add_comparison("feedback/random/" + std::to_string(nodes), [=](auto& counters) {
      for (std::uint64_t seed = 1; seed <= 5; ++seed) {
        against_greedy(
            random_network(
                {.nodes = nodes, .rules_per_node = 2, .outputs = nodes / 10, .seed = seed}),
            counters);
      }
    });
  }
}

void add_feedback_benchmark(const std::filesystem::path& folder, const std::string& name) {
  add_comparison("feedback/" + name, [=](auto& counters) {
    for (const auto& model : files_in(folder)) against_greedy(read_network(model), counters);
  });
}

}  // namespace bench
