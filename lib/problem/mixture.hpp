#pragma once

#include <cstddef>

#include <pbnobs/question.hpp>
#include <pbnobs/witness.hpp>

#include "support/budget.hpp"

namespace pbnobs::detail {

/// Hidden variants as one network, whose fates are those of all the variants together.
///
/// It has the model's nodes and then some of its own. Some of those are inputs that spell the
/// number of a variant, and a fate fixes them as it fixes any input. The others pass each variant's
/// rules on to the model's nodes. None is a target or may take a sensor, so the observer cannot see
/// them. That asks one solver about all pairs of variants at once, where a thousand variants have
/// half a million pairs.
class Mixture {
 public:
  Mixture(const Network& source, const Question& hidden, const Budget& budget);

  [[nodiscard]] const Network& network() const { return network_; }
  /// About `network`, with no variants.
  [[nodiscard]] const Question& question() const { return question_; }

  /// A set of the model's nodes as one of the mixture's, with none or all of its own nodes.
  [[nodiscard]] NodeSet widened(NodeSet nodes, bool with_own = false) const;
  [[nodiscard]] NodeSet narrowed(NodeSet nodes) const;
  /// The variant of a state of the mixture in which these nodes are true.
  [[nodiscard]] std::size_t variant_of(const NodeSet& on) const;
  /// Takes the mixture's own nodes out of a witness, and names its two variants instead.
  void narrow(Witness& witness) const;

 private:
  std::size_t nodes_, variants_;
  Network network_;
  Question question_;
};

}  // namespace pbnobs::detail
