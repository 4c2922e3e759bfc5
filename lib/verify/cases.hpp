#pragma once

#include <memory>
#include <optional>
#include <vector>

#include <pbnobs/witness.hpp>

#include "evidence/refuted.hpp"
#include "support/budget.hpp"
#include "verify/question/cohort.hpp"

namespace pbnobs::detail::audit {

/// Splits a question into cases that are checked apart, in parallel, and each by the method that
/// suits it. Each known variant is a case, and all hidden variants together are one.
class Cases {
 public:
  /// Throws `Error` for a question that has no meaning.
  Cases(const Network& network, const Question& question, const Budget& budget);
  ~Cases();

  /// Throws `Refuted` for the first witness that is no obstruction for the question.
  void replay(const std::vector<Witness>& witnesses);
  /// Throws `Refuted` unless each set suffices, by its horizon if it has one, and not sooner. This
  /// uses the cases up, so that the solvers of a thousand variants are never held at once.
  void prove(const std::vector<NodeSet>& sets,
             const std::vector<std::optional<std::size_t>>& horizons) &&;

  const Cohort cohort;

 private:
  class Case;

  std::vector<std::unique_ptr<Case>> cases_;
};

}  // namespace pbnobs::detail::audit
