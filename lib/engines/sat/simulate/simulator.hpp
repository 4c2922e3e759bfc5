#pragma once

#include <vector>

#include "engines/sat/simulate/cases.hpp"
#include "engines/sat/simulate/trace.hpp"

namespace pbnobs::detail {

/// A set of pairs, given by the values that each simulated signal may have in the two copies. A
/// last entry stands for all other signals.
using Pattern = std::vector<Cases>;

/// Steps both copies on a part of the network, as in three-valued simulation. The other signals are
/// unknown, but agree. What holds for a pattern holds for every pair that fits it, so a cycle can
/// be shown without simulating, or even closing, the rest of a huge network.
class Simulator {
 public:
  /// `blurred`: the copies may have been told apart, which a wider simulation may rule out.
  /// `broken`: they surely were.
  enum class Health { fine, blurred, broken };

  /// Outside `allowed`, a difference tells the copies apart.
  Simulator(const Dynamics& dynamics, Region signals, const Region& allowed, const Budget& budget);

  [[nodiscard]] const Region& signals() const { return signals_; }
  [[nodiscard]] Pattern start(const Trace& trace) const;

  /// Checks the outputs before the step, and the nodes after it.
  Health advance(Pattern& pattern, const TraceStep& step);
  [[nodiscard]] bool outputs_agree(const Pattern& pattern);
  /// The next value of the signal at this place.
  [[nodiscard]] Cases evaluate(std::size_t place, const Pattern& pattern, const TraceStep& step);
  /// What one branch of the signal at this place gives.
  [[nodiscard]] Cases fire(std::size_t place, std::size_t mode, std::uint32_t branch,
                           const Pattern& pattern);

  /// The nodes whose cases all lie within `bound`; and those on which the copies may differ.
  [[nodiscard]] std::vector<NodeId> surely(const Pattern& pattern, Cases bound) const;
  [[nodiscard]] std::vector<NodeId> may_differ(const Pattern& pattern) const;
  /// A cycle that starts from the pattern, with neither nodes nor steps yet.
  [[nodiscard]] Witness cycle_at(const Pattern& pattern) const;

 private:
  const Dynamics& dynamics_;
  Region signals_;
  const Budget& budget_;
  std::vector<std::uint8_t> allowed_;
  Lists<std::uint32_t> places_;  // of the regulators of all branches, by signal and mode
  std::vector<std::size_t> first_list_;
  std::vector<Cases> slots_{cases::both_false};
  Pattern next_;
};

/// A simulator for wider and wider cones around `region`, smallest first, until `use` returns
/// false. The last holds all that is upstream, so it simulates exactly.
template <class Use>
void for_each_simulator(const Dynamics& dynamics, const Region& region, const Budget& budget,
                        const Use& use) {
  constexpr std::size_t growth = 4;  // a few rounds then reach all that is upstream
  const Region near = dynamics.with_readers(region);
  for (std::size_t radius = 1, last_size = 0;; radius *= growth) {
    Region signals = dynamics.upstream(near, radius);
    if (std::exchange(last_size, signals.size()) == signals.size()) return;
    Simulator simulator(dynamics, std::move(signals), region, budget);
    if (!use(simulator)) return;
  }
}

}  // namespace pbnobs::detail
