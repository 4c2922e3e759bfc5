#pragma once

#include "evidence/claim.hpp"
#include "evidence/explicit.hpp"
#include "evidence/wiring.hpp"

namespace pbnobs::detail::audit {

/// Decides claims about one network, each by the method that suits it.
class Sufficiency {
 public:
  Sufficiency(const Wiring& wiring, Explicit& states) : wiring_(wiring), states_(states) {}

  /// Never `undecided`.
  [[nodiscard]] Finding check(const Claim& claim);

 private:
  [[nodiscard]] Finding check_locally(const Claim& claim) const;
  [[nodiscard]] Finding take_turns(const Claim& claim);

  const Wiring& wiring_;
  Explicit& states_;
  /// The turn that decided the last claim. The next is likely to be like it.
  int turn_ = 0;
};

}  // namespace pbnobs::detail::audit
