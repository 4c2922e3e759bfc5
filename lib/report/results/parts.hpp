#pragma once

#include <string>
#include <vector>

#include "report/description.hpp"

// The parts that the descriptions of results are put together from.

namespace pbnobs::detail {

/// Sums up distinct sets as what they share and the free choices that remain, with no loss: the
/// sets {a, c}, {a, d}, {b, c} and {b, d} are "one of a, b" and "one of c, d".
void tell_choices(Page& page, const Network& network, const std::vector<NodeSet>& sets);

/// The nodes that are in all of `sets`, of which there is at least one.
[[nodiscard]] NodeSet shared_by(const std::vector<NodeSet>& sets);

// `checked` are the sensors that the witness refutes. It is null where it refutes every allowed
// set.

/// A witness's two states or fates, its switching, and the nodes that would tell the two apart.
void tell_witness(Page& page, const Network& network, const Question& question,
                  const Witness& witness, const NodeSet* checked);

/// The same in one line, without the states in full.
[[nodiscard]] std::string summary(const Network& network, const Question& question,
                                  const Witness& witness);

/// The member "witness": as evidence has it, and with its two initial states or fates in full.
void write_witness(ResultWriter& json, const Network& network, const Question& question,
                   const Witness& witness, const NodeSet* checked);

/// The JSON members that `solve` answers and `verify` confirms.
void write_claims(ResultWriter& json, const Network& network, const Costs& costs,
                  const Solution& solution);

/// The paper's steps in δ notation, with every list cut after `most` items. With `latex`, the page
/// is given LaTeX instead of plain text.
void tell_steps(Page& page, const Explanation& steps, const NodeSet& measured, std::size_t most,
                bool latex);

/// The last of those lines: the minimum sets, or why there are none.
[[nodiscard]] std::string conclusion(const Explanation& steps, std::size_t most, bool latex);

}  // namespace pbnobs::detail
