#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <pbnobs/network.hpp>
#include <pbnobs/question.hpp>
#include <pbnobs/witness.hpp>

#include "support/specimen.hpp"

namespace testing {

struct Answer {
  bool sufficient = false;
  std::optional<std::size_t> horizon{};
};

/// Decides the question from its definition, by following all pairs of states step by step.
Answer oracle_check(const Specimen& specimen, const pbnobs::NodeSet& sensors,
                    const pbnobs::Question& question = {});

/// Every cheapest sufficient set in lexicographic order, by trying all; empty if none suffices.
std::vector<pbnobs::NodeSet> oracle_minimum(const Specimen& specimen,
                                            const pbnobs::Question& question = {},
                                            const pbnobs::NodeSet& forbidden = {},
                                            const std::vector<pbnobs::Cost>& costs = {});

/// Runs the witness's two concrete states, and tells whether they behave as it claims.
bool witness_holds(const pbnobs::Network& network, const pbnobs::Witness& witness,
                   const pbnobs::Question& question = {});

}  // namespace testing
