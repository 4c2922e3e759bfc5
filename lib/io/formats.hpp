#pragma once

#include <iosfwd>
#include <string>
#include <string_view>

#include <pbnobs/network.hpp>
#include <pbnobs/question.hpp>

#include "io/blocks.hpp"

namespace pbnobs::detail {

/// Of all L together. The rules of that many random columns stay within `max_operators`.
inline constexpr std::size_t max_delta_columns = std::size_t{1} << 22U;

// Each reader takes decoded text, and the name of its file for messages.

/// The formats with one rule a line: ours, BoolNet's and its dialects, KGBN's and BooleanNet's.
[[nodiscard]] Network read_rules(const Blocks& blocks, const std::string& file, Meter& meter);
[[nodiscard]] Network read_assa(std::string_view text, const std::string& file, Meter& meter);
[[nodiscard]] Network read_delta(std::string_view text, const std::string& file, Meter& meter);
[[nodiscard]] Network read_sbml(std::string_view text, const std::string& file, Meter& meter);

/// Lines that only one format has.
[[nodiscard]] bool starts_assa_names(Scanner line);
[[nodiscard]] bool has_delta_matrix(Scanner line);

/// Whether a rule made of such names could be taken for the header.
[[nodiscard]] bool is_header_word(std::string_view name);
void write_pbn(std::ostream& out, const Network& network);
void write_boolnet(std::ostream& out, const Network& network);
void write_delta(std::ostream& out, const Network& network);

[[nodiscard]] Costs parse_costs(const Network& network, std::string_view text,
                                const std::string& file);

}  // namespace pbnobs::detail
