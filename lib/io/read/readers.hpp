#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <pbnobs/network.hpp>
#include <pbnobs/question.hpp>

#include "io/text/blocks.hpp"
#include "io/text/xml.hpp"

namespace pbnobs::detail {

// Each reader takes decoded text, and the name of its file for messages.

/// The formats with one rule a line: ours, BoolNet's and its dialects, KGBN's and BooleanNet's.
[[nodiscard]] Network read_rules(const Blocks& blocks, const std::string& file, Meter& meter);
[[nodiscard]] Network read_assa(std::string_view text, const std::string& file, Meter& meter);
[[nodiscard]] Network read_delta(std::string_view text, const std::string& file, Meter& meter);
/// Rules under a header that has further columns, another order, or row numbers.
[[nodiscard]] Network read_table(std::string_view text, const std::string& file, Meter& meter);
/// Equations with times, as papers print them.
[[nodiscard]] Network read_equations(std::string_view text, const std::string& file, Meter& meter);
/// The multi-valued rules of bioLQM and minibn.
[[nodiscard]] Network read_mnet(std::string_view text, const std::string& file, Meter& meter);
[[nodiscard]] Network read_aeon(std::string_view text, const std::string& file, Meter& meter);
[[nodiscard]] Network read_maboss(std::string_view text, const std::string& file, Meter& meter);
[[nodiscard]] Network read_cnet(std::string_view text, const std::string& file, Meter& meter);
[[nodiscard]] Network read_sbml(const Xml& xml, const std::string& file, Meter& meter);
[[nodiscard]] Network read_ginsim(const Xml& xml, const std::string& file, Meter& meter);

/// For a text that was read as `rules`: its network as a list of reactions if it plainly is one,
/// and else `rules`, with a warning if it could be either.
[[nodiscard]] Network rules_or_reactions(Network rules, std::string_view text,
                                         const std::string& file, Meter& meter);

/// For a text that was refused as rules with `fault`: its network if it is a list of reactions.
/// Throws `Error` if it may be one, or is FALCON's list of edges.
[[nodiscard]] std::optional<Network> reactions_instead(const Error& fault, std::string_view text,
                                                       const std::string& file, Meter& meter);

/// The content decides, since .txt and .pbn each stand for several formats.
[[nodiscard]] Network read_any_format(std::string_view text, const std::string& file, Meter& meter);

/// Whether the line is one that only this format has.
[[nodiscard]] bool starts_assa_names(Scanner line);
[[nodiscard]] bool is_aeon_rule(Scanner line);
[[nodiscard]] bool starts_maboss_node(Scanner line);
[[nodiscard]] bool starts_cnet(Scanner line);
/// The same for whole texts.
[[nodiscard]] bool is_mnet(Scanner in);
[[nodiscard]] bool has_equation(std::string_view text, const std::string& file, Meter& meter);
[[nodiscard]] bool has_table_header(std::string_view text, const std::string& file);

[[nodiscard]] Costs parse_costs(const Network& network, std::string_view text,
                                const std::string& file);

}  // namespace pbnobs::detail
