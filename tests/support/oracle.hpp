#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <pbnobs/network.hpp>
#include <pbnobs/question.hpp>
#include <pbnobs/witness.hpp>

namespace testing {

/// A small random network, and its tables. The tables come from the truth tables that the
/// network was built from, not from the library. Bit i of a state is node i.
struct Specimen {
  pbnobs::Network network;
  std::size_t nodes = 0;
  /// `next[v][x]`, for each switching value v of positive probability.
  std::vector<std::vector<std::uint32_t>> next{};
  std::vector<double> probability{};
  std::vector<std::uint32_t> output{};
  /// The nodes that keep their value under every rule.
  std::uint32_t inputs = 0;
};

/// The seed picks the family too: with subnetworks, per-node rules, both or neither; with or
/// without outputs, inputs and rules of probability 0; invertible, nearly so, or not at all.
Specimen random_specimen(std::uint64_t seed, std::size_t most_nodes = 5);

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
