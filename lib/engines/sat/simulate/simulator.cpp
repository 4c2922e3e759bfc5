#include "engines/sat/simulate/simulator.hpp"

#include <algorithm>
#include <iterator>

namespace pbnobs::detail {

using namespace cases;

Simulator::Simulator(const Dynamics& dynamics, Region signals, const Region& allowed,
                     const Budget& budget)
    : dynamics_(dynamics), signals_(std::move(signals)), budget_(budget) {
  for (const Signal signal : signals_) {
    allowed_.push_back(holds(allowed, signal) ? 1 : 0);
    first_list_.push_back(places_.size());
    for (std::size_t mode = 0; mode < dynamics.modes(signal); ++mode) {
      for (const Branch& branch : dynamics.branches(signal, mode)) {
        for (const Signal regulator : branch.regulators) {
          places_.items.push_back(static_cast<std::uint32_t>(place_in(signals_, regulator)));
        }
      }
      places_.end_list();
    }
  }
}

Pattern Simulator::start(const Trace& trace) const {
  Pattern pattern(signals_.size() + 1, equal);
  for (std::size_t i = 0; i < signals_.size() && !dynamics_.is_output(signals_[i]); ++i) {
    pattern[i] = (holds(trace.on, signals_[i]) ? first_true : first_false) &
                 (holds(trace.differing[0], signals_[i]) ? unequal : equal);
  }
  return pattern;
}

Simulator::Health Simulator::advance(Pattern& pattern, const TraceStep& step) {
  budget_.check();
  next_.assign(pattern.size(), equal);
  bool blurred = false;
  for (std::size_t i = 0; i < signals_.size(); ++i) {
    Cases value = evaluate(i, pattern, step);
    if (!within(value, equal)) {
      if (allowed_[i] == 0 && within(value, unequal)) return Health::broken;
      blurred |= allowed_[i] == 0;
      value = coarse(value);
    }
    if (!dynamics_.is_output(signals_[i])) next_[i] = value;
  }
  pattern.swap(next_);
  return blurred ? Health::blurred : Health::fine;
}

bool Simulator::outputs_agree(const Pattern& pattern) {
  for (std::size_t i = signals_.size(); i-- > 0 && dynamics_.is_output(signals_[i]);) {
    if (!within(fire(i, 0, 0, pattern), equal)) return false;
  }
  return true;
}

Cases Simulator::fire(std::size_t place, std::size_t mode, std::uint32_t branch,
                      const Pattern& pattern) {
  if (!dynamics_.has_modes(signals_[place])) mode = 0;
  const auto branches = dynamics_.branches(signals_[place], mode);
  const std::uint32_t* operand = places_[first_list_[place] + mode].data();
  for (std::uint32_t b = 0; b < branch; ++b) operand += branches[b].regulators.size();
  const Program& program = branches[branch].function->program;
  if (slots_.size() <= program.inputs) slots_.resize(1 + program.inputs);
  for (std::uint32_t k = 0; k < program.inputs; ++k) slots_[1 + k] = pattern[operand[k]];
  return program.run(slots_, Logic{});
}

Cases Simulator::evaluate(std::size_t place, const Pattern& pattern, const TraceStep& step) {
  const Signal signal = signals_[place];
  if (dynamics_.is_known_input(signal))
    return holds(step.inputs_on, signal) ? both_true : both_false;
  const auto chosen = [&](std::size_t copy) {
    return std::pair(dynamics_.has_modes(signal) ? step.mode[copy] : 0,
                     step.branch_of(signal, copy));
  };
  const auto [mode, branch] = chosen(0);
  const Cases first = fire(place, mode, branch, pattern);
  if (!dynamics_.hidden() || chosen(0) == chosen(1)) return first;
  return unrelated(first, fire(place, chosen(1).first, chosen(1).second, pattern));
}

std::vector<NodeId> Simulator::surely(const Pattern& pattern, Cases bound) const {
  std::vector<NodeId> nodes;
  for (std::size_t i = 0; i < signals_.size(); ++i) {
    if (within(pattern[i], bound)) nodes.push_back(node_id(signals_[i]));
  }
  return nodes;
}

std::vector<NodeId> Simulator::may_differ(const Pattern& pattern) const {
  std::vector<NodeId> nodes;
  for (std::size_t i = 0; i < signals_.size(); ++i) {
    if (!within(pattern[i], equal)) nodes.push_back(node_id(signals_[i]));
  }
  return nodes;
}

Witness Simulator::cycle_at(const Pattern& pattern) const {
  Witness cycle{.kind = Witness::Kind::cycle,
                .on = surely(pattern, first_true),
                .differing = surely(pattern, unequal),
                .off = surely(pattern, first_false)};
  std::ranges::set_difference(may_differ(pattern), cycle.differing,
                              std::back_inserter(cycle.unsure));
  return cycle;
}

}  // namespace pbnobs::detail
