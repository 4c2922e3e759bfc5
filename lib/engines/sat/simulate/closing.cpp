// Turns a finite run into an obstruction, by repeating some of its steps until the pattern returns
// to itself. If that takes too long, the values that keep changing are made unknown, which gives a
// wider pattern that returns sooner.

#include "engines/sat/simulate/closing.hpp"

#include <algorithm>

#include "engines/sat/simulate/simulator.hpp"

namespace pbnobs::detail {
namespace {

using namespace cases;

/// The numbers of laps over which a pattern is widened. Widening over 12 keeps the values of all
/// parts of the network whose period divides 12.
constexpr std::array<std::size_t, 4> common_periods{1, 2, 12, 60};
/// At effort 0: the stretches of a path that are tried, and the steps of simulation before a run is
/// blurred into a pattern. Few attractors are longer.
constexpr std::size_t first_stretches = 4, first_patience = 256;
constexpr unsigned most_patient_effort = 12;

bool any_within(const Pattern& pattern, Cases bound) {
  return std::ranges::any_of(pattern, [&](Cases value) { return within(value, bound); });
}

/// Closes one trace with one simulator.
class Closing {
 public:
  Closing(const Dynamics& dynamics, Sought sought, Simulator& simulator, const Trace& trace)
      : dynamics_(dynamics),
        sought_(sought),
        simulator_(simulator),
        trace_(trace),
        lap_(std::span(trace.steps).subspan(trace.loop_start, trace.loop_end - trace.loop_start)) {}

  std::optional<Witness> run(std::size_t patience) {
    Pattern pattern = simulator_.start(trace_);
    std::size_t time = 0;
    const auto go_on = [&](std::size_t steps) {
      for (; steps > 0 && !ended(); --steps) advance(pattern, step_at(time++));
    };
    go_on(trace_.loop_start);
    const Pattern entry = pattern;
    Pattern anchor = pattern;  // moved up at each power of two (Brent's method)
    for (std::size_t laps = 1, anchor_lap = 0; !ended() && laps * lap_.size() <= patience; ++laps) {
      go_on(lap_.size());
      if (!ended() && pattern == anchor) return first_return(entry, laps - anchor_lap);
      if (laps >= 2 * anchor_lap) {
        anchor = pattern;
        anchor_lap = laps;
      }
    }
    if (merged_ && sought_ == Sought::stem) return merge(time);
    hopeless = ended() && health_ != Simulator::Health::blurred;
    if (ended()) return {};
    for (const std::size_t laps : common_periods) {
      if (laps > 1 && laps * lap_.size() > patience) break;
      const auto wide = widened(pattern, laps);
      if (auto found = wide ? witness(*wide, laps, time) : std::nullopt) return found;
    }
    return {};
  }

  /// No wider simulation can help, as the copies surely merged or were told apart.
  bool hopeless = false;

 private:
  [[nodiscard]] bool ended() const { return health_ != Simulator::Health::fine || merged_; }

  [[nodiscard]] const TraceStep& step_at(std::size_t time) const {
    return time < trace_.loop_start ? trace_.steps[time]
                                    : lap_[(time - trace_.loop_start) % lap_.size()];
  }

  void advance(Pattern& pattern, const TraceStep& step) {
    health_ = simulator_.advance(pattern, step);
    if (health_ != Simulator::Health::fine) return;
    // Equal copies that switch on their own can part again, and only a tail has a use for that.
    merged_ = std::ranges::all_of(pattern, [](Cases value) { return within(value, equal); }) &&
              !(sought_ == Sought::tail && dynamics_.hidden());
    if (sought_ == Sought::cycle && !merged_ && !any_within(pattern, unequal))
      health_ = Simulator::Health::blurred;
  }

  void take_laps(Pattern& pattern, std::size_t laps) {
    for (std::size_t i = 0; i < laps * lap_.size() && !ended(); ++i)
      advance(pattern, lap_[i % lap_.size()]);
  }

  /// The run from `pattern` is known to fall into a cycle of `laps` laps.
  std::optional<Witness> first_return(Pattern pattern, std::size_t laps) {
    Pattern later = pattern;
    take_laps(later, laps);
    std::size_t time = trace_.loop_start;
    for (; later != pattern; time += lap_.size()) {
      take_laps(pattern, 1);
      take_laps(later, 1);
    }
    return witness(pattern, laps, time);
  }

  /// Joins the pattern with its image after `laps` laps until that adds nothing.
  std::optional<Pattern> widened(Pattern pattern, std::size_t laps) {
    for (Pattern wider = pattern;; pattern = wider) {
      health_ = Simulator::Health::fine;
      merged_ = false;
      take_laps(wider, laps);
      if (ended()) return {};
      for (std::size_t i = 0; i < wider.size(); ++i) wider[i] = coarse(wider[i] | pattern[i]);
      if (wider == pattern) break;
    }
    if (sought_ == Sought::cycle && !any_within(pattern, unequal)) return {};
    return pattern;
  }

