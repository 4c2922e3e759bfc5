#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <pbnobs/network.hpp>
#include <pbnobs/question.hpp>

namespace pbnobs {

/// What an observer recorded at steps 0..T, as a table. Every number counts from 0.
struct Readings {
  /// Step t. Its lists follow the table's columns; an entry that is empty or missing is unknown.
  struct Row {
    std::vector<std::optional<bool>> outputs{};
    std::vector<std::optional<bool>> sensors{};
    /// The switching that leads from this step to the next.
    std::optional<std::uint32_t> subnetwork{};
    std::vector<std::optional<std::uint32_t>> rules{};
    /// The row's line in its file, or 0.
    std::size_t line = 0;
    /// In a network that has levels, this takes the place of `sensors`, which is then empty.
    std::vector<std::optional<Level>> levels{};
  };

  /// The columns: places in `Network::output_names`, the nodes that are read, whether the
  /// subnetwork is recorded, and the nodes whose choice of rule is.
  std::vector<std::size_t> outputs{};
  std::vector<NodeId> sensors{};
  bool subnetwork = false;
  std::vector<NodeId> rules{};

  std::vector<Row> rows{};
};

/// Reads a CSV as docs/experiments.md describes it. Throws `Error`, with the place, for bad input.
[[nodiscard]] Readings read_readings(const Network& network, const std::filesystem::path& path);
[[nodiscard]] Readings read_readings(const Network& network, std::istream& in,
                                     const std::string& name);
/// The same, but a limit throws `TooLarge`, unless the reading takes only some hundredths of a
/// second.
[[nodiscard]] Readings read_readings(const Network& network, const std::filesystem::path& path,
                                     const Limits& limits);
[[nodiscard]] Readings read_readings(const Network& network, std::istream& in,
                                     const std::string& name, const Limits& limits);
/// Writes that CSV. The caller checks the stream.
void write_readings(std::ostream& out, const Network& network, const Readings& readings);

/// What goes wrong in an experiment; see docs/noise.md. Each is a probability. A node with levels
/// that is misread, or flips, takes any of its other levels with equal probability.
struct Noise {
  /// Each reading of a node or an output is wrong, independently. If this is given, even as 0, and
  /// neither of the others is, the perturbation rate of the model's file applies.
  std::optional<double> readings{};
  /// After the rules, each node flips.
  std::optional<double> flips{};
  /// Each node flips, and if any does, no rule applies in that step. It does not go with `flips`.
  std::optional<double> perturbation{};
};

struct SimulateOptions {
  /// The run has the rows 0..`steps`.
  std::size_t steps = 10;
  /// The same seed gives the same states on every platform, whatever is read.
  std::uint64_t seed = 1;
  /// The nodes that are read, besides the outputs.
  NodeSet sensors{};
  /// Known inputs are drawn afresh at every step, and are read.
  Inputs inputs = Inputs::held;
  /// Hidden switching is left out of the readings.
  SwitchingView switching = SwitchingView::known;
  /// A node that is not listed starts at random.
  std::map<NodeId, bool> initial{};
  FixedValues fixed{};
  /// The same two at any level.
  FixedLevels initial_levels{}, fixed_levels{};
  /// Wrong readings leave the states as they would be without them.
  Noise noise{};
};

struct Run {
  Readings readings{};
  /// The true states x(0..T).
  std::vector<State> states{};
};

/// A random run. Throws `TooLarge` if it would take more than 2 GiB.
[[nodiscard]] Run simulate(const Network& network, const SimulateOptions& options = {});

struct EstimateOptions {
  /// Known inputs may change at every step; one that a row does not give is free there.
  Inputs inputs = Inputs::held;
  Limits limits{};
  FixedValues fixed{};
  FixedLevels fixed_levels{};
};

/// What the readings say about one state.
struct StateEstimate {
  /// The nodes that have the same value in every run that fits the readings.
  NodeSet determined{};
  /// Their values; the other nodes are 0 here.
  State state{};
  /// The nodes that a limit left unsettled. Any other node that is not determined can be either.
  NodeSet undecided{};
};

struct Estimate {
  StateEstimate initial{};
  StateEstimate current{};
  /// The first row that no run fits, given those before it. Then no node is determined.
  std::optional<std::size_t> contradiction{};
  /// The limit that was reached, in words; else empty. With a `contradiction`, it means that an
  /// earlier row may contradict the model too.
  std::string limit{};
};

/// The states x(0) and x(T), as far as the readings determine them. The answer is exact.
[[nodiscard]] Estimate estimate(const Network& network, const Readings& readings,
                                const EstimateOptions& options = {});

}  // namespace pbnobs
