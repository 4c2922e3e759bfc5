#include "engines/sat/fates/readings.hpp"

#include <algorithm>

#include "support/at_most.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// Gives a literal that asks for a fate which differs from `fate` on one of `nodes`.
int ask_for_other_value(FateSolver& cell, const Fate& fate, const NodeSet& nodes) {
  const int asked = cell.sat().new_variable();
  std::vector<int> differs{-asked};
  for (const Signal node : members(nodes)) {
    for (const bool value : {false, true}) {
      const bool may = fate.free[node] || fate.on[node] == value;
      differs.push_back(cell.may(0, node, value) * (may ? -1 : 1));
    }
  }
  cell.sat().add(differs);
  return asked;
}

bool has_solution(FateSolver& cell, std::vector<int> assumptions) {
  return cell.solve(std::move(assumptions)) == Solver::Result::satisfiable;
}

/// Whether the signals hold so many of these nodes that their values alone make over `most` rows.
/// A sensor that reads k of them, as the bits of a range, gives k + 1 readings.
template <class SameSensor>
bool vary_too_much(Region signals, const NodeSet& varying, std::size_t most,
                   const SameSensor& same_sensor) {
  std::erase_if(signals, [&](Signal s) { return s >= varying.size() || !varying[s]; });
  for (std::size_t first = 0, end = 0; first < signals.size() && most > 0; first = end) {
    while (end < signals.size() && same_sensor(signals[first], signals[end])) ++end;
    most /= end - first + 1;
  }
  return most == 0;
}

/// As `list_readings`, of one group and in its numbers. Its rows are in no order. Its steady states
/// are counted by the nodes `counted`.
ReadingList readings_of(const Fragment& group, const Region& signals, const NodeSet& counted,
                        std::size_t most, const Budget& budget) {
  FateSolver cell(group, 1, budget);
  std::vector<int> literals;
  for (const Signal signal : signals) literals.push_back(cell.state(0, signal));
  ReadingList list;
  if (group.problem.steady && has_solution(cell, {})) {
    const int another = ask_for_other_value(cell, cell.fate(0), counted);
    list.steady_states = counted.any() && has_solution(cell, {another}) ? 2 : 1;
    cell.sat().add({-another});
    if (most == 0) return list;
  }
  while (has_solution(cell, {})) {
    Fate fate = cell.fate(0);
    if (list.readings.size() == most ||
        vary_too_much(signals, fate.free, most,
                      [&](Signal a, Signal b) { return group.same_sensor(a, b); }))
      return {list.steady_states};
    Reading reading;
    std::vector<int> other_reading;
    for (const int literal : literals) {
      const bool value = cell.sat().value(literal);
      reading.emplace_back(value);
      other_reading.push_back(value ? -literal : literal);
    }
    list.readings.emplace_back(std::move(reading), std::move(fate));
    if (signals.empty()) break;
    cell.sat().add(other_reading);
  }
  list.complete = true;
  return list;
}

}  // namespace

Interpreter::Interpreter(const Problem& problem, const Region& signals, std::size_t wrong,
                         const Budget& budget)
    : problem_(problem),
      dynamics_(problem, budget),
      whole_(dynamics_, budget),
      cell_(whole_, 1, budget) {
  Solver& solver = cell_.sat();
  // The observer knows a fixed node's value, but a sensor on it can still be wrong.
  const NodeSet trusted = problem.given - fixed_nodes(problem.network.model(), problem.fixed);
  std::vector<int> errors;
  Signal last = 0;
  for (const Signal signal : signals) {
    const bool may_err = wrong > 0 && signal < trusted.size() && !trusted[signal];
    const int actual = cell_.state(0, signal);
    read_as_on_.push_back(may_err ? solver.new_variable() : actual);
    if (!may_err) continue;
    // A wrong level is one wrong reading, however many of its bits are wrong.
    if (errors.empty() || !whole_.same_sensor(last, signal))
      errors.push_back(solver.new_variable());
    solver.add({errors.back(), read_as_on_.back(), -actual});
    solver.add({errors.back(), -read_as_on_.back(), actual});
    last = signal;
  }
  add_at_most(solver, errors, wrong, budget);
}

