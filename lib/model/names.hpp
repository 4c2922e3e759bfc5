#pragma once

#include <span>
#include <string>
#include <string_view>

#include "support/words.hpp"

namespace pbnobs::detail {

struct Model;

/// `text` with its ASCII letters in lower case.
[[nodiscard]] std::string lower_case(std::string_view text);

/// "A" for "A:2", as multi-valued models write a level; else empty.
[[nodiscard]] inline std::string_view without_level(std::string_view name) {
  const bool level = name.size() > 2 && name[name.size() - 2] == ':' && is_digit(name.back());
  return name.substr(0, level ? name.size() - 2 : 0);
}

/// "'A' has the levels 0 to 2", for messages.
[[nodiscard]] std::string has_levels_up_to(std::string_view name, unsigned top);

/// "A" if the names have "A_b1" and "A_b2", as bioLQM's Boolean version of a node with levels does;
/// else empty.
[[nodiscard]] std::string_view booleanized_name(const Model& model);

// The ends of messages that several readers share.
inline constexpr const char* levels_advice =
    "a multi-valued model has a line such as '[levels A 0..2, B 0..2]', and below it rules such as "
    "'A, 2 if B >= 2 else 0'";
inline constexpr const char* arithmetic_advice =
    "; '+' may mean or ('|') or exclusive or ('^'), so write one of those, and '&' for and";

/// The end of a message about an unknown name: "; the nearest names are 'a', 'b'".
[[nodiscard]] std::string suggest_names(std::string_view name, std::span<const std::string> known);

}  // namespace pbnobs::detail
