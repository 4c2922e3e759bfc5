#include "engines/sat/patterns.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "engines/sat/cases.hpp"

namespace pbnobs::detail {
namespace {

using namespace cases;

/// A pattern that returns after so many laps keeps the values of all parts whose period divides it.
constexpr std::array<std::size_t, 4> common_periods{1, 2, 12, 60};
/// A scope soon holds the whole cone, so few sizes are worth a simulation.
constexpr std::size_t radius_growth = 4;

/// One entry for each signal of the scope, and a last one for everything outside it.
using Pattern = std::vector<Cases>;

/// `broken`: no larger scope can help, as the copies surely merged or were told apart.
enum class Health { fine, blurred, broken };

/// Simulates patterns on some of the signals.
class Scope {
 public:
  Scope(const Dynamics& dynamics, Region signals, const Region& allowed, const Budget& budget)
      : dynamics_(dynamics), signals_(std::move(signals)), budget_(budget) {
    for (const Signal signal : signals_) {
      allowed_.push_back(holds(allowed, signal) ? 1 : 0);
      first_list_.push_back(places_.size());
      const std::size_t modes = dynamics.has_modes(signal) ? dynamics.modes() : 1;
      for (std::size_t mode = 0; mode < modes; ++mode) {
        for (const Branch& branch : dynamics.branches(signal, mode)) {
          for (const Signal regulator : branch.regulators) {
            places_.items.push_back(static_cast<std::uint32_t>(place_in(signals_, regulator)));
          }
        }
        places_.end_list();
      }
    }
  }

  [[nodiscard]] Pattern start(const Trace& trace) const {
    Pattern pattern(signals_.size() + 1, equal);
    for (std::size_t i = 0; i < signals_.size() && !dynamics_.is_output(signals_[i]); ++i) {
      pattern[i] = (holds(trace.on, signals_[i]) ? first_true : first_false) &
                   (holds(trace.differing[0], signals_[i]) ? unequal : equal);
    }
    return pattern;
  }

  Health run(Pattern& pattern, std::span<const TraceStep> steps, std::size_t laps = 1) {
    Health health = Health::fine;
    for (std::size_t i = 0; i < laps * steps.size() && health == Health::fine; ++i) {
      health = advance(pattern, steps[i % steps.size()]);
    }
    return health;
  }

  /// For a pattern that fits itself again after `laps` laps.
  Witness witness(const Pattern& pattern, std::span<const TraceStep> lap, std::size_t laps) {
    Witness cycle{Witness::Kind::cycle};
    Pattern seen = pattern;
    for (Pattern moving = pattern; cycle.steps.size() < laps * lap.size();) {
      const TraceStep& step = lap[cycle.steps.size() % lap.size()];
      advance(moving, step);
      for (std::size_t i = 0; i < seen.size(); ++i) seen[i] |= moving[i];
      cycle.steps.push_back(witness_step(dynamics_, step));
    }
    for (std::size_t i = 0; i < signals_.size(); ++i) {
      const NodeId node = node_id(signals_[i]);
      if (!within(seen[i], equal)) cycle.nodes.push_back(node);
      if (within(pattern[i], first_true)) cycle.on.push_back(node);
      if (within(pattern[i], first_false)) cycle.off.push_back(node);
      if (within(pattern[i], equal)) continue;
      (within(pattern[i], unequal) ? cycle.differing : cycle.unsure).push_back(node);
    }
    return cycle;
  }

 private:
  Health advance(Pattern& pattern, const TraceStep& step) {
    budget_.check();
    next_.assign(pattern.size(), equal);
    bool apart = false;
    bool perhaps_apart = false;
    bool blurred = false;
    for (std::size_t i = 0; i < signals_.size(); ++i) {
      Cases value = evaluate(i, pattern, step);
      if (!within(value, equal)) {
        if (allowed_[i] == 0 && within(value, unequal)) return Health::broken;
        blurred |= allowed_[i] == 0;
        apart |= within(value, unequal);
        perhaps_apart = true;
        value = coarse(value);
      }
      if (!dynamics_.is_output(signals_[i])) next_[i] = value;
    }
    if (!perhaps_apart) return Health::broken;
    pattern.swap(next_);
    return blurred || !apart ? Health::blurred : Health::fine;
  }

