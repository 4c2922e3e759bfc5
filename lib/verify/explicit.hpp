#pragma once

#include <optional>

#include <pbnobs/witness.hpp>

#include "algebra/tables.hpp"
#include "evidence/wiring.hpp"
#include "verify/claim.hpp"

namespace pbnobs::detail::audit {

/// The checks that go through all 2^n states.
class Explicit {
 public:
  explicit Explicit(const Wiring& wiring) : wiring_(wiring) {}

  /// The transitions that one look at every state takes; infinity if the tables would not fit.
  [[nodiscard]] double size() const;
  /// Makes the tables, unless they are there. Throws `Interrupted` if they do not fit.
  void prepare();

  /// Whether every pair that the witness's pair can reach is look-alike. After `prepare`.
  [[nodiscard]] bool stays_look_alike(const Witness& witness) const;
  /// For the finite-time guarantee. It gives up after about `work` transitions.
  [[nodiscard]] Finding check_finite_time(const Claim& claim, double work);
  /// For the other two guarantees.
  [[nodiscard]] Finding check_in_probability(const Claim& claim);

 private:
  const Wiring& wiring_;
  std::optional<StateTables> tables_;
};

}  // namespace pbnobs::detail::audit
