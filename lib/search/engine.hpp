#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include <pbnobs/solve.hpp>

namespace pbnobs::detail {

/// What an engine learnt about one sensor set.
struct Findings {
  /// Obstructions that the sensors miss, each as small as the engine could cheaply make it.
  std::vector<Witness> obstructions{};
  /// Nodes on which a missed obstruction may lie: adding them all gives a set that is proved
  /// sufficient. So the sensors suffice exactly when this is empty.
  std::vector<NodeId> suspects{};

  [[nodiscard]] bool sufficient() const { return suspects.empty(); }
};

/// How hard to try, from 0 up; each level allows about twice the work of the one before. At a low
/// level an engine may return suspects and no obstruction. Some level decides every set.
using Effort = unsigned;

/// All that the search knows of an engine. An engine is made for one network and one `Question`,
/// and throws `Interrupted` when its `Budget` runs out. Every `sensors` holds the measured nodes
/// and the known inputs.
class ObstructionFinder {
 public:
  virtual ~ObstructionFinder() = default;

  /// One-node obstructions outside `sensors` that come cheaply; there may be others. Called at
  /// most once, and first. Every later `sensors` holds these sensors and the nodes found.
  [[nodiscard]] virtual std::vector<Witness> forced_nodes(const NodeSet& sensors) = 0;

  [[nodiscard]] virtual Findings examine(const NodeSet& sensors, Effort effort) = 0;

  /// Says that most of these sets are about to be examined, which may go faster side by side.
  virtual void expect(const std::vector<NodeSet>& /*sensor_sets*/) {}

  /// The horizon of a sufficient set, if the guarantee has one.
  [[nodiscard]] virtual std::optional<std::size_t> horizon(const NodeSet& sensors) = 0;
};

}  // namespace pbnobs::detail
