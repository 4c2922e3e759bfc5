#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "engines/sat/simulate/trace.hpp"
#include "support/random.hpp"

namespace pbnobs::detail {

/// Looks for cycles by simulation: it lets hundreds of pairs settle under a short periodic
/// switching, and sees which still differ where no sensor is. That finds long cycles, which are
/// dear for a solver.
class Sampler {
 public:
  /// `cone` holds the signals that the region reaches, and all that is upstream of them.
  Sampler(const Dynamics& dynamics, Region cone, const Budget& budget, std::uint64_t seed);

  /// A pair whose lasting differences lie within `allowed`, and are few. It is likely to be on a
  /// cycle, but not sure to be. Some tries start near one of `seeds`.
  [[nodiscard]] std::optional<Trace> sample(const Region& allowed, std::span<const Trace> seeds);

  /// The gates simulated so far.
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  /// Each bit is a lane. The first half of the words is one copy, and the second half the other.
  static constexpr std::size_t words = 4;
  using Block = std::array<std::uint64_t, 2 * words>;
  using Lanes = std::array<std::uint64_t, words>;
  /// One step for the whole cone. Slot 0 is false, the cone follows, and then the gates.
  struct Step {
    std::vector<Gate> gates;
    std::vector<Expr> results;
  };
  /// One lane, at the start of the word. The lists go by place in the cone.
  struct Pair {
    std::size_t differing = 0;
    std::vector<std::array<bool, 2>> values{};
    std::vector<bool> ever_differs{};
  };

  void choose_word();
  void compile(const TraceStep& step, Step& compiled) const;
  [[nodiscard]] std::uint64_t sparse_word(unsigned rarity);
  [[nodiscard]] unsigned any_rarity(std::size_t count);
  void start_afresh(std::span<const Trace> seeds);
  void start_between(const Pair& pair);
  void advance(std::size_t steps, bool tied);
  [[nodiscard]] std::optional<Pair> best_lane();

  const Dynamics& dynamics_;
  Region cone_;
  const Budget& budget_;
  Random random_;
  bool switches_ = false;
  std::vector<bool> inputs_;  // by place in the cone: whether it reads only itself
  std::vector<TraceStep> word_;
  std::vector<Step> steps_;  // beside `word_`
  std::size_t time_ = 0, work_ = 0;
  std::vector<std::uint32_t> free_, read_;  // the places in the cone that may differ, and the rest
  std::vector<Block> values_, next_;        // by slot
};

}  // namespace pbnobs::detail
