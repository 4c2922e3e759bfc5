#pragma once

#include <cstddef>
#include <optional>

#include <pbnobs/network.hpp>

namespace pbnobs::detail::audit {

/// "These readings answer the question, and `horizon` is the least step by which they do."
struct Claim {
  /// The sensors, the measured nodes and the known inputs.
  NodeSet read;
  /// Without a horizon, the claim is only that they do so by some step.
  std::optional<std::size_t> horizon;
};

enum class Finding {
  undecided,  ///< nothing is shown, as when a method was not allowed enough work
  holds,
  sooner,        ///< the readings suffice before the horizon
  insufficient,  ///< they do not suffice by the horizon, or never
};

/// The finding, given the true horizon.
[[nodiscard]] inline Finding compare(const Claim& claim, std::size_t horizon) {
  if (claim.horizon.value_or(horizon) == horizon) return Finding::holds;
  return horizon < *claim.horizon ? Finding::sooner : Finding::insufficient;
}

}  // namespace pbnobs::detail::audit
