#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>

#include "io/syntax/parser.hpp"
#include "io/text/blocks.hpp"

namespace pbnobs::detail {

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
  /// The nodes whose next values the targets stand for, if they do. Only reading shows that.
  std::unordered_map<std::string, std::string> nodes{};
};

[[nodiscard]] RuleSurvey survey_rules(const Blocks& blocks, std::size_t most_rules = max_rules);

}  // namespace pbnobs::detail
