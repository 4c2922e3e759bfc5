#pragma once

#include <filesystem>
#include <iosfwd>
#include <string>
#include <string_view>

#include <pbnobs/network.hpp>
#include <pbnobs/question.hpp>

namespace pbnobs {

/// Reads a model in any format of docs/formats.md; the content tells the format and the encoding.
/// Throws `Error`, with the place, for bad input. Doubts are in `Network::warnings`.
[[nodiscard]] Network read_network(const std::filesystem::path& path);
/// The same from a stream, or from a file's bytes. `name` is what messages call the source.
[[nodiscard]] Network read_network(std::istream& in, std::string name);
[[nodiscard]] Network parse_network(std::string_view text, std::string name = {});

/// The same under `limits`; reaching one throws `TooLarge`. A model that takes only some
/// hundredths of a second is read whatever they say. A stream that blocks is not interrupted.
[[nodiscard]] Network read_network(const std::filesystem::path& path, const Limits& limits);
[[nodiscard]] Network read_network(std::istream& in, std::string name, const Limits& limits);

/// Reads a MaBoSS model (.bnd) with the parameters of its configuration (.cfg), where mutants are
/// made; see docs/maboss.md. A model of another format is an `Error`. `limits` are as above.
[[nodiscard]] Network read_maboss(const std::filesystem::path& model,
                                  const std::filesystem::path& config, const Limits& limits = {});
[[nodiscard]] Network read_maboss(std::istream& model, const std::string& model_name,
                                  std::istream& config, const std::string& config_name,
                                  const Limits& limits = {});

enum class Format {
  pbn,      ///< BoolNet's text with sections for subnetworks and outputs
  boolnet,  ///< what R's BoolNet loads
  delta,    ///< logical matrices in δ notation
};

/// Writes text that reads back as the same network. If the format cannot hold the network, it
/// throws an `Error` that says why, and writes nothing. The caller checks the stream. Only
/// `Format::pbn` holds levels; for the others, see `booleanized`.
void write_network(std::ostream& out, const Network& network, Format format = Format::pbn);

/// For `Format::boolnet`, which has no outputs, and whose names are letters, digits and '_'.
[[nodiscard]] Network without_outputs(const Network& network);
[[nodiscard]] Network with_plain_names(const Network& network);

/// A Boolean network in which a node A with levels becomes A_b1, A_b2 and so on, for "at least 1"
/// and "at least 2". It has the same steady states and fates, but a sensor on it reads less, and it
/// has states that stand for no level. So its answers are not those of `network`.
[[nodiscard]] Network booleanized(const Network& network);

/// A network that has the same answers as `network` has with these nodes fixed. Each gets its value
/// for a rule, no other rule reads it, and a new output NAME_fixed shows it to the observer.
[[nodiscard]] Network with_fixed(const Network& network, const FixedValues& fixed);
/// The same at any level. A node with levels gets an output for each level above 0.
[[nodiscard]] Network with_fixed_levels(const Network& network, const FixedLevels& fixed);

/// Reads a CSV of nodes and their costs, which are positive decimals. Other nodes cost 1.
[[nodiscard]] Costs read_costs(const Network& network, const std::filesystem::path& path);

}  // namespace pbnobs
