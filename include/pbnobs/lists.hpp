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

/// One NODE=0 or NODE=1 a line.
[[nodiscard]] FixedValues read_values(const Network& network, std::istream& in,
                                      const std::string& name);

/// A CSV with a named condition in each row, for `variants_of`.
[[nodiscard]] std::vector<Variant> read_conditions(const Network& network, std::istream& in,
                                                   const std::string& name);

}  // namespace pbnobs
