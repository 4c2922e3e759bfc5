#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "support/budget.hpp"

namespace pbnobs::detail {

/// What a question about markers leaves out. A network with no variants counts as variant 0.
struct IgnoredFates {
  /// The variants that have a cyclic fate, and those of them that have no steady state.
  std::vector<std::size_t> cyclic{}, restless{};
  /// Whether every other variant is proved to have no cyclic fate.
  bool decided = false;

  [[nodiscard]] std::optional<bool> any() const {
    return cyclic.empty() && !decided ? std::nullopt : std::optional(!cyclic.empty());
  }
};

/// This is only advice beside an answer, so it does a bounded amount of work, and none on a huge
/// network.
[[nodiscard]] IgnoredFates ignored_fates(const Network& network, const Question& question,
                                         const Budget& budget);

}  // namespace pbnobs::detail
