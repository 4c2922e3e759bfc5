#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <pbnobs/network.hpp>
#include <pbnobs/question.hpp>
#include <pbnobs/witness.hpp>

namespace pbnobs {

/// Every engine gives the same answer; they differ in speed and reach.
enum class Engine {
  automatic,  ///< `sat`, in a race with `bitset` where the network is small enough
  bitset,     ///< explicit states: up to about 26 nodes, best on invertible or XOR-rich networks
  sat,        ///< sparse networks of any size
  enumerate,  ///< the paper's procedure as written: a handful of nodes
};

enum class Status {
  optimal,     ///< the sets suffice, and nothing cheaper does
  limit,       ///< the search was stopped; the set suffices and the lower bound holds
  infeasible,  ///< no allowed set suffices
};

/// The proved bounds on the optimal cost, so far.
struct Progress {
  Cost lower_bound = 0;
  std::optional<Cost> upper_bound{};
  std::size_t obstructions = 0;
  /// Once the bounds meet: one optimal set. The result may list another, as it gives the first.
  std::optional<NodeSet> optimal_set{};
  /// `classify` sets these alone: the number of cells, and how many of them have their call.
  std::size_t cells = 0, cells_done = 0;
  /// `estimate_probabilities` sets these alone: the rows, and how far each of its passes has come.
  std::size_t rows = 0, rows_filtered = 0, rows_smoothed = 0;
  /// `choose` sets these alone: the panels that are wanted, and how many of them are found.
  std::size_t panels = 0, panels_done = 0;
};

/// What one technique did. Its time is summed over the threads, and includes the techniques that
/// it calls. The names may change between versions.
struct Statistic {
  std::string technique{};
  std::size_t calls = 0;
  std::size_t obstructions = 0;
  double seconds = 0;
};

struct SolveOptions {
  /// List every optimal set, up to `max_sets`, instead of the first.
  bool all = false;
  std::size_t max_sets = 10'000;
  Engine engine = Engine::automatic;
  Question question{};
  /// Nodes that cannot take a sensor.
  NodeSet forbidden{};
  Costs costs{};
  Limits limits{};
  /// Called after each round of the search, never from two threads at once.
  std::function<void(const Progress&)> progress{};
  /// Lets obstructions share a `Witness::background`. Markers and fates may need an obstruction for
  /// every other node, and without this, each of those lists a whole state of the network.
  bool share_states = false;
  /// Return any optimal set as soon as that is proved. It need not be the first in order, `forced`
  /// may lack nodes, and `horizon_bounds` stands in for the horizon. It does not go with `all`.
  bool quick = false;
};

struct Solution {
  Status status = Status::limit;
  /// The cost of each listed set, in the units of `SolveOptions::costs`; 0 if none is listed.
  Cost cost = 0;
  Cost lower_bound = 0;
  /// In lexicographic order of their nodes, whatever the engine and the thread count. Empty if
  /// no allowed set suffices, or none was proved to before a limit.
  std::vector<NodeSet> sensor_sets{};
  /// One for each set: the least T at which y(0..T) is enough. Missing under the asymptotic
  /// guarantee, which has none, with `quick`, and where a limit came first.
  std::vector<std::optional<std::size_t>> horizons{};
  /// Every optimal set is listed. Without `all`, this is known only if every sensor is forced.
  bool complete = false;
  /// The nodes that belong to every sufficient allowed set, whatever its cost.
  NodeSet forced{};
  /// What `lower_bound` rests on. If infeasible: one obstruction with too few allowed nodes.
  std::vector<Witness> obstructions{};
  /// The engine that finished the work; never `automatic`.
  Engine engine = Engine::sat;
  /// The limit that was reached, in words; else empty. It can come with `Status::optimal`, if it
  /// struck after the proof, while horizons were being worked out.
  std::string limit{};
  std::vector<Statistic> stats{};
  /// One for each set: a T that is surely enough. That is its horizon if known, and else what the
  /// proof of sufficiency gives, which may be far more. Missing if that gives none.
  std::vector<std::optional<std::size_t>> horizon_bounds{};
};

/// The cheapest sensor sets that answer `options.question`.
/// Throws `Error` for bad options, and for a question that the engine is not built for.
[[nodiscard]] Solution minimum_sensors(const Network& network, const SolveOptions& options = {});

struct CheckOptions {
  Engine engine = Engine::automatic;
  Question question{};
  Limits limits{};
};

struct Verdict {
  /// Proved sufficient. If this is false there is a `witness`, or else a `limit`.
  bool sufficient = false;
  std::optional<std::size_t> horizon{};
  std::optional<Witness> witness{};
  Engine engine = Engine::sat;
  std::string limit{};
  std::vector<Statistic> stats{};
  /// As in `Solution::horizon_bounds`.
  std::optional<std::size_t> horizon_bound{};
};

/// Whether `sensors`, with the outputs and the measured nodes, answer `options.question`.
[[nodiscard]] Verdict check_sensors(const Network& network, const NodeSet& sensors,
                                    const CheckOptions& options = {});

/// What a panel shows of the steady states, or of the fates.
struct MarkerTable {
  /// For markers: the number of steady states in all variants, where 2 stands for two or more.
  std::size_t steady_states = 0;
  /// One state for each reading that a steady state or a fate gives, in the order of the readings.
  /// If the sensors suffice, the reading determines the row's targets.
  std::vector<State> rows{};
  /// False if there are more readings than were asked for. There are then no rows.
  bool complete = false;
  /// For each row, the targets on which the steady states or fates with its reading disagree. A
  /// row that has any is ambiguous, and shows just one of those.
  std::vector<NodeSet> ambiguous{};
  /// For fates, where each row is a state of a fate: the nodes that this fate leaves free.
  std::vector<NodeSet> free{};
  /// With variants, that of each row's state. Known variants each have rows of their own.
  std::vector<std::size_t> variants{};
  /// For fates of a network that has levels: the range of each `free` node, row by row.
  std::vector<std::map<NodeId, LevelRange>> ranges{};
};

/// The readings are the outputs, `sensors`, and the measured nodes and known inputs of `question`,
/// whose goal must be markers or fates. `most_rows` is for all variants together. Throws `TooLarge`
/// at a limit.
[[nodiscard]] MarkerTable marker_table(const Network& network, const NodeSet& sensors,
                                       const Question& question, std::size_t most_rows = 32,
                                       const Limits& limits = {});

/// For t = 0..`steps`, the probability that y(0..t) has told the worst pair of initial states
/// apart (for reconstructibility: told apart or merged). Needs known switching, and no known
/// inputs or targets. It stores every look-alike pair, and throws `TooLarge` if a limit forbids
/// that.
[[nodiscard]] std::vector<double> detection_probabilities(const Network& network,
                                                          const NodeSet& sensors, std::size_t steps,
                                                          const Question& question = {},
                                                          const Limits& limits = {});

}  // namespace pbnobs
