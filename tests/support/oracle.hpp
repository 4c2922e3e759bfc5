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

[[nodiscard]] inline std::uint32_t mask_of(const pbnobs::NodeSet& set) {
  return static_cast<std::uint32_t>(set.to_ulong());
}

/// A subspace, as the range of each node.
struct Box {
  std::vector<pbnobs::LevelRange> ranges{};

  [[nodiscard]] bool holds(const Shape& shape, std::uint32_t state) const;
  [[nodiscard]] bool holds(const Box& other) const;
  [[nodiscard]] std::vector<std::uint32_t> states(const Shape& shape) const;
  bool operator==(const Box&) const = default;
};

/// The minimal trap spaces, by trying every state of every subspace.
std::vector<Box> fates_by_level(const Specimen& specimen, const pbnobs::FixedLevels& fixed = {});

/// A Boolean subspace. Bit i stands for node i. The nodes that are neither `on` nor `free` are off.
struct Subspace {
  std::uint32_t on = 0, free = 0;

  [[nodiscard]] bool holds(std::uint32_t state) const { return (state & ~free) == on; }
  [[nodiscard]] std::vector<std::uint32_t> states() const;
  bool operator==(const Subspace&) const = default;
};

/// Those of a Boolean network.
std::vector<Subspace> fates_of(const Specimen& specimen, const pbnobs::FixedValues& fixed = {});

[[nodiscard]] inline bool takes_one_reading(const pbnobs::Question& question) {
  return question.goal == pbnobs::Goal::markers || question.goal == pbnobs::Goal::fates;
}
/// For such a question: where two cells differ that must be told apart, and that look alike
/// without sensors.
std::vector<std::uint32_t> confusions(const Specimen& specimen, const pbnobs::Question& question);
/// Whether the witness shows two such cells.
bool is_confusion(const Specimen& specimen, const pbnobs::Witness& witness,
                  const pbnobs::Question& question);

/// What the question asks of one known variant.
pbnobs::Question question_in(pbnobs::Question question, std::size_t variant);

/// Decides the question from its definition, by following all pairs of states step by step.
Answer oracle_check(const Specimen& specimen, const pbnobs::NodeSet& sensors,
                    const pbnobs::Question& question = {});

/// Every cheapest sufficient set in lexicographic order, by trying all; empty if none suffices.
std::vector<pbnobs::NodeSet> oracle_minimum(const Specimen& specimen,
                                            const pbnobs::Question& question = {},
                                            const pbnobs::NodeSet& forbidden = {},
                                            const std::vector<pbnobs::Cost>& costs = {});

/// Runs the witness's two concrete states, and tells whether they behave as it claims. Unless
/// very many pairs fit a pattern of levels, it runs all of those too.
bool witness_holds(const pbnobs::Network& network, const pbnobs::Witness& witness,
                   const pbnobs::Question& question = {});

}  // namespace testing
