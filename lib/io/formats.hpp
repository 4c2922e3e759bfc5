#pragma once

#include <iosfwd>
#include <string>
#include <string_view>

#include <pbnobs/network.hpp>
#include <pbnobs/question.hpp>

namespace pbnobs::detail {

// Each reader takes decoded text, and the name of its file for messages.

/// The formats with one rule a line: ours, BoolNet's and its dialects, KGBN's and BooleanNet's.
[[nodiscard]] Network read_rules(std::string_view text, const std::string& file);
/// Whether a rule made of such names could be taken for the header.
[[nodiscard]] bool is_header_word(std::string_view name);
void write_pbn(std::ostream& out, const Network& network);

[[nodiscard]] Costs parse_costs(const Network& network, std::string_view text,
                                const std::string& file);

}  // namespace pbnobs::detail
