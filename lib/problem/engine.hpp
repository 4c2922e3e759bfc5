#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "problem/problem.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail {

/// Ends the computation when two of our own results contradict each other, in every build.
[[noreturn]] inline void internal_error(const std::string& what) {
  throw std::logic_error("a fault in pbnobs: " + what);
}

/// What a search has shown of the claim that some sensors suffice. The zero claims nothing, so a
/// result that was never filled in cannot pass for a proof.
enum class Decision { undecided, proved, refuted };

/// The decision on a claim that has these two parts.
[[nodiscard]] constexpr Decision both(Decision a, Decision b) {
  if (a == Decision::refuted || b == Decision::refuted) return Decision::refuted;
  return a == b ? a : Decision::undecided;
}

/// What an engine learnt about one sensor set.
struct Findings {
  Decision decision = Decision::undecided;
  /// If refuted: at least one that the sensors miss, each as small as the engine could cheaply make
  /// it.
  std::vector<Witness> obstructions{};
  /// Unless proved: nodes whose addition is proved to make the sensors suffice, if the engine knows
  /// any. They give the search its upper bounds.
  std::optional<NodeSet> completion{};
};

/// How hard to try, from 0 up; each level allows about twice the work of the one before. At a low
/// level an engine may leave a set undecided. Some level decides every set.
using Effort = unsigned;

/// All that the search knows of an engine. An engine is made for one `Problem`, and throws
/// `Interrupted` when its `Budget` runs out. Every `sensors` holds the problem's given nodes.
class ObstructionFinder {
 public:
  virtual ~ObstructionFinder() = default;

  /// One-node obstructions outside `sensors` that come cheaply; there may be others. Called at
  /// most once, and first. Every later `sensors` holds these sensors and the nodes found.
  [[nodiscard]] virtual std::vector<Witness> forced_nodes(const NodeSet& sensors) = 0;

  /// Allowed nodes whose addition is proved to suffice, if such a set comes with next to no work.
  [[nodiscard]] virtual std::optional<NodeSet> first_answer(const NodeSet& /*sensors*/) {
    return {};
  }

  [[nodiscard]] virtual Findings examine(const NodeSet& sensors, Effort effort) = 0;

  /// Says that most of these sets are about to be examined, which may go faster side by side.
  virtual void expect(const std::vector<NodeSet>& /*sensor_sets*/) {}

  /// The first `most` optimal sets, without the given nodes, if the engine has a way of its own to
  /// find them. The search still proves them.
  [[nodiscard]] virtual std::optional<std::vector<NodeSet>> optima(
      const NodeSet& /*allowed*/, const std::vector<Cost>& /*costs*/, std::size_t /*most*/) {
    return {};
  }

  /// The horizon of a sufficient set, where the problem has one.
  [[nodiscard]] virtual std::size_t horizon(const NodeSet& sensors) = 0;

  /// An upper bound on that horizon, if the proofs so far give one without a further search.
  [[nodiscard]] virtual std::optional<std::size_t> horizon_bound(const NodeSet& /*sensors*/) {
    return {};
  }
};

struct EngineKind {
  Engine id;
  const char* name;
  /// The engine takes a problem only if all its traits are among these.
  std::initializer_list<Trait> traits;
  /// Throws `Interrupted`, before allocating, if the network is too large.
  std::unique_ptr<ObstructionFinder> (*make)(const Problem&, const Budget&);
};

template <class Finder>
std::unique_ptr<ObstructionFinder> make_engine(const Problem& problem, const Budget& budget) {
  return std::make_unique<Finder>(problem, budget);
}

}  // namespace pbnobs::detail
