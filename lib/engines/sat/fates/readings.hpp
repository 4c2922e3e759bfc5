#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engines/sat/fates/fate_solver.hpp"

// Single cells: which readings they can give, and what a reading says of their fate.

namespace pbnobs::detail {

/// A value for each of some signals, where it is known.
using Reading = std::vector<std::optional<bool>>;

/// What the fates that fit a reading have in common.
struct Meaning {
  /// One of those fates.
  Fate fate;
  /// The targets to which another of them gives another value.
  NodeSet open;
};

/// Answers "which values can each target have in the fates that fit this reading?". A fate fits if
/// one of its states gives the reading. It finds one such fate, and then asks for others only as
/// long as each disagrees on a further target, so it never lists them.
class Interpreter {
 public:
  /// Up to `wrong` values of a reading may be wrong. Those of outputs, measured nodes and known
  /// inputs never are, just as they never fail in a question with spare sensors.
  Interpreter(const Problem& problem, const Region& signals, std::size_t wrong,
              const Budget& budget);

  /// Nothing if no fate fits.
  [[nodiscard]] std::optional<Meaning> meaning(std::span<const std::optional<bool>> reading);

 private:
  const Problem& problem_;
  const Dynamics dynamics_;
  const Fragment whole_;
  FateSolver cell_;
  /// For each signal, the literal that says "it was read as 1".
  std::vector<int> read_as_on_;
};

struct ReadingList {
  /// For markers: the number of steady states, where 2 stands for two or more.
  std::size_t steady_states = 0;
  /// False if there are too many readings. None is listed then.
  bool complete = false;
  /// In order, each with a fate that gives it.
  std::vector<std::pair<Reading, Fate>> readings{};
};

/// Whether the inputs among `signals` have more than `most` settings.
[[nodiscard]] bool inputs_vary_too_much(const Problem& problem, const Region& signals,
                                        std::size_t most);

/// The readings that the fates give on `signals`, which ascend. Steady states are counted by their
/// first `nodes` nodes, which leaves out those that a `Mixture` adds.
[[nodiscard]] ReadingList list_readings(const Problem& problem, const Region& signals,
                                        std::size_t nodes, std::size_t most, const Budget& budget);

/// Each is missing where it was not decided.
struct FateKinds {
  std::optional<bool> cyclic{}, steady{};
};

/// Whether there is a fate with a free node, and whether there is one without. The problem's goal
/// is fates, and `conflicts` is as in `FateSolver::solve`.
[[nodiscard]] FateKinds fate_kinds(const Problem& problem, int conflicts, const Budget& budget);

}  // namespace pbnobs::detail
