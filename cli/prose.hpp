#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <pbnobs/question.hpp>

namespace cli {

/// "1 sensor", "2 sensors".
[[nodiscard]] std::string counted(std::size_t count, const std::string& noun);

/// "4 nodes, 1 input, 0 outputs". A slip in a model mostly shows in these.
[[nodiscard]] std::string size_of(const pbnobs::Network& network);

[[nodiscard]] std::vector<pbnobs::NodeId> members(const pbnobs::NodeSet& nodes);

/// "a, b, c", or "none".
[[nodiscard]] std::string listed(const pbnobs::Network& network,
                                 const std::vector<pbnobs::NodeId>& nodes,
                                 const std::string& separator = ", ");
[[nodiscard]] std::string listed(const pbnobs::Network& network, const pbnobs::NodeSet& nodes);

/// "a=1,b=0", as --fix takes them.
[[nodiscard]] std::string listed(const pbnobs::Network& network, const pbnobs::FixedValues& values);

/// "observability", with whatever departs from the paper's assumptions.
[[nodiscard]] std::string in_words(const pbnobs::Network& network,
                                   const pbnobs::Question& question);

/// Prints the library's warnings about this question.
void warn_about(const pbnobs::Network& network, const pbnobs::Question& question);

}  // namespace cli
