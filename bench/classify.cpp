// Calling cells from a CSV, and the look for cyclic fates that goes with an answer about markers.

#include <algorithm>
#include <random>
#include <sstream>

#include <pbnobs/pbnobs.hpp>

#include "measure.hpp"
#include "networks.hpp"

namespace bench {
namespace {

using namespace pbnobs;

constexpr std::size_t panel_size = 10;

/// Five toggle switches, each with a relay and with a target that one of its sides sets cycling.
Network switches() {
  std::ostringstream text;
  for (std::size_t i = 0; i < panel_size / 2; ++i) {
    text << 'a' << i << ", !b" << i << "\nb" << i << ", !a" << i << "\nc" << i << ", a" << i
         << "\nt" << i << ", c" << i << " & !t" << i << '\n';
  }
  return parse_network(text.str());
}

/// Each has a name, and one reading in twenty is wrong.
std::string measured_cells(std::size_t count) {
  std::mt19937 random(1);
  std::string text = "cell";
  for (std::size_t i = 0; i < panel_size / 2; ++i)
    text += ",a" + std::to_string(i) + ",c" + std::to_string(i);
  for (std::size_t cell = 0; cell < count; ++cell) {
    text += "\ncell-" + std::to_string(cell);
    for (std::size_t i = 0; i < panel_size / 2; ++i) {
      const bool on = random() % 2 == 0;
      for (int copy = 0; copy < 2; ++copy) text += on != (random() % 20 == 0) ? ",1" : ",0";
    }
  }
  return text;
}

void time_calls(benchmark::UserCounters& counters) {
  const Network network = switches();
  const ClassifyOptions options{
      .question = {.goal = Goal::fates, .targets = network.nodes({"t0", "t1", "t2", "t3", "t4"})},
      .wrong = 1};
  // From the text of the cells to the text of their calls.
  const auto job = [&](std::size_t count) {
    return [&, count, text = measured_cells(count)] {
      std::istringstream in(text);
      CellTable cells = read_cells(network, options.question, in, "cells");
      Classification calls = classify(network, cells, options);
      expect(calls.cells.size() == count && calls.limit.empty(), "every cell has a call");
      expect(calls.solved_readings <= std::size_t{1} << panel_size, "no reading is solved twice");
      counters["solved_readings"] = static_cast<double>(calls.solved_readings);
      const Report report = describe(network, std::move(cells), options, std::move(calls));
      expect(report.str(Report::Form::csv).size() > text.size(), "the calls are written");
    };
  };
  const auto times = fastest({job(100'000), job(1'000'000)}, 5, 20);
  counters["100k_s"] = times[0];
  counters["1M_s"] = times[1];
  counters["ratio"] = times[1] / times[0];
}

/// The whole answer about markers, against the search and the table alone.
void time_cyclic_fates(const std::filesystem::path& folder, benchmark::UserCounters& counters) {
  std::vector<double> ratios;
  for (const auto& model : files_in(folder)) {
    const Network network = read_network(model);
    const NodeSet targets = read_by_no_rule(network);
    const SolveOptions options{.question = {.goal = Goal::markers, .targets = targets},
                               .forbidden = targets};
    std::string json;
    const auto times = fastest(
        {[&] {
           const Solution solution = minimum_sensors(network, options);
           static_cast<void>(describe(network, options, solution));
         },
         // With no sensor set there is no table, so this is the look for cyclic fates alone.
         [&] { json = describe(network, options, Solution{}).str(Report::Form::json); }},
        3, 1);
    ratios.push_back(times[1] / times[0]);
    counters["answers_s"].value += times[0];
    counters["looks_s"].value += times[1];
    counters["longest_look_s"] = std::max(counters["longest_look_s"].value, times[1]);
    for (const std::string found : {"true", "false", "null"})
      counters["cyclic_" + found].value +=
          json.find("\"cyclic_fate\":" + found) < json.size() ? 1 : 0;
  }
  std::ranges::sort(ratios);
  counters["median_share"] = ratios.at(ratios.size() / 2);
}

}  // namespace

void add_classify_benchmarks() { add_comparison("classify", time_calls); }

void add_cyclic_fate_benchmark(const std::filesystem::path& folder, const std::string& name) {
  add_comparison("cyclic/" + name, [=](auto& counters) { time_cyclic_fates(folder, counters); });
}

}  // namespace bench
