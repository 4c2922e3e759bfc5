#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>

#include "io/syntax/parser.hpp"
#include "io/text/blocks.hpp"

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

/// What a first pass over a file of rules finds, since a line's meaning can depend on later ones.
struct RuleSurvey {
  std::uint32_t header_line = 0;
  /// Whether a rule has BooleanNet's form, "A* = B".
  bool starred = false;
  OddTargets odd_targets{};
  /// The lines that start like a rule.
  std::size_t heads = 0;
  /// The first such line past the limit. The survey stops at its block.
  std::optional<Position> excess{};
  /// If targets stand for next values, as `f1` may for `x1`: the node of each. The reader fills it.
  std::unordered_map<std::string, std::string> nodes{};
};

[[nodiscard]] RuleSurvey survey_rules(const Blocks& blocks, std::size_t most_rules = max_rules);

}  // namespace pbnobs::detail
