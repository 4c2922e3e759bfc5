#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include <pbnobs/question.hpp>

// A laboratory's lists, as people and spreadsheets save them; see docs/formats.md. `name` is what
// messages call the source. Each function throws `Error`, with the place, for bad input.

namespace pbnobs {

/// One name a line.
[[nodiscard]] NodeSet read_nodes(const Network& network, std::istream& in, const std::string& name);

/// One NODE=0 or NODE=1 a line. Throws `Error` if the network has levels.
[[nodiscard]] FixedValues read_values(const Network& network, std::istream& in,
                                      const std::string& name);

/// One NODE=LEVEL a line, for any network.
[[nodiscard]] FixedLevels read_levels(const Network& network, std::istream& in,
                                      const std::string& name);

/// A CSV with a named condition in each row, for `variants_of`. In a network that has levels, it
/// fills `Variant::condition_levels`, and otherwise `Variant::condition`.
[[nodiscard]] std::vector<Variant> read_conditions(const Network& network, std::istream& in,
                                                   const std::string& name);

}  // namespace pbnobs
