#pragma once

#include <optional>
#include <vector>

#include "verify/fates/cells.hpp"

namespace pbnobs::detail::audit {

/// Decides whether a subspace is a trap space, and whether it is a minimal one.
class Traps {
 public:
  Traps(const Rulebook& book, const Budget& budget)
      : book_(book), budget_(budget), images_(book, budget) {}

  [[nodiscard]] const Images& images() const { return images_; }

  /// A node that `space` fixes and a rule of the variant can change. None in a trap space.
  [[nodiscard]] std::optional<std::uint32_t> leak(std::size_t variant, const Subspace& space);
  /// A trap space strictly inside the trap space `space`, if there is one.
  [[nodiscard]] std::optional<Subspace> smaller(std::size_t variant, const Subspace& space);

  /// Whether a subspace that `cells` proposed is a fate. If not, `cells` learns why, and never
  /// proposes it again for this variant.
  [[nodiscard]] bool confirm(std::size_t variant, Subspace space, Cells& cells);

 private:
  /// Solutions of `Cells` can leak only by rules that are not exact. False if this one does not.
  [[nodiscard]] bool learn_escapes(std::size_t variant, const Subspace& space, Cells& cells);
  /// Among the values that the trap space `inner` adds to `outer`.
  [[nodiscard]] std::vector<StableMotif> motifs(std::size_t variant, const Subspace& outer,
                                                const Subspace& inner);

  const Rulebook& book_;
  const Budget& budget_;
  Images images_;
  /// Made on first use: steady states need none.
  std::optional<Cells> inside_;
};

}  // namespace pbnobs::detail::audit
