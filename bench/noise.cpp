// Estimates from noisy readings: the exact filter, particles, and the choice of sensors.

#include <cstring>
#include <numeric>

#include <pbnobs/pbnobs.hpp>

#include "../tests/noise/dense.hpp"
#include "measure.hpp"
#include "noise/choose.hpp"
#include "noise/exact/exact_filter.hpp"
#include "support/sets.hpp"

namespace bench {
namespace {

using namespace pbnobs;

/// n / 2 / 4 subnetworks with flips, and 20 steps in which five nodes are read.
struct NoisySeries {
  explicit NoisySeries(const RandomOptions& shape)
      : network(random_network(shape)),
        readings(simulate(network, {.steps = 20,
                                    .seed = shape.seed,
                                    .sensors = NodeSet(shape.nodes, 0b11111),
                                    .switching = SwitchingView::hidden,
                                    .noise = options.noise})
                     .readings) {}
  explicit NoisySeries(std::size_t nodes) : NoisySeries({.nodes = nodes, .subnetworks = 4}) {}

  /// The whole call: tables, filter and smoother.
  [[nodiscard]] std::function<void()> estimating(unsigned threads) const {
    return [=, this] {
      FilterOptions own = options;
      own.limits.threads = threads;
      expect(estimate_probabilities(network, readings, own).smoothed.rows() == readings.rows.size(),
             "every row is smoothed");
    };
  }

  /// The filter alone, on tables that are built.
  ProbabilityTable filtered(const detail::Process& process, detail::Filter& filter) const {
    const detail::Series series{&readings, {0, 1, 2, 3, 4}};
    ProbabilityTable table{process.first_levels()};
    const std::size_t width = table.first.back();
    table.values.resize(readings.rows.size() * width);
    for (std::size_t row = 0; row < readings.rows.size(); ++row) {
      filter.advance(series, row, (row + 1) % 2, row % 2,
                     std::span(table.values).subspan(row * width, width));
    }
    return table;
  }

  /// The same with the building of its tables.
  [[nodiscard]] ProbabilityTable filtered(unsigned threads) const {
    return detail::within({.threads = threads}, [&](const detail::Budget& budget) {
      const detail::Process process(network, options);
      const detail::Chain chain(process, budget);
      return filtered(process, *exact_filter(chain, detail::NumberRange::doubles, budget));
    });
  }
  [[nodiscard]] std::function<void()> filtering(unsigned threads) const {
    return [=, this] { expect(filtered(threads).rows() == readings.rows.size(), "a whole table"); };
  }

