#pragma once

#include <span>
#include <string>
#include <string_view>

#include "support/words.hpp"

namespace pbnobs::detail {

/// `text` with its ASCII letters in lower case.
[[nodiscard]] std::string lower_case(std::string_view text);

/// "A" for "A:2", as multi-valued models write a level; else empty.
[[nodiscard]] inline std::string_view without_level(std::string_view name) {
  const bool level = name.size() > 2 && name[name.size() - 2] == ':' && is_digit(name.back());
  return name.substr(0, level ? name.size() - 2 : 0);
}

// The ends of messages that several readers share.
inline constexpr const char* no_levels =
    "multi-valued nodes are not supported; 'bioLQM MODEL -m booleanize OUT.bnet' gives a Boolean "
    "version";
inline constexpr const char* arithmetic_advice =
    "; '+' may mean or ('|') or exclusive or ('^'), so write one of those, and '&' for and";

/// The end of a message about an unknown name: "; the nearest names are 'a', 'b'".
[[nodiscard]] std::string suggest_names(std::string_view name, std::span<const std::string> known);

}  // namespace pbnobs::detail
