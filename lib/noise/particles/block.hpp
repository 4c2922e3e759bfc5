#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "model/program.hpp"
#include "noise/particles/lanes.hpp"
#include "noise/process/process.hpp"

namespace pbnobs::detail {

/// Some expressions of a `Process`, as a program of their own.
struct Circuit {
  Circuit(const ExpressionGraph& graph, std::span<const Expr> roots);

  Program program;
  /// The bit that each input stands for, and the slot of each root.
  std::vector<std::uint32_t> inputs;
  std::vector<Expr> slots;
};

/// Takes a block of particles through one step. It holds them bit-sliced: one `Lanes` for each bit
/// of the state.
class ParticleBlock {
 public:
  /// The circuits are of `Process::next_bits` and of `Process::outputs`.
  ParticleBlock(const Process& process, const Circuit& rules, const Circuit& outputs);

  /// Row 0: draws each particle's state.
  void start(const Observation& seen, std::uint64_t seed);
  /// A later row: particle i goes on from the state with the number `parents[i]`. States lie one
  /// after another, and each is a whole number of words.
  void step(const std::uint64_t* states, std::span<const std::uint32_t> parents,
            const RuleOdds& odds, const Observation& seen, std::uint64_t seed);

  /// Writes the states of the first `count` particles. The block must then be started anew.
  void store(std::uint64_t* states, std::size_t count);
  /// The logarithm of the factor by which the step changes a particle's weight.
  [[nodiscard]] double log_weight(std::size_t lane) const { return log_common_ + log_own_[lane]; }

 private:
  void reset(std::uint64_t seed);
  /// Draws an event in the lanes of `among`. It may change their weights.
  Lanes draw(double probability, const Lanes& among = Lanes::all());
  template <class Probability, class Use>
  void share_out(Lanes among, std::size_t count, const Probability& probability, const Use& use);
  void evaluate(const Circuit& circuit);
  [[nodiscard]] Lanes value(const Circuit& circuit, std::size_t root) const;
  void apply_rules(const RuleOdds& odds);
  void take_rule(const BitField& field, std::span<const Rule> rules,
                 std::optional<std::uint32_t> given, Lanes among);
  void perturb();
  void observe(const Observation& seen, bool first_row);
  void change_towards(const BitField& field, Odds odds, Level reading);
  void change_level(const BitField& field, const Lanes& among, std::vector<Lanes>& bits,
                    std::optional<Level> avoided = {});
  void weigh(const Lanes& matching, double if_matching, double otherwise);
  void add_log_weight(const Lanes& lanes, double term);

  const Process& process_;
  const Circuit& rules_;
  const Circuit& outputs_;
  std::size_t words_;
  LaneDice dice_{0};
  /// The state's bits, and what they were before the rules. Both are padded to whole words.
  std::vector<Lanes> bits_, before_;
  std::vector<Lanes> gates_, in_subnetwork_;
  double log_common_ = 0;
  std::array<double, Lanes::count> log_own_{};
};

}  // namespace pbnobs::detail
