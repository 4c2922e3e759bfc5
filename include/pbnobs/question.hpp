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
  markers,  ///< the state of a network at rest, from one reading; cyclic attractors are not covered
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
