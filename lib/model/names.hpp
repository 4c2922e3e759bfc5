#pragma once

#include <span>
#include <string>
#include <string_view>

namespace pbnobs::detail {

/// `text` with its ASCII letters in lower case.
[[nodiscard]] std::string lower_case(std::string_view text);

/// The end of a message about an unknown name: "; the nearest names are 'a', 'b'".
[[nodiscard]] std::string suggest_names(std::string_view name, std::span<const std::string> known);

}  // namespace pbnobs::detail
