#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <pbnobs/noise.hpp>

#include "model/model.hpp"
#include "observer/disturbance.hpp"

// A noisy experiment is a hidden Markov chain. This file describes that chain in the terms that
// both filters work in: a state is a string of bits, and each rule is a circuit on those bits.

namespace pbnobs::detail {

/// The bits in which a state has one node's level, as a binary number. Codes above the node's top
/// level are never taken.
struct BitField {
  std::uint32_t node = 0;
  unsigned first = 0, width = 1;
  Level top = 1;
  /// It may flip, or it is an input that is drawn afresh at every step.
  bool flips = false, driven = false;
};

/// A random change of a level: it stays with the probability `keep`, and becomes each of the other
/// levels with the probability `move`. Flips, wrong readings and fresh draws are all of this form.
struct Odds {
  double keep = 1, move = 0;

  [[nodiscard]] static Odds of_change(double probability, Level top) {
    return {1 - probability, probability / top};
  }
  [[nodiscard]] static Odds uniform(Level top) { return {1.0 / (top + 1), 1.0 / (top + 1)}; }
  /// The lesser of those that are not 0.
  [[nodiscard]] double least() const {
    return move == 0 || (keep > 0 && keep < move) ? keep : move;
  }
  bool operator==(const Odds&) const = default;
};

/// The readings that a filter heeds: those of these places in `Readings::sensors`, and the outputs.
struct Series {
  const Readings* readings = nullptr;
  std::vector<std::size_t> columns{};
  bool outputs = true;
};

/// One row of a series, in the terms of a `Process`.
struct Observation {
  /// By field, and by output.
  std::vector<std::optional<Level>> levels;
  std::vector<std::optional<bool>> outputs;
  /// The logarithm of the probability of what the row says about fixed nodes.
  double log_fixed = 0;
};

/// What one row says about the rules that lead from it to the next.
struct RuleOdds {
  /// The probability of each subnetwork, given that.
  std::vector<double> subnetworks;
  /// By node. It is empty if no rule is given.
  std::vector<std::optional<std::uint32_t>> rules;
  /// The row says nothing.
  bool hidden = true;

  [[nodiscard]] std::optional<std::uint32_t> rule(std::size_t node) const {
    return rules.empty() ? std::nullopt : rules[node];
  }
};

class Process {
 public:
  /// Throws `Error` for bad options.
  Process(const Network& network, const FilterOptions& options);

  /// With the fixed levels in its rules.
  [[nodiscard]] const Model& model() const { return treated_.model(); }
  [[nodiscard]] const Disturbance& noise() const { return noise_; }
  /// One for each node that is not fixed, in the order of their bits.
  [[nodiscard]] const std::vector<BitField>& fields() const { return fields_; }
  [[nodiscard]] unsigned bits() const { return bits_; }
  /// The words of 64 bits that hold a state; at least one.
  [[nodiscard]] std::size_t words() const { return bits_ == 0 ? 1 : (bits_ + 63) / 64; }

  /// Variable i is bit i of the state.
  [[nodiscard]] const ExpressionGraph& graph() const { return graph_; }
  [[nodiscard]] const std::vector<Expr>& outputs() const { return outputs_; }
  /// The next bits of the fields under all of their rules, and where one rule's start in that list.
  [[nodiscard]] const std::vector<Expr>& next_bits() const { return next_bits_; }
  [[nodiscard]] std::size_t first_bit(const Rule& rule) const {
    return first_bit_[static_cast<std::size_t>(&rule - model().all_rules.data())];
  }
  /// The next state if each node takes its rule of this number. A node that lacks it, or gives it
  /// no probability, takes its first possible rule.
  [[nodiscard]] std::vector<Expr> next_state(std::uint32_t subnetwork, std::size_t rule) const;

  /// What happens to a field after the rules, or after a perturbation.
  [[nodiscard]] Odds afterwards(const BitField& field) const;
  [[nodiscard]] Odds reading(Level top) const { return Odds::of_change(noise_.misreading, top); }

  void observe(const Series& series, std::size_t row, Observation& seen) const;
  /// False if the row's switching has probability 0.
  bool switching(const Readings& readings, std::size_t row, RuleOdds& odds) const;

  /// As `ProbabilityTable::first`.
  [[nodiscard]] const std::vector<std::size_t>& first_levels() const { return first_levels_; }
  /// Starts a row of probabilities: 1 for each fixed level, and 0 for all else.
  void clear(std::span<double> probabilities) const;

 private:
  void lay_out(const NodeSet& driven, const NodeSet& inputs);
  void compile();

  FixedLevels fixed_;
  Network treated_;
  Disturbance noise_;
  std::vector<BitField> fields_;
  std::vector<std::optional<std::uint32_t>> field_of_;
  unsigned bits_ = 0;
  ExpressionGraph graph_;
  std::vector<Expr> outputs_, next_bits_;
  std::vector<std::size_t> first_bit_, first_levels_;
};

}  // namespace pbnobs::detail
