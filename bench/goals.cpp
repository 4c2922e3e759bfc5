// How many models of a folder have their optimum proved by which time, for each goal.

#include <algorithm>

#include <pbnobs/io.hpp>

#include "measure.hpp"
#include "networks.hpp"

namespace bench {
namespace {

using namespace pbnobs;

constexpr int limit = 30;

/// The options for one network; nothing if it has no such question.
using Ask = std::optional<SolveOptions> (*)(const Network&);

template <Goal goal>
std::optional<SolveOptions> every_node(const Network& /*network*/) {
  return SolveOptions{.question = {.goal = goal}};
}

/// Markers or fates for all the nodes that no rule reads, or the other goal for the first of them.
template <Goal goal>
std::optional<SolveOptions> phenotypes(const Network& network) {
  NodeSet targets = read_by_no_rule(network);
  if (targets.none()) return {};
  if (goal == Goal::reconstructibility) targets = NodeSet(targets.size()).set(targets.find_first());
  return SolveOptions{.question = {.goal = goal, .targets = targets}, .forbidden = targets};
}

void count_proofs(const std::filesystem::path& folder, Ask ask, benchmark::UserCounters& counters) {
  for (const auto& model : files_in(folder)) {
    const Network network = read_network(model);
    const auto options = ask(network);
    if (!options) continue;
    const auto [solution, time] = prove(network, *options, limit);
    counters["models"].value += 1;
    for (const int ms :
         {1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10'000, 20'000, 1000 * limit})
      counters["within_ms:" + std::to_string(ms)].value += time && 1000 * *time <= ms ? 1 : 0;
    for (const Statistic& statistic : solution.stats) {
      if (statistic.technique == "cover/optimum")
        counters["most_in_covers_s"] =
            std::max(counters["most_in_covers_s"].value, statistic.seconds);
    }
  }
}

/// Whole calls of the library, on the models that have phenotypes.
void fates_against_markers(const std::filesystem::path& folder, benchmark::UserCounters& counters) {
  std::vector<double> ratios;
  std::vector<double> panels;
  for (const auto& model : files_in(folder)) {
    const Network network = read_network(model);
    auto fates = phenotypes<Goal::fates>(network);
    const auto markers = phenotypes<Goal::markers>(network);
    if (!fates || !markers) continue;
    fates->limits.time = std::chrono::seconds(5);
    Solution found;
    const auto times =
        fastest({[&] { found = minimum_sensors(network, *fates); },
                 [&] { expect(minimum_sensors(network, *markers).limit.empty(), "markers end"); }},
                3, 1);
    // A model that meets the limit still counts, with the time that it was given.
    ratios.push_back(times[0] / times[1]);
    if (found.status == Status::optimal) panels.push_back(static_cast<double>(found.cost));
    counters["fates_s"].value += times[0];
    counters["markers_s"].value += times[1];
  }
  std::ranges::sort(ratios);
  std::ranges::sort(panels);
  counters["models"] = static_cast<double>(ratios.size());
  counters["proved"] = static_cast<double>(panels.size());
  counters["median_panel"] = panels.at(panels.size() / 2);
  counters["median_ratio"] = ratios.at(ratios.size() / 2);
  counters["ninth_decile_ratio"] = ratios.at(ratios.size() * 9 / 10);
}

}  // namespace

void add_goal_benchmarks(const std::filesystem::path& folder, const std::string& name) {
  const auto add = [&](const std::string& goal, Ask ask) {
    add_comparison("goals/" + name + '/' + goal,
                   [=](auto& counters) { count_proofs(folder, ask, counters); });
  };
  add_comparison("fates/" + name, [=](auto& counters) { fates_against_markers(folder, counters); });
  add("fates", phenotypes<Goal::fates>);
  add("markers", phenotypes<Goal::markers>);
  add("observability", every_node<Goal::observability>);
  add("one_target", phenotypes<Goal::reconstructibility>);
  add("reconstructibility", every_node<Goal::reconstructibility>);
}

}  // namespace bench