  Cases evaluate(std::size_t i, const Pattern& pattern, const TraceStep& step) {
    const Signal signal = signals_[i];
    if (dynamics_.is_known_input(signal)) {
      return holds(step.inputs_on, signal) ? both_true : both_false;
    }
    const auto chosen = [&](std::size_t copy) {
      return std::pair(dynamics_.has_modes(signal) ? step.mode[copy] : 0,
                       step.branch_of(signal, copy));
    };
    const auto fire = [&](std::pair<std::size_t, std::uint32_t> choice) {
      const auto branches = dynamics_.branches(signal, choice.first);
      const std::uint32_t* place = places_[first_list_[i] + choice.first].data();
      for (std::uint32_t b = 0; b < choice.second; ++b) place += branches[b].regulators.size();
      const Program& program = branches[choice.second].function->program;
      if (slots_.size() <= program.inputs) slots_.resize(1 + program.inputs);
      for (std::uint32_t k = 0; k < program.inputs; ++k) slots_[1 + k] = pattern[place[k]];
      return program.run(slots_, Logic{});
    };
    const auto first = chosen(0);
    if (!dynamics_.hidden() || first == chosen(1)) return fire(first);
    return unrelated(fire(first), fire(chosen(1)));
  }

  const Dynamics& dynamics_;
  Region signals_;
  const Budget& budget_;
  std::vector<std::uint8_t> allowed_;
  Lists<std::uint32_t> places_;  // of the regulators of all branches, by signal and mode
  std::vector<std::size_t> first_list_;
  std::vector<Cases> slots_{both_false};
  Pattern next_;
};

/// Joins the pattern with its image after `laps` laps until that adds nothing.
std::optional<Witness> widen(Scope& scope, Pattern pattern, std::span<const TraceStep> lap,
                             std::size_t laps) {
  for (;;) {
    Pattern wider = pattern;
    if (scope.run(wider, lap, laps) != Health::fine) return {};
    for (std::size_t i = 0; i < wider.size(); ++i) wider[i] = coarse(wider[i] | pattern[i]);
    if (wider == pattern) break;
    pattern = std::move(wider);
  }
  const auto apart = [](Cases value) { return within(value, unequal); };
  if (std::none_of(pattern.begin(), pattern.end(), apart)) return {};
  return scope.witness(pattern, lap, laps);
}

struct Attempt {
  Health health;
  std::optional<Witness> cycle{};
};

Attempt attempt(Scope& scope, const Trace& trace, std::size_t loop_start, std::size_t patience) {
  const auto lap = std::span(trace.steps).subspan(loop_start);
  Pattern pattern = scope.start(trace);
  Health health = scope.run(pattern, std::span(trace.steps).first(loop_start));
  Pattern anchor = pattern;  // moved up at each power of two (Brent's method)
  for (std::size_t laps = 1, anchor_lap = 0;
       health == Health::fine && laps * lap.size() <= patience; ++laps) {
    health = scope.run(pattern, lap);
    if (health == Health::fine && pattern == anchor) {
      return {health, scope.witness(pattern, lap, laps - anchor_lap)};
    }
    if (laps >= 2 * anchor_lap) {
      anchor = pattern;
      anchor_lap = laps;
    }
  }
  for (const std::size_t laps : common_periods) {
    if (health != Health::fine || (laps > 1 && laps * lap.size() > patience)) break;
    if (auto cycle = widen(scope, pattern, lap, laps)) return {health, std::move(cycle)};
  }
  return {health};
}

}  // namespace

std::optional<Witness> close_cycle(const Dynamics& dynamics, const Region& allowed,
                                   const Trace& trace, std::size_t loop_start, std::size_t patience,
                                   const Budget& budget) {
  std::optional<Witness> best;
  const Region near = dynamics.with_readers(allowed);
  for (std::size_t radius = 1, last_size = 0;; radius *= radius_growth) {
    Region signals = dynamics.upstream(near, radius);
    if (std::exchange(last_size, signals.size()) == signals.size()) break;
    Scope scope(dynamics, std::move(signals), allowed, budget);
    auto [health, cycle] = attempt(scope, trace, loop_start, patience);
    if (cycle && (!best || cycle->nodes.size() < best->nodes.size())) best = std::move(cycle);
    // Nodes that are merely unsure may turn out to agree in a larger scope.
    if (health == Health::broken || (best && best->unsure.empty())) break;
  }
  return best;
}

}  // namespace pbnobs::detail
