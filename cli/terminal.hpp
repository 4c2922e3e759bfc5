#pragma once

#include <string>
#include <string_view>

namespace cli {

/// `text` with its control characters escaped, so that a name cannot steer the terminal.
[[nodiscard]] std::string printable(std::string_view text);

/// Prints "pbnobs: <level>: <text>" on standard error.
void report(std::string_view level, std::string_view text);

}  // namespace cli
