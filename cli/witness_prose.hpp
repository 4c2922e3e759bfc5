#pragma once

#include <iosfwd>
#include <string>
#include <utility>

#include <pbnobs/question.hpp>
#include <pbnobs/witness.hpp>

namespace cli {

/// The two initial states of a witness.
[[nodiscard]] std::pair<pbnobs::State, pbnobs::State> states_of(const pbnobs::Network& network,
                                                                const pbnobs::Witness& witness);

/// The states and the switching sequence, on several lines.
void print_witness(std::ostream& out, const pbnobs::Network& network,
                   const pbnobs::Question& question, const pbnobs::Witness& witness);

/// The same in one sentence.
[[nodiscard]] std::string summary(const pbnobs::Network& network, const pbnobs::Witness& witness);

}  // namespace cli