  [[nodiscard]] bool is_wrong(const Pattern& pattern) const {
    return std::ranges::any_of(simulator_.surely(pattern, unequal),
                               [&](NodeId node) { return dynamics_.problem.targets[index(node)]; });
  }

  /// Takes a step of the witness, and adds to `seen` where the copies may then differ.
  Witness::Step record(Pattern& pattern, const TraceStep& step, Pattern& seen) {
    health_ = std::max(health_, simulator_.advance(pattern, step));
    for (std::size_t i = 0; i < seen.size(); ++i) seen[i] |= pattern[i];
    return witness_step(dynamics_, step);
  }

  Witness::Stem stem(std::size_t steps, Pattern& seen) {
    Pattern pattern = simulator_.start(trace_);
    Witness::Stem stem{simulator_.surely(pattern, first_true), simulator_.surely(pattern, unequal)};
    for (std::size_t i = 0; i < seen.size(); ++i) seen[i] |= pattern[i];
    while (stem.steps.size() < steps)
      stem.steps.push_back(record(pattern, step_at(stem.steps.size()), seen));
    return stem;
  }

  Witness merge(std::size_t steps) {
    Pattern seen(simulator_.signals().size() + 1);
    auto [on, differing, taken] = stem(steps, seen);
    return {.nodes = simulator_.may_differ(seen), .on = on, .differing = differing, .steps = taken};
  }

  /// For a pattern that fits itself again after `laps` laps, and that the run fits at `time`.
  std::optional<Witness> witness(const Pattern& entry, std::size_t laps, std::size_t time) {
    // A cycle that has a wrong pair of its own starts there, and needs neither stem nor tail.
    const std::size_t period = laps * lap_.size();
    Pattern pattern = entry;
    std::size_t turn = 0;
    for (; sought_ != Sought::cycle && turn < period && !is_wrong(pattern); ++turn) {
      simulator_.advance(pattern, lap_[turn % lap_.size()]);
    }
    if (turn == period) pattern = entry;
    Witness cycle = simulator_.cycle_at(pattern);
    Pattern seen = pattern;
    for (Pattern moving = pattern; cycle.steps.size() < period;) {
      cycle.steps.push_back(record(moving, lap_[(turn + cycle.steps.size()) % lap_.size()], seen));
    }
    if (turn == period && sought_ == Sought::stem) cycle.stem = stem(time, seen);
    if (turn == period && sought_ == Sought::tail) {
      for (std::size_t t = trace_.loop_end; t < trace_.steps.size() && !is_wrong(pattern); ++t) {
        cycle.tail.push_back(record(pattern, trace_.steps[t], seen));
      }
      if (ended() || !is_wrong(pattern) || !simulator_.outputs_agree(pattern)) return {};
    }
    cycle.nodes = simulator_.may_differ(seen);
    return cycle;
  }

  const Dynamics& dynamics_;
  Sought sought_;
  Simulator& simulator_;
  const Trace& trace_;
  std::span<const TraceStep> lap_;
  Simulator::Health health_ = Simulator::Health::fine;
  bool merged_ = false;
};

}  // namespace

std::optional<Witness> close_loop(const Dynamics& dynamics, Sought sought, const Region& allowed,
                                  const Trace& trace, std::size_t patience, const Budget& budget) {
  std::optional<Witness> best;
  for_each_simulator(dynamics, allowed, budget, [&](Simulator& simulator) {
    Closing closing(dynamics, sought, simulator, trace);
    auto found = closing.run(patience);
    if (found && (!best || found->nodes.size() < best->nodes.size())) best = std::move(found);
    // Nodes that are merely unsure may turn out to agree in a wider simulation.
    return !closing.hopeless && !(best && best->unsure.empty());
  });
  return best;
}

std::optional<Witness> close_path(const Dynamics& dynamics, Sought sought, const Region& allowed,
                                  Trace trace, unsigned effort, const Budget& budget) {
  const std::size_t patience = first_patience << std::min(effort, most_patient_effort);
  const auto close = [&](std::size_t start, std::size_t length) {
    trace.loop_start = start;
    trace.loop_end = start + length;
    return close_loop(dynamics, sought, allowed, trace, patience, budget);
  };
  if (std::equal(trace.steps.begin() + 1, trace.steps.end(), trace.steps.begin()))
    return close(0, 1);
  const std::size_t depth = trace.steps.size();
  std::size_t tries = first_stretches + 2 * effort;
  for (std::size_t length = 1; length <= depth; ++length) {
    for (std::size_t start = (depth - length) / 2 + 1; start-- > 0;) {
      if (trace.differing[start] != trace.differing[start + length]) continue;
      auto found = close(start, length);
      if (found || --tries == 0) return found;
      break;
    }
  }
  return {};
}

}  // namespace pbnobs::detail