std::optional<Meaning> Interpreter::meaning(std::span<const std::optional<bool>> reading) {
  std::vector<int> assumptions;
  for (std::size_t i = 0; i < reading.size(); ++i) {
    if (const auto value = reading[i]) assumptions.push_back(read_as_on_[i] * (*value ? 1 : -1));
  }
  if (!has_solution(cell_, assumptions)) return std::nullopt;
  Meaning found{cell_.fate(0), NodeSet(problem_.targets.size())};
  const Fate& first = found.fate;
  for (bool more = true; more && found.open != problem_.targets; assumptions.pop_back()) {
    assumptions.push_back(ask_for_other_value(cell_, first, problem_.targets - found.open));
    more = has_solution(cell_, assumptions);
    if (more) {
      const Fate other = cell_.fate(0);
      found.open |=
          ((first.free ^ other.free) | ((first.on ^ other.on) - first.free)) & problem_.targets;
    }
    cell_.sat().add({-assumptions.back()});
  }
  return found;
}

bool inputs_vary_too_much(const Problem& problem, const Region& signals, std::size_t most) {
  const Model& model = problem.network.model();
  return vary_too_much(
      signals, problem.network.inputs() | problem.inputs, most,
      [&](Signal a, Signal b) { return model.sensor_of(a) == model.sensor_of(b); });
}

ReadingList list_readings(const Problem& problem, const Region& signals, std::size_t nodes,
                          std::size_t most, const Budget& budget) {
  // Every setting of the inputs has a fate, though it need not have a steady state.
  if (!problem.steady && inputs_vary_too_much(problem, signals, most)) return {};
  const Dynamics dynamics(problem, budget);
  const Fragment whole(dynamics, budget);
  NodeSet counted(nodes);
  counted.flip().resize(whole.nodes);
  // The readings are all combinations of one from each independent group.
  ReadingList list{.steady_states = problem.steady ? 1U : 0U, .complete = true};
  auto& rows = list.readings;
  rows.emplace_back(Reading(signals.size()), Fate{NodeSet(whole.nodes), NodeSet(whole.nodes)});
  for (const Region& region : independent_groups(whole)) {
    const Fragment group(whole, region);
    Region read;
    for (Signal signal = 0; signal < region.size(); ++signal) {
      if (holds(signals, region[signal])) read.push_back(signal);
    }
    const std::size_t before = rows.size();
    const ReadingList own =
        readings_of(group, read, list.steady_states < 2 ? group.within(counted) : NodeSet(),
                    list.complete ? most / before : 0, budget);
    if (own.complete && own.readings.empty()) return {.complete = true};
    list.steady_states = std::max(list.steady_states, own.steady_states);
    list.complete &= own.complete;
    // Even with too many readings, a later group may show that there is no steady state at all.
    if (!list.complete && !problem.steady) return {};
    rows.resize(before * own.readings.size());
    for (std::size_t r = rows.size(); r-- > 0;) {
      budget.check();
      if (r >= before) rows[r] = rows[r % before];
      const auto& [reading, fate] = own.readings[r / before];
      for (std::size_t i = 0; i < read.size(); ++i)
        rows[r].first[place_in(signals, region[read[i]])] = reading[i];
      group.put(fate, rows[r].second);
    }
  }
  std::sort(rows.begin(), rows.end(),
            [](const auto& a, const auto& b) { return a.first < b.first; });
  return list;
}

FateKinds fate_kinds(const Problem& problem, int conflicts, const Budget& budget) {
  const Dynamics dynamics(problem, budget);
  const Fragment whole(dynamics, budget);
  FateSolver cell(whole, 1, budget);
  Solver& solver = cell.sat();
  const int cyclic = solver.new_variable();
  const int steady = solver.new_variable();
  std::vector<int> some_free{-cyclic};
  for (Signal node = 0; node < problem.network.node_count(); ++node) {
    const int free = some_free.emplace_back(solver.new_variable());
    for (const bool value : {false, true}) solver.add({-free, cell.may(0, node, value)});
    solver.add({-steady, -cell.may(0, node, false), -cell.may(0, node, true)});
  }
  solver.add(some_free);
  const auto exists = [&](int kind) -> std::optional<bool> {
    const Solver::Result result = cell.solve({kind}, conflicts);
    if (result == Solver::Result::unknown) return std::nullopt;
    return result == Solver::Result::satisfiable;
  };
  // Every network has a fate, so it has one kind if it lacks the other.
  FateKinds kinds{.steady = exists(steady)};
  kinds.cyclic = kinds.steady == false ? true : exists(cyclic);
  if (kinds.cyclic == false) kinds.steady = true;
  return kinds;
}

}  // namespace pbnobs::detail
