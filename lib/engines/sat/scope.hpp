#pragma once

#include <span>
#include <vector>

#include "engines/sat/cases.hpp"
#include "engines/sat/trace.hpp"

namespace pbnobs::detail {

/// One entry for each signal of a scope, and a last one for everything outside it.
using Pattern = std::vector<Cases>;

/// Simulates patterns on some of the signals. The others are unknown, and agree.
class Scope {
 public:
  /// `blurred`: the copies may have been told apart, which a larger scope may rule out. `broken`:
  /// they surely were.
  enum class Health { fine, blurred, broken };

  /// Outside `allowed`, a difference tells the copies apart.
  Scope(const Dynamics& dynamics, Region signals, const Region& allowed, const Budget& budget);

  [[nodiscard]] const Region& signals() const { return signals_; }
  [[nodiscard]] Pattern start(const Trace& trace) const;

  /// Checks the outputs before the step, and the nodes after it.
  Health advance(Pattern& pattern, const TraceStep& step);
  [[nodiscard]] bool outputs_agree(const Pattern& pattern);
  /// What one branch of the signal at this place gives.
  [[nodiscard]] Cases fire(std::size_t place, std::size_t mode, std::uint32_t branch,
                           const Pattern& pattern);

  /// The nodes whose cases all lie within `bound`; and those on which the copies may differ.
  [[nodiscard]] std::vector<NodeId> surely(const Pattern& pattern, Cases bound) const;
  [[nodiscard]] std::vector<NodeId> may_differ(const Pattern& pattern) const;

 private:
  [[nodiscard]] Cases evaluate(std::size_t place, const Pattern& pattern, const TraceStep& step);

  const Dynamics& dynamics_;
  Region signals_;
  const Budget& budget_;
  std::vector<std::uint8_t> allowed_;
  Lists<std::uint32_t> places_;  // of the regulators of all branches, by signal and mode
  std::vector<std::size_t> first_list_;
  std::vector<Cases> slots_{cases::both_false};
  Pattern next_;
};

/// Each scope that is worth a simulation around `region`, smallest first, until `use` returns
/// false. The last holds all that is upstream, so it simulates exactly.
template <class Use>
void for_each_scope(const Dynamics& dynamics, const Region& region, const Budget& budget,
                    const Use& use) {
  constexpr std::size_t growth = 4;  // a scope soon holds the whole cone
  const Region near = dynamics.with_readers(region);
  for (std::size_t radius = 1, last_size = 0;; radius *= growth) {
    Region signals = dynamics.upstream(near, radius);
    if (std::exchange(last_size, signals.size()) == signals.size()) return;
    Scope scope(dynamics, std::move(signals), region, budget);
    if (!use(scope)) return;
  }
}

}  // namespace pbnobs::detail
