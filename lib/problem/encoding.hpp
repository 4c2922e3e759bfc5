#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include <pbnobs/question.hpp>
#include <pbnobs/witness.hpp>

#include "model/model.hpp"

namespace pbnobs::detail {

/// A question about a network with levels, as one about a Boolean network that has the same answer.
/// That network has a node for each bit of `ThresholdCopy`, and a sensor reads all of a node's
/// bits.
///
/// A step leads only to proper codes, such as 110. But a run may start anywhere, and 000 and 011
/// would be two states that merge at once, though both mean level 0. So further outputs show the
/// *stray* ones of a code, which follow its first zero. Two states that look alike then have the
/// same stray ones, and differ on a node's bits just if they differ on its level. They run exactly
/// as the proper codes of their levels do, so they add no obstruction and lengthen no horizon.
///
/// A question of one reading needs no such outputs. The proper codes of a range are the subspace
/// 1..1*..*0..0, and every minimal trap space has that form, since it is the hull of its own image.
class Encoding {
 public:
  /// One choice of rule holds for all the bits of a node, but a Boolean node chooses on its own.
  enum class Choices {
    /// Each bit has all the rules, and `all_switchings` gives the bits of a node the same one.
    tied,
    /// The bits have one rule, which reads *selectors*: further nodes that take a random value at
    /// each step, and spell the number of the rule that fires next. The observer reads them if the
    /// switching is known. This is for an engine that never lists the switching values.
    selected,
  };

  /// `source` has levels, and the question is a valid one. One reading does not depend on which
  /// rules fire together, so it always gets tied choices.
  Encoding(const Network& source, const Question& question, Choices choices);

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const Question& question() const { return question_; }

  /// The bits of these nodes.
  [[nodiscard]] NodeSet bits_of(const NodeSet& nodes) const;
  /// The nodes that have one of these bits. Selectors belong to no node.
  [[nodiscard]] NodeSet nodes_of(const NodeSet& bits) const;
  /// For each `Witness::background` that was met: the same spelled out, and decoded.
  using Backgrounds =
      std::map<std::shared_ptr<const Witness>, std::pair<Witness, std::shared_ptr<const Witness>>>;
  /// The same obstruction in the network with levels.
  [[nodiscard]] Witness decoded(Witness witness, Backgrounds& backgrounds) const;

 private:
  class Decoder;

  [[nodiscard]] FixedValues bit_values(const FixedLevels& levels) const;
  void count_selectors();
  /// The nodes of `rules` that keep their very bits, proper or not.
  [[nodiscard]] NodeSet raw_inputs(const Network& rules) const;
  [[nodiscard]] Network encoded(const Network& rules) const;

  Network source_;
  /// With each variant's model on the nodes of `source_`.
  Question asked_;
  bool one_reading_;
  /// Node i has the bits from entry i up to entry i + 1, and likewise the selectors.
  std::vector<std::uint32_t> first_, first_selector_;
  Network network_;
  Question question_;
};

/// The numbers of those of `rules` that can fire. Selectors count through these, and a count past
/// the end means the last.
[[nodiscard]] std::vector<std::uint32_t> live_numbers(std::span<const Rule> rules);

}  // namespace pbnobs::detail
