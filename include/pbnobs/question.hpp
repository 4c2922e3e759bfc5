#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include <pbnobs/network.hpp>

namespace pbnobs {

/// What the readings y(0..T) must determine.
enum class Goal {
  observability,       ///< the initial state x(0)
  reconstructibility,  ///< the current state x(T)
  markers,             ///< the state of a network at rest, from one reading
  fates,               ///< a cell's fate, steady or cyclic, from one reading; see docs/fates.md
};

/// What the observer knows of `Network::inputs`.
enum class Inputs {
  held,   ///< each keeps one unknown value, and is a node like any other
  known,  ///< each is set freely at every step, and the observer sees it at no cost
};

/// How surely two states must be told apart.
enum class Guarantee {
  finite_time,  ///< by some step T, whichever rules fire
  asymptotic,   ///< with a probability that tends to 1
  possible,     ///< with a probability above 0
};

/// Whether the observer learns which rules fired.
enum class SwitchingView { known, hidden };

/// A mutant, a patient, or one model of an ensemble. `variants_of` makes a list of them.
struct Variant {
  /// What tables and messages call it.
  std::string name{};
  /// Its own rules, if they are not those of the network that is asked about. It must have the same
  /// nodes and outputs, which are matched by name.
  std::optional<Network> model{};
  /// The nodes that it fixes, numbered as in the network that is asked about.
  FixedValues condition{};
  FixedLevels condition_levels{};
};

/// Whether the observer knows which variant a cell comes from.
enum class VariantView {
  known,   ///< the sensors must suffice in each variant on its own
  hidden,  ///< fates of different variants must be told apart too; markers and fates only
};

/// What it means for a sensor set to suffice. The defaults are the paper's question.
struct Question {
  Goal goal = Goal::observability;
  Inputs inputs = Inputs::held;
  Guarantee guarantee = Guarantee::finite_time;
  SwitchingView switching = SwitchingView::known;
  /// Nodes that are read already. They cost nothing and are not listed in answers.
  NodeSet measured{};
  /// The nodes that must be determined; none means all. They may take sensors unless forbidden.
  NodeSet targets{};
  /// The observer knows these, and they take no sensor.
  FixedValues fixed{};
  /// The sensors must serve all of these. None means the network as it is.
  std::vector<Variant> variants{};
  VariantView variant = VariantView::known;
  /// The sensors must still suffice when any this many of them fail. Outputs and measured nodes do
  /// not fail. Markers and fates only.
  std::size_t spare = 0;
  /// As `fixed`, at any level.
  FixedLevels fixed_levels{};
};

/// Costs are whole numbers, so that ties are exact.
using Cost = std::int64_t;

/// The cost of node i is `units[i]` / 10^`decimals`. With no units, every node costs 1.
struct Costs {
  std::vector<Cost> units{};
  int decimals = 0;

  /// An amount in these units as an exact decimal, such as "2.5".
  [[nodiscard]] std::string format(Cost amount) const;
};

/// When to give up. Reaching a limit is a status in the result, not an exception.
struct Limits {
  std::optional<std::chrono::duration<double>> time{};
  /// Bytes of resident memory of the whole process. The default is most of the machine's.
  std::optional<std::size_t> memory{};
  /// 0 means one for each core.
  unsigned threads = 0;
  std::stop_token stop{};
};

}  // namespace pbnobs
