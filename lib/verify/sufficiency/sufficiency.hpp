#pragma once

#include "verify/question/claim.hpp"
#include "verify/question/wiring.hpp"
#include "verify/tables/explicit.hpp"

namespace pbnobs::detail::audit {

/// Whether the readings y(0..`steps`) answer the question, under known switching. It asks about one
/// node at a time, and unrolls only what that proof needs, so the size of the network hardly
/// matters.
[[nodiscard]] bool suffices_locally(const Wiring& wiring, const NodeSet& read, std::size_t steps);

/// For the guarantee asymptotic, at any size. It gives up in about the time that the tables take
/// for `work` transitions, which may be infinity.
[[nodiscard]] Finding check_by_experiments(const Wiring& wiring, const NodeSet& read, double work);

/// `read`, and nodes that it determines in the long run. For reconstructibility and markers, that
/// set suffices exactly if `read` does, but perhaps sooner.
[[nodiscard]] NodeSet with_settled_nodes(const Wiring& wiring, NodeSet read);

/// Decides claims about one network, each by the method that suits it.
class Sufficiency {
 public:
  Sufficiency(const Wiring& wiring, Explicit& states) : wiring_(wiring), states_(states) {}

  /// Never `undecided`.
  [[nodiscard]] Finding check(Claim claim);

 private:
  [[nodiscard]] Finding almost_surely(const NodeSet& read);
  [[nodiscard]] Finding check_locally(const Claim& claim) const;
  [[nodiscard]] Finding take_turns(const Claim& claim);

  const Wiring& wiring_;
  Explicit& states_;
  /// The turn that decided the last claim. The next is likely to be like it.
  int turn_ = 0;
};

}  // namespace pbnobs::detail::audit
