#pragma once

#include <cstddef>
#include <iosfwd>
#include <string>

#include <pbnobs/question.hpp>
#include <pbnobs/witness.hpp>

namespace cli {

/// "1 sensor", "2 sensors".
[[nodiscard]] std::string counted(std::size_t count, const std::string& noun);

/// "a, b, c", or "none".
[[nodiscard]] std::string listed(const pbnobs::Network& network, const pbnobs::NodeSet& nodes);

/// "observability", with whatever departs from the paper's assumptions.
[[nodiscard]] std::string in_words(const pbnobs::Question& question);

/// The two initial states of a witness.
[[nodiscard]] std::pair<pbnobs::State, pbnobs::State> states_of(const pbnobs::Network& network,
                                                                const pbnobs::Witness& witness);

/// The states and the switching sequence, on several lines.
void print_witness(std::ostream& out, const pbnobs::Network& network,
                   const pbnobs::Witness& witness);

/// The same in one sentence.
[[nodiscard]] std::string summary(const pbnobs::Network& network, const pbnobs::Witness& witness);

}  // namespace cli
