// A folder of models: against the model checker ABC, markers against observability, and the default
// engine against the others.

#include <algorithm>
#include <fstream>

#include <pbnobs/pbnobs.hpp>

#include "measure.hpp"
#include "networks.hpp"

namespace bench {
namespace {

using namespace pbnobs;
using Path = std::filesystem::path;

ProcessRun solve_as_process(const Path& model) {
  return solve_process(PBNOBS_COMMAND, model.string());
}

/// ABC is handed our set and its horizon, and has only to confirm that they suffice. Its miter is
/// two copies of the rules as written, with none of our simplifications.
double confirm_with_abc(const Path& model) {
  const Network network = read_network(model);
  const Solution solution = minimum_sensors(network);
  const ScratchFile claim("claim.aig");
  {
    std::ofstream out(claim.path(), std::ios::binary);
    write_aiger(out, network, solution.sensor_sets.at(0), solution.horizons.at(0).value());
  }
  const auto run = run_process({"berkeley-abc", "-c", "read " + claim.path() + "; iprove"});
  expect(run.output.find("UNSATISFIABLE") != std::string::npos, "ABC confirms " + model.string());
  return run.seconds;
}

void against_abc(const Path& folder, benchmark::UserCounters& counters) {
  std::vector<double> ours;
  double abc = 0;
  for (const Path& model : files_in(folder)) {
    ours.push_back(solve_as_process(model).seconds);
    counters["pbnobs_s"].value += ours.back();
    abc += confirm_with_abc(model);
  }
  std::sort(ours.begin(), ours.end());
  counters["models"] = static_cast<double>(ours.size());
  counters["median_s"] = ours.at(ours.size() / 2);
  counters["slowest_s"] = ours.back();
  counters["abc_s"] = abc;
  counters["share_of_abc"] = counters["pbnobs_s"] / abc;
}

/// A model in which every node is read by some rule is left out of both sides.
void markers_against_observability(const Path& folder, benchmark::UserCounters& counters) {
  std::vector<Cost> panels;
  for (const Path& model : files_in(folder)) {
    const Network network = read_network(model);
    const NodeSet targets = read_by_no_rule(network);
    if (targets.none()) continue;
    const SolveOptions options{.question = {.goal = Goal::markers, .targets = targets},
                               .forbidden = targets};
    std::vector<std::string> command{PBNOBS_COMMAND, "solve",  model.string(),
                                     "--json",       "--goal", "markers"};
    for (const std::string& name : network.names(targets))
      command.insert(command.end(), {"--targets", name, "--forbid", name});
    Solution markers;
    const auto times =
        fastest({[&] { markers = minimum_sensors(network, options); },
                 [&] {
                   expect(minimum_sensors(network).status == Status::optimal,
                          model.string() + " is solved");
                 },
                 [&] { expect(run_process(command).status == 0, model.string() + " has markers"); },
                 [&] { solve_as_process(model); }},
                3, 10);
    expect(markers.status == Status::optimal, model.string() + " has markers");
    panels.push_back(markers.cost);
    counters["markers_call_s"].value += times[0];
    counters["observability_call_s"].value += times[1];
    counters["markers_s"].value += times[2];
    counters["observability_s"].value += times[3];
  }
  std::sort(panels.begin(), panels.end());
  counters["models"] = static_cast<double>(panels.size());
  counters["median_panel"] = static_cast<double>(panels.at(panels.size() / 2));
  counters["ratio"] = counters["markers_s"] / counters["observability_s"];
  counters["call_ratio"] = counters["markers_call_s"] / counters["observability_call_s"];
}

void worst_engine_choice(const Path& folder, benchmark::UserCounters& counters) {
  for (const Path& model : files_in(folder)) {
    benchmark::UserCounters own;
    compare_engines(read_network(model), own);
    if (own["ratio_past_50ms"] >= counters["ratio_past_50ms"]) counters = own;
  }
}

}  // namespace

void add_model_benchmarks(const Path& folder) {
  const std::string name = std::filesystem::canonical(folder).filename().string();
  add_ablation_benchmark(folder, name);
  add_release_benchmark(folder, name);
  add_feedback_benchmark(folder, name);
  add_goal_benchmarks(folder, name);
  add_verify_benchmarks(folder, name);
  add_cyclic_fate_benchmark(folder, name);
  add_comparison("abc/" + name, [=](auto& counters) { against_abc(folder, counters); });
  add_comparison("markers/" + name,
                 [=](auto& counters) { markers_against_observability(folder, counters); });
  add_comparison("auto/worst_of/" + name,
                 [=](auto& counters) { worst_engine_choice(folder, counters); });
  for (const Path& model : files_in(folder)) {
    add_comparison("model/" + name + '/' + model.filename().string(), [=](auto& counters) {
      counters["peak_MiB"] = solve_as_process(model).mebibytes;
    });
  }
}

}  // namespace bench
