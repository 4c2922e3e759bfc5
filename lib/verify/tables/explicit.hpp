#pragma once

#include <mutex>
#include <optional>

#include <pbnobs/witness.hpp>

#include "algebra/tables.hpp"
#include "verify/question/claim.hpp"
#include "verify/question/wiring.hpp"

namespace pbnobs::detail::audit {

/// The checks that go through all 2^n states.
class Explicit {
 public:
  explicit Explicit(const Wiring& wiring) : wiring_(wiring) {}

  /// The transitions that one look at every state takes; infinity if the tables would not fit.
  [[nodiscard]] double size() const;

  /// Whether every pair that the witness's pair can reach is look-alike. Threads may share this.
  [[nodiscard]] bool stays_look_alike(const Witness& witness);
  /// For the finite-time guarantee. It gives up after about `work` transitions.
  [[nodiscard]] Finding check_finite_time(const Claim& claim, double work);
  /// The same where the question is not plain.
  [[nodiscard]] Finding check_targets(const Claim& claim, double work);
  /// For the other two guarantees.
  [[nodiscard]] Finding check_in_probability(const Claim& claim);

 private:
  /// Made on first use. Throws `Interrupted` if they do not fit.
  const StateTables& tables();

  const Wiring& wiring_;
  mutable std::mutex mutex_;
  std::optional<StateTables> tables_;
};

}  // namespace pbnobs::detail::audit
