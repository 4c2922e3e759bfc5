#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <pbnobs/observer.hpp>
#include <pbnobs/solve.hpp>

// What is probable, where readings may be wrong; see docs/noise.md.

namespace pbnobs {

enum class FilterMethod {
  automatic,  ///< `exact` where that is affordable, and else `particles`
  exact,      ///< a probability for every state: up to about 26 nodes
  particles,  ///< a seeded sample of states, for networks of any size
};

/// The experiment, and how its probabilities are worked out. x(0) is uniform.
struct FilterOptions {
  Noise noise{};
  /// Known inputs are drawn afresh at every step. They and the fixed nodes never flip.
  Inputs inputs = Inputs::held;
  FixedLevels fixed{};
  FilterMethod method = FilterMethod::automatic;
  /// How many, if particles are used. The default goes by the size of the network.
  std::optional<std::size_t> particles{};
  /// The same seed gives the same result on any number of threads.
  std::uint64_t seed = 1;
  Limits limits{};
  /// Never called from two threads at once.
  std::function<void(const Progress&)> progress{};
};

/// The probability of each level of each node, at the steps from 0 on.
struct ProbabilityTable {
  /// Where each node's levels start in a row, and then the length of a row.
  std::vector<std::size_t> first{};
  std::vector<double> values{};

  [[nodiscard]] std::size_t rows() const {
    return values.empty() ? 0 : values.size() / first.back();
  }
  /// Throws `Error` if there is no such step, node or level.
  [[nodiscard]] double at(std::size_t step, NodeId node, Level level = 1) const;
};

/// Says that some probabilities rest on too few particles to be trusted.
struct Collapse {
  /// The step with the fewest, and their effective number there.
  std::size_t step = 0;
  double particles = 0;
};

struct NoisyEstimate {
  /// Given the rows up to each step. After a limit or a contradiction it has the steps before that.
  ProbabilityTable filtered{};
  /// Given all rows. It has every step or none.
  ProbabilityTable smoothed{};
  /// The natural logarithm of the probability of the readings, given any switching columns. Missing
  /// unless `filtered` is whole.
  std::optional<double> log_likelihood{};
  /// The one that gave the answer; never `automatic`.
  FilterMethod method = FilterMethod::exact;
  std::size_t particles = 0;
  std::optional<Collapse> filter_collapse{}, smoother_collapse{};
  /// The first row that has probability 0, given those before it.
  std::optional<std::size_t> contradiction{};
  /// The limit that was reached, in words; else empty. Running out of particles that fit is one.
  std::string limit{};
};

/// The probability of each node's value at each step. Throws `Error` for bad options.
[[nodiscard]] NoisyEstimate estimate_probabilities(const Network& network, const Readings& readings,
                                                   const FilterOptions& options = {});

struct ChooseOptions {
  /// The size of the largest panel.
  std::size_t count = 1;
  /// The sensors are read at the steps 0..`steps`, and the targets are called at the last.
  std::size_t steps = 10;
  /// None means all nodes.
  NodeSet targets{};
  /// Nodes that cannot take a sensor, and nodes that are read already, as the outputs are.
  NodeSet forbidden{}, measured{};
  /// The simulated runs behind each stated error. The default goes by what one run costs.
  std::optional<std::size_t> runs{};
  /// Its seed also makes the runs. Their switching is hidden.
  FilterOptions filter{};
};

struct RatedPanel {
  NodeSet sensors{};
  /// The mean number of targets that the filter calls wrongly, and half of its 95% interval. The
  /// runs behind them had no part in the choice.
  double error = 0, margin = 0;
  /// Every panel of this size was tried, and not only those that swaps lead to.
  bool exhaustive = false;
};

struct PanelChoice {
  /// The best that was found of each size, from 1 up. A limit leaves the larger ones out.
  std::vector<RatedPanel> panels{};
  /// The error with no sensor added, unless a limit came first.
  std::optional<RatedPanel> baseline{};
  FilterMethod method = FilterMethod::exact;
  std::size_t particles = 0;
  std::size_t runs = 0;
  /// The share of the runs behind the stated errors in which the particles collapsed.
  double collapsed = 0;
  std::string limit{};
};

/// Good panels of 1 to `count` sensors. They are estimates, and are not proved to be the best.
/// Throws `Error` for bad options.
[[nodiscard]] PanelChoice choose(const Network& network, const ChooseOptions& options);

}  // namespace pbnobs
