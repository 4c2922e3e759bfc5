#pragma once

#include <pbnobs/observer.hpp>

#include "model/model.hpp"
#include "support/random.hpp"

namespace pbnobs::detail {

/// A `Noise` that is checked, and has the defaults of one model filled in.
struct Disturbance {
  double misreading = 0;
  /// The probability that each node of `flipping` flips in a step. That set is empty if this is 0.
  double rate = 0;
  NodeSet flipping{};
  /// A flip stops the rules for that step. Otherwise the flips come after them.
  bool perturbs = false;
  /// The rate is that of the model's file.
  bool from_file = false;
};

/// Fixed nodes and driven inputs never flip. Throws `Error` for a probability outside 0..1, and for
/// both flips and perturbation.
[[nodiscard]] Disturbance disturbance_of(const Model& model, const Noise& noise,
                                         const FixedLevels& fixed, const NodeSet& driven);

/// One of the levels 0..`top` that is not `level`, each as likely as any other.
[[nodiscard]] inline Level other_level(Random& random, Level level, Level top) {
  const auto other = static_cast<Level>(random.below(top));
  return other < level ? other : other + 1;
}

}  // namespace pbnobs::detail
