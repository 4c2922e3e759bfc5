#pragma once

#include <pbnobs/question.hpp>

namespace pbnobs::detail::audit {

/// The verifier's own reading of a question.
struct Terms {
  /// Throws `Error` for a combination that has no meaning here.
  Terms(const Network& source, const Question& question);

  /// With the fixed values put in.
  Network network;
  FixedValues fixed;
  /// Which state must be determined: x(0), x(T), or one that is steady.
  enum class Moment { initial, current, at_rest } moment = Moment::initial;
  /// The nodes of it that must be.
  NodeSet targets;
  /// Whether each copy switches on its own.
  bool hidden = false;
  /// Whether every switching sequence must do, and by a fixed step. If not: whether almost every
  /// one must, and not only some.
  bool finite = true, almost_surely = false;
  /// The known inputs; and with them the fixed and the measured nodes.
  NodeSet inputs, given;

  [[nodiscard]] bool initial() const { return moment == Moment::initial; }
  [[nodiscard]] bool at_rest() const { return moment == Moment::at_rest; }
  /// Whether the question is only how long two distinct states can look alike.
  [[nodiscard]] bool plain() const { return targets.all() && !at_rest() && (initial() || !hidden); }
};

}  // namespace pbnobs::detail::audit