  FilterOptions options{.noise = {.readings = 0.05, .flips = 0.01}};
  Network network;
  Readings readings;
};

void time_growth(bool smooths, benchmark::UserCounters& counters) {
  const NoisySeries small(20), large(24);
  const auto job = [&](const NoisySeries& series, unsigned threads) {
    return smooths ? series.estimating(threads) : series.filtering(threads);
  };
  const PeakMemory peak;
  const auto times = fastest({job(small, 2), job(large, 2), job(large, 1)}, 3, 12);
  counters["20_nodes_s"] = times[0];
  counters["24_nodes_s"] = times[1];
  counters["24_over_20"] = times[1] / times[0];
  counters["two_threads_gain"] = times[2] / times[1];
  counters["peak_MiB"] = PeakMemory::mebibytes();
}

void time_against_dense(benchmark::UserCounters& counters) {
  const NoisySeries series(12);
  const testing::DenseFilter dense(series.network, series.options);
  const auto matrix = dense.transitions(series.readings, {});
  ProbabilityTable expected;
  const auto dense_filter = [&] {
    testing::DenseFilter::Matrix beliefs;
    for (const Readings::Row& row : series.readings.rows) {
      auto belief = beliefs.empty() ? std::vector<double>(matrix.size(), 1)
                                    : testing::DenseFilter::times(beliefs.back(), matrix);
      dense.weigh(series.readings, row, belief);
      testing::DenseFilter::normalise(belief);
      beliefs.push_back(std::move(belief));
    }
    expected = dense.table(beliefs);
  };
  const auto times = fastest({dense_filter, series.filtering(1), series.estimating(1)}, 9, 5);
  expect(testing::distance(series.filtered(1), expected) < 1e-12, "both filters agree");
  counters["dense_ms"] = 1e3 * times[0];
  counters["dense_GB_per_s"] = 20 * 0x1p24 * 8 / times[0] / 1e9;
  counters["filter_ms"] = 1e3 * times[1];
  counters["gain"] = times[0] / times[1];
  counters["gain_with_smoother"] = times[0] / times[2];
}

void time_bandwidth(unsigned threads, benchmark::UserCounters& counters) {
  const NoisySeries series(24);
  const detail::Budget budget({.threads = threads});
  budget.run([&] {
    const detail::Process process(series.network, series.options);
    const detail::Chain chain(process, budget);
    const auto filter = exact_filter(chain, detail::NumberRange::doubles, budget);
    // What the memory can do: each of the same threads reads and writes its part of 512 MiB.
    constexpr std::size_t size = std::size_t{1} << 26U;
    detail::LargeArray<double> values(size);
    std::memset(values.data(), 0, size * sizeof(double));
    const auto stream = [&] {
      detail::parallel_ranges(size, [&](std::size_t begin, std::size_t end) {
        double* const own = values.data();
        for (std::size_t i = begin; i < end; ++i) own[i] += 1;
      });
    };
    const auto times = fastest({[&] { series.filtered(process, *filter); }, stream}, 4, 8);
    // A step reads a belief and four tables, writes the next belief, and reads and writes that
    // twice more. The parcels are written and read once, each with its place and its address.
    const double step_bytes =
        0x1p24 * (8 + 4 * 2 + 8 + 2 * 16) + 22 * static_cast<double>(chain.jumps->parcels());
    counters["step_ms"] = 1e3 * times[0] / 20;
    counters["step_GB_per_s"] = 20 * step_bytes / times[0] / 1e9;
    counters["stream_GB_per_s"] = 16.0 * size / times[1] / 1e9;
    counters["share"] = counters["step_GB_per_s"] / counters["stream_GB_per_s"];
  });
}

void compare_particles(std::size_t nodes, benchmark::UserCounters& counters) {
  double filtered = 0, smoothed = 0;
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    const bool choosing = seed % 3 == 0 && nodes <= 12;
    NoisySeries series({.nodes = nodes,
                        .subnetworks = choosing ? 1U : 4U,
                        .rules_per_node = choosing ? 2U : 1U,
                        .seed = seed});
    const auto exact = estimate_probabilities(series.network, series.readings, series.options);
    series.options.method = FilterMethod::particles;
    const auto found = estimate_probabilities(series.network, series.readings, series.options);
    expect(exact.method == FilterMethod::exact && found.particles == 100'000, "the usual methods");
    filtered = std::max(filtered, testing::distance(found.filtered, exact.filtered));
    smoothed = std::max(smoothed, testing::distance(found.smoothed, exact.smoothed));
  }
  counters["worst_filtered"] = filtered;
  counters["worst_smoothed"] = smoothed;
}

void time_particles(std::size_t nodes, benchmark::UserCounters& counters) {
  const NoisySeries series(nodes);
  const PeakMemory peak;
  const auto times = fastest({series.estimating(2), series.estimating(1)}, 3, 5);
  const auto found = estimate_probabilities(series.network, series.readings, series.options);
  counters["seconds"] = times[0];
  counters["two_threads_gain"] = times[1] / times[0];
  counters["particles"] = static_cast<double>(found.particles);
  counters["collapsed"] = found.filter_collapse || found.smoother_collapse ? 1 : 0;
  counters["peak_MiB"] = PeakMemory::mebibytes();
}

/// Against the true error of every panel, which is a sum over all that the panel could read.
void compare_choices(benchmark::UserCounters& counters) {
  constexpr std::size_t nodes = 6, steps = 3, count = 3;
  double worst = 1, worst_swaps = 1, stated = 0, covered = 0;
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const Network network =
        random_network({.nodes = nodes, .subnetworks = 1 + seed % 3, .seed = seed});
    const ChooseOptions options{
        .count = count, .steps = steps, .filter = {.noise = {0.1, 0.02}, .seed = seed}};
    const testing::DenseFilter dense(network, options.filter);
    std::map<NodeSet, double> errors;
    std::vector<double> best(count + 1, nodes);
    for (unsigned long bits = 1; bits < 1U << nodes; ++bits) {
      const NodeSet panel(nodes, bits);
      if (panel.count() > count) continue;
      errors[panel] = dense.error_of(detail::members<NodeId>(panel), steps);
      best[panel.count()] = std::min(best[panel.count()], errors[panel]);
    }
    const auto over_best = [&](const RatedPanel& panel) {
      return errors[panel.sensors] / best[panel.sensors.count()];
    };
    for (const RatedPanel& panel : choose_by(detail::PanelMethod::swaps, network, options).panels)
      worst_swaps = std::max(worst_swaps, over_best(panel));
    for (const RatedPanel& panel : choose(network, options).panels) {
      worst = std::max(worst, over_best(panel));
      ++stated;
      covered += std::abs(panel.error - errors[panel.sensors]) <= panel.margin ? 1 : 0;
    }
  }
  counters["worst_over_best"] = worst;
  counters["by_swaps"] = worst_swaps;
  counters["panels"] = stated;
  counters["within_margin"] = covered;
}

void time_choice(std::size_t nodes, benchmark::UserCounters& counters) {
  const Network network = random_network({.nodes = nodes, .subnetworks = 4});
  PanelChoice choice;
  counters["seconds"] = seconds([&] {
    choice = choose(network, {.count = 3, .filter = {.noise = {.readings = 0.05, .flips = 0.01}}});
  });
  expect(choice.panels.size() == 3, "a panel of each size");
  counters["runs"] = static_cast<double>(choice.runs);
  counters["particles"] = static_cast<double>(choice.particles);
}

}  // namespace

void add_noise_benchmarks() {
  add_comparison("noise/filter", [](auto& counters) { time_growth(false, counters); });
  add_comparison("noise/smoother", [](auto& counters) { time_growth(true, counters); });
  add_comparison("noise/dense", time_against_dense);
  for (const unsigned threads : {1U, 2U}) {
    add_comparison("noise/bandwidth/" + std::to_string(threads),
                   [=](auto& counters) { time_bandwidth(threads, counters); });
  }
  for (const std::size_t nodes : {6U, 8U, 10U, 12U, 16U}) {
    add_comparison("noise/particles/accuracy/" + std::to_string(nodes),
                   [=](auto& counters) { compare_particles(nodes, counters); });
  }
  for (const std::size_t nodes : {200U, 2000U}) {
    add_comparison("noise/particles/" + std::to_string(nodes),
                   [=](auto& counters) { time_particles(nodes, counters); });
  }
  add_comparison("noise/choose/accuracy", compare_choices);
  for (const std::size_t nodes : {10U, 15U, 50U}) {
    add_comparison("noise/choose/" + std::to_string(nodes),
                   [=](auto& counters) { time_choice(nodes, counters); });
  }
}

}  // namespace bench
