#pragma once

// How a line begins in the formats with one rule a line: as a rule, or as the header.

#include <cstdint>
#include <optional>
#include <string_view>

#include "io/text/scanner.hpp"

namespace pbnobs::detail {

/// What stands between a target and its expression. A `mark` is ':', '←' or a prime and '=', which
/// a title may have too.
enum class RuleLink { cell, equals, star, mark };

struct RuleHead {
  Word target;
  RuleLink link;
  std::string_view rank;
};

/// Takes a rule's line up to its expression; nothing if the line does not start like a rule.
[[nodiscard]] std::optional<RuleHead> take_head(Scanner& in);

/// Whether the line is a header. `header_line` is that of the first one, or 0. Joined files repeat
/// their header, but a later "gene, factor" is a rule.
[[nodiscard]] bool at_header(Scanner in, std::uint32_t header_line);

}  // namespace pbnobs::detail
