#pragma once

#include <string_view>

#include <pbnobs/question.hpp>

namespace cli {

/// Prints "pbnobs: <level>: <text>" on standard error.
void report(std::string_view level, std::string_view text);

/// Prints the library's warnings about this question.
void warn_about(const pbnobs::Network& network, const pbnobs::Question& question);

}  // namespace cli
