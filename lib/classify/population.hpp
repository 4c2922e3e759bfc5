#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engines/sat/fates/readings.hpp"
#include "problem/mixture.hpp"
#include "problem/thresholds.hpp"

namespace pbnobs::detail {

/// The cells that an observer has to tell apart: those of one known variant, of all the hidden
/// variants together, or of the network as it is. Each is a Boolean problem with no variants.
class Population {
 public:
  /// How many the question has.
  [[nodiscard]] static std::size_t count(const Question& question);

  Population(const Network& network, const Question& question, std::size_t number,
             const Budget& budget);

  [[nodiscard]] const Problem& problem() const { return problem_.value(); }
  /// How many nodes of `problem` stand for the model's own.
  [[nodiscard]] std::size_t bits() const { return first_.back(); }
  /// Appends the signals that a sensor on one of the model's nodes reads.
  void add_signals(Region& signals, NodeId node) const;
  /// The signal of one of the model's outputs.
  [[nodiscard]] Signal output(std::size_t number) const;
  /// A node's level in a fate's state, and its range in the fate.
  [[nodiscard]] Level level(const Fate& fate, NodeId node) const {
    return level_in(first_, index(node), fate.on);
  }
  [[nodiscard]] LevelRange range(const Fate& fate, NodeId node) const {
    return range_in(first_, index(node), fate.on, fate.free);
  }
  /// The model's nodes that have a signal in this set.
  [[nodiscard]] NodeSet nodes_of(const NodeSet& signals) const;
  /// The variant that a fate of `problem` belongs to.
  [[nodiscard]] std::size_t variant_of(const Fate& fate) const;

  /// Calls `take` with the place and the meaning of each reading, from several threads.
  void interpret(const Region& signals, const std::vector<Reading>& readings, std::size_t wrong,
                 const std::function<void(std::size_t, std::optional<Meaning>)>& take) const;

 private:
  const Budget& budget_;
  std::size_t number_;
  std::vector<std::uint32_t> first_;
  std::optional<Mixture> mixture_;
  std::optional<Problem> problem_;
};

/// Throws an `Error` for a question that is bad, or whose goal takes more than one reading.
void require_one_reading(const Network& network, const Question& question, const char* what);

}  // namespace pbnobs::detail
