#pragma once

#include <pbnobs/question.hpp>

namespace pbnobs::detail::audit {

/// The verifier's own reading of a question, as the facts that its checks rely on.
struct Terms {
  /// The question must list no variants. Throws `Error` for a combination that has no meaning here.
  Terms(const Network& source, const Question& question);

  /// The network with the `fixed` values put into its rules.
  Network network;
  FixedLevels fixed;
  /// The state to determine: x(0) or x(T) of a time series, or that of a single reading.
  enum class Moment { initial, current, snapshot } moment = Moment::initial;
  /// Only steady states count: those that no rule of positive probability changes.
  bool steady = false;
  /// What must be told apart are minimal trap spaces, and not states.
  bool fates = false;
  /// The answer is the same in whatever order the nodes update, so a model may be asynchronous.
  bool any_update_order = false;
  /// The nodes whose values must be determined.
  NodeSet targets;
  /// These are among the targets, and take no sensor.
  NodeSet phenotypes;
  /// This many sensors may fail.
  std::size_t spare = 0;
  /// The observer does not see the switching, so each of two runs may switch in its own way.
  bool hidden = false;
  /// Every switching sequence must tell two states apart, by a fixed step.
  bool finite = true;
  /// If not `finite`: they must be told apart with probability 1, and not just above 0.
  bool almost_surely = false;
  /// The inputs that are set freely at each step, in sight of the observer.
  NodeSet inputs;
  /// The nodes that are known without a sensor: the `inputs`, and the fixed and measured nodes.
  NodeSet given;

  [[nodiscard]] bool initial() const { return moment == Moment::initial; }
  [[nodiscard]] bool one_reading() const { return moment == Moment::snapshot; }
  /// Whether the question is only how long two distinct states can look alike.
  [[nodiscard]] bool plain() const {
    return targets.all() && !one_reading() && (initial() || !hidden);
  }
};

}  // namespace pbnobs::detail::audit
