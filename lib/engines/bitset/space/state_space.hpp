#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <pbnobs/witness.hpp>

#include "engines/bitset/space/table.hpp"
#include "problem/problem.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail {

/// A set of nodes, or a state: bit i is node i.
using Mask = std::uint32_t;

/// A state in its low bits and, where they fit, its outputs above. One lookup in a table then
/// gives both the next state and its readings.
using Point = std::uint32_t;

/// One way to take a step: a switching value, with values for the known inputs.
struct Letter {
  Switching switching{};
  Mask inputs_on = 0;
  /// The next point, by state.
  WordTable next{};
  /// The inverse of that, if the space is reversible.
  WordTable previous{};
  bool injective = false;
};

enum class Direction { forward, backward };

/// The letters that the two copies take in one step; the same one unless switching is hidden.
struct Move {
  std::uint32_t first = 0;
  std::uint32_t second = 0;
};

/// An obstruction in the engine's own terms.
struct PairRun {
  Witness::Kind kind = Witness::Kind::merge;
  Mask first = 0;
  Mask second = 0;
  std::vector<Move> moves{};
  /// Where the copies ever differ.
  Mask nodes = 0;
  std::size_t laps = 1;
  /// The moves of a stem, if it has a start; else those of a tail.
  std::vector<Move> link{};
  std::optional<std::pair<Mask, Mask>> stem_start{};
};

/// Every transition of a network, as tables.
class StateSpace {
 public:
  static constexpr std::size_t most_nodes = 30;

  /// The memory that the tables and a search on them take; infinite above `most_nodes`.
  [[nodiscard]] static double bytes_needed(const Problem& problem);

  /// Throws `Interrupted`, before allocating, if the network is too large.
  StateSpace(const Problem& problem, const Budget& budget);

  [[nodiscard]] std::size_t size() const { return std::size_t{all_nodes_} + 1; }
  [[nodiscard]] Mask all_nodes() const { return all_nodes_; }
  [[nodiscard]] const std::vector<Letter>& letters() const { return letters_; }
  [[nodiscard]] const std::vector<Move>& moves() const { return moves_; }
  [[nodiscard]] bool hidden() const { return moves_.size() > letters_.size(); }

  [[nodiscard]] Point point(Mask state) const { return packed_ ? outputs_[state] : state; }
  [[nodiscard]] Point next(std::uint32_t letter, Point point) const {
    return letters_[letter].next[point & all_nodes_];
  }
  [[nodiscard]] const Point* table(std::uint32_t letter, Direction direction) const {
    return (direction == Direction::forward ? letters_[letter].next : letters_[letter].previous)
        .data();
  }
  /// Whether paths can be followed backward.
  [[nodiscard]] bool reversible() const { return letters_[0].previous.data() != nullptr; }
  /// The bits of a point that hold outputs.
  [[nodiscard]] Point output_bits() const { return output_bits_; }
  /// Null, unless the outputs do not fit in a point: then a number for each state's outputs.
  [[nodiscard]] const std::uint32_t* wide_outputs() const {
    return packed_ ? nullptr : outputs_.data();
  }

  [[nodiscard]] Witness witness(const PairRun& run) const;

  Statistics& statistics;

 private:
  void add_letters(const Model& model, Mask inputs, const Budget& budget);
  void add_inverses(const Budget& budget);

  Mask all_nodes_ = 0;
  Point output_bits_ = 0;
  bool packed_ = false;
  WordTable outputs_;
  std::vector<Letter> letters_;
  std::vector<Move> moves_;
};

/// What the observer sees of a point, given the sensors.
class Visible {
 public:
  Visible(const StateSpace& space, Mask sensors)
      : bits_(sensors | space.output_bits()), wide_(space.wide_outputs()) {}

  [[nodiscard]] Point bits() const { return bits_; }
  [[nodiscard]] const std::uint32_t* wide() const { return wide_; }
  /// Equal for two points exactly if they look alike.
  [[nodiscard]] std::uint64_t key(Point a) const {
    return (wide_ == nullptr ? 0 : std::uint64_t{wide_[a]} << 32U) | (a & bits_);
  }
  [[nodiscard]] bool alike(Point a, Point b) const {
    return ((a ^ b) & bits_) == 0 && (wide_ == nullptr || wide_[a] == wide_[b]);
  }

 private:
  Point bits_;
  const std::uint32_t* wide_;
};

}  // namespace pbnobs::detail
