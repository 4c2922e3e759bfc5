#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "engines/sat/trace.hpp"
#include "support/random.hpp"

namespace pbnobs::detail {

/// Looks for cycles by simulation: it disturbs a run, lets both settle under a short periodic
/// switching, and sees where they still differ. That finds long cycles, which are dear for a
/// solver.
class Sampler {
 public:
  /// `cone` holds the signals that the region reaches, and all that is upstream of them.
  Sampler(const Dynamics& dynamics, Region cone, const Budget& budget);

  /// Of some hundreds of tries, the pair whose lasting differences lie within `allowed` and are
  /// fewest. It is likely to be on a cycle, but not sure to be.
  /// Some runs start near one of `seeds`, each given by its true nodes.
  [[nodiscard]] std::optional<Trace> sample(const Region& allowed, std::span<const Region> seeds);

  /// The same, from mixtures of the two states of `pair`, with differences on fewer nodes.
  [[nodiscard]] std::optional<Trace> improve(const Trace& pair);

 private:
  /// Bit 0 of each word is an undisturbed run, and the other 63 are disturbed copies of it.
  using Block = std::array<std::uint64_t, 8>;
  struct Rule {
    const Program* program = nullptr;  // null for a known input
    std::size_t first_operand = 0;
  };

  void choose(const std::vector<TraceStep>& word);
  void advance(std::size_t steps);
  [[nodiscard]] std::uint64_t sparse_word(unsigned rarity);
  [[nodiscard]] std::optional<Trace> best_lane(const Region& allowed, std::size_t most_nodes);

  const Dynamics& dynamics_;
  Region cone_;
  const Budget& budget_;
  Random random_{0};
  bool switches_ = false;
  std::vector<TraceStep> word_;
  std::size_t time_ = 0;
  std::vector<Rule> rules_;              // for each step of the word, and each signal of the cone
  std::vector<std::uint32_t> operands_;  // places in the cone
  std::vector<Block> values_, next_, slots_;
};

}  // namespace pbnobs::detail
