#pragma once

#include <pbnobs/question.hpp>

namespace pbnobs::detail {

/// Throws an `Error` that names the combination, if the library does not answer it.
void require_supported(const Network& network, const Question& question);

/// The inputs that the observer sets and sees; empty where inputs are held.
[[nodiscard]] NodeSet known_inputs(const Network& network, const Question& question);

/// The nodes that are read with no sensor: the measured ones and the known inputs.
[[nodiscard]] NodeSet free_readings(const Network& network, const Question& question);

/// One cost for each node. Throws `Error` unless all are positive and their sum fits.
[[nodiscard]] std::vector<Cost> node_costs(const Network& network, const Costs& costs);

}  // namespace pbnobs::detail
