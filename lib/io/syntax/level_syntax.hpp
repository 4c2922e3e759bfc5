#pragma once

// What our own format says about levels:
//
//   [levels A 0..2, B 0..3]
//   B, 3 if A >= 2 & C else A if D else 0

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "io/syntax/parser.hpp"

namespace pbnobs::detail {

/// A level as a file writes it, in digits alone. One that does not fit is the largest number.
[[nodiscard]] std::optional<std::uint64_t> level_in(std::string_view text);

/// Gives a node levels. Throws `Error` if the draft has met it as a Boolean node, since a rule that
/// was read before would now mean something else.
void declare_new_levels(Draft& draft, std::string_view name, std::uint64_t top, Position at = {});

/// Reads "A 0..2, B 0..3" into the draft, and gives the names that are new to it.
std::vector<Word> read_level_declarations(Scanner& in, Draft& draft);

/// For the name of a node that was just taken: the comparison that it begins, or else the condition
/// that the node is at least 1.
[[nodiscard]] Expr read_comparison(Scanner& in, const Word& name, Draft& draft);

/// One part of a rule: where `condition` holds, it gives a constant level or that of a node.
struct LevelCase {
  Expr condition = Expr::constant(true);
  Level level = 0;
  /// If there are any, they take the place of `level`.
  std::vector<Expr> thresholds{};
};

/// The conditions, as `Rule` has them, of the rule in which the last case that holds decides. Where
/// none holds, it gives 0.
[[nodiscard]] std::vector<Expr> last_case_wins(Draft& draft, std::span<const LevelCase> cases,
                                               Level top, Position at);

/// Reads a rule of a model that declares levels, and gives its conditions.
[[nodiscard]] std::vector<Expr> read_level_rule(Scanner& in, std::string_view target,
                                                ExpressionParser& parser, Draft& draft);

}  // namespace pbnobs::detail
