#include "verify/obstructions/replay.hpp"

#include <algorithm>

#include "model/circuit_solver.hpp"
#include "model/program.hpp"
#include "support/random.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail::audit {
namespace {

/// Up to this many unknowns, trying all values is quicker than starting a solver.
constexpr std::size_t few_unknowns = 12;

Holds surely(bool value) { return value ? Holds::always : Holds::never; }

}  // namespace

std::vector<std::uint32_t> exposed_nodes(const Wiring& wiring, const Witness::Step& step,
                                         const std::vector<std::uint32_t>& differing) {
  const Switching& other = step.other_switching ? *step.other_switching : step.switching;
  std::vector<std::uint32_t> candidates;
  if (other.subnetwork != step.switching.subnetwork) {
    candidates = members(~wiring.inputs);
  } else if (step.other_switching) {
    for (const Switching* side : {&step.switching, &other}) {
      for (const auto& [node, rule] : side->rules) {
        if (!wiring.inputs[index(node)]) candidates.push_back(static_cast<std::uint32_t>(node));
      }
    }
  }
  for (const auto node : differing) {
    candidates.insert(candidates.end(), wiring.readers[node].begin(), wiring.readers[node].end());
  }
  sort_unique(candidates);
  return candidates;
}

std::vector<std::uint32_t> exposed_outputs(const Wiring& wiring,
                                           const std::vector<std::uint32_t>& differing) {
  std::vector<std::uint32_t> outputs;
  for (const auto node : differing) {
    outputs.insert(outputs.end(), wiring.outputs[node].begin(), wiring.outputs[node].end());
  }
  sort_unique(outputs);
  return outputs;
}

Replay::Replay(const Wiring& wiring)
    : wiring_(wiring), differs_(wiring.model.size(), Holds::never) {}

void Replay::start(const Witness& run, bool concrete) {
  run_ = &run;
  concrete_ = concrete;
  now_ = 0;
  for (const auto place : remembered_) values_[place].reset();
  remembered_.clear();
  if (const std::size_t cells = cell(0, run.steps.size() + 1); cells > values_.size()) {
    wiring_.budget.require(2 * static_cast<double>(cells), "the replay of an obstruction");
    values_.resize(cells);
  }
  for (const NodeId node : run.off) remember(static_cast<std::uint32_t>(node), 0, Holds::never);
  for (const NodeId node : run.on) remember(static_cast<std::uint32_t>(node), 0, Holds::always);
  std::vector<std::pair<std::uint32_t, Holds>> differences;
  for (const NodeId node : run.differing) differences.emplace_back(index(node), Holds::always);
  if (!concrete) {
    for (const NodeId node : run.unsure) differences.emplace_back(index(node), Holds::sometimes);
  }
  set_differences(differences);
}

void Replay::remember(std::uint32_t node, std::size_t step, Holds value) {
  values_[cell(node, step)] = value;
  remembered_.push_back(cell(node, step));
}

void Replay::set_differences(const std::vector<std::pair<std::uint32_t, Holds>>& differences) {
  for (const auto node : differences_) differs_[node] = Holds::never;
  differences_.clear();
  for (const auto& [node, holds] : differences) {
    differs_[node] = holds;
    differences_.push_back(node);
  }
}

void Replay::advance() {
  wiring_.budget.check();
  const Witness::Step& step = run_->steps[now_];
  const Switching& other = step.other_switching ? *step.other_switching : step.switching;
  std::vector<std::pair<std::uint32_t, Holds>> differences;
  for (const auto node : exposed_nodes(wiring_, step, differences_)) {
    const Holds holds =
        compare(wiring_.model.rule(node, step.switching), wiring_.model.rule(node, other));
    if (holds != Holds::never) differences.emplace_back(node, holds);
  }
  set_differences(differences);
  ++now_;
}

std::vector<std::uint32_t> Replay::differing_outputs() {
  std::vector<std::uint32_t> outputs = exposed_outputs(wiring_, differences_);
  std::erase_if(outputs, [&](std::uint32_t j) {
    return compare(wiring_.model.outputs[j], wiring_.model.outputs[j]) == Holds::never;
  });
  return outputs;
}

Holds Replay::value(std::uint32_t node, std::size_t step) {
  pending_.assign(1, {node, step});
  while (!pending_.empty()) {
    const auto [target, t] = pending_.back();
    if (values_[cell(target, t)]) {
      pending_.pop_back();
    } else if (t == 0) {
      remember(target, t, concrete_ ? Holds::never : Holds::sometimes);
    } else if (const Witness::Step& last = run_->steps[t - 1]; wiring_.inputs[target]) {
      const auto& on = last.inputs_on;
      remember(target, t, surely(std::binary_search(on.begin(), on.end(), node_id(target))));
    } else {
      const Expr rule = wiring_.model.rule(target, last.switching);
      const std::size_t waiting = pending_.size();
      for (const auto regulator : wiring_.regulators(rule)) {
        if (!values_[cell(regulator, t - 1)]) pending_.emplace_back(regulator, t - 1);
      }
      if (pending_.size() == waiting) remember(target, t, decide(rule, std::nullopt, t - 1));
    }
  }
  return *values_[cell(node, step)];
}

Holds Replay::compare(Expr first, Expr second) {
  const auto agrees = [&](std::uint32_t node) { return differs_[node] == Holds::never; };
  const auto regulators = wiring_.regulators(first);
  if (first == second && std::all_of(regulators.begin(), regulators.end(), agrees)) {
    return Holds::never;
  }
  for (const Expr rule : {first, second}) {
    for (const auto node : wiring_.regulators(rule)) static_cast<void>(value(node, now_));
  }
  return decide(first, second, now_);
}

/// Evaluates what `decide` asks, in any logic. The unknown value of node i has the number 2i, and
/// its unknown difference 2i + 1. `unknown(k)` gives the value of entry k of `unknowns_`.
template <class Logic, class Value, class Unknown>
Value Replay::evaluate(Expr first, std::optional<Expr> second, std::size_t step, Logic& logic,
                       std::vector<Value>& slots, const Unknown& unknown) const {
  const auto known_or = [&](Holds holds, std::uint32_t name) -> Value {
    if (holds != Holds::sometimes) return Value::constant(holds == Holds::always);
    const auto found = std::lower_bound(unknowns_.begin(), unknowns_.end(), name);
    return unknown(static_cast<std::uint32_t>(found - unknowns_.begin()));
  };
  const auto in_first = [&](std::uint32_t node) {
    return known_or(*values_[cell(node, step)], 2 * node);
  };
  const auto in_second = [&](std::uint32_t node) {
    return logic.parity(in_first(node), known_or(differs_[node], 2 * node + 1));
  };
  const Value result = wiring_.apply(first, logic, slots, in_first);
  return second ? logic.parity(result, wiring_.apply(*second, logic, slots, in_second)) : result;
}

Holds Replay::decide(Expr first, std::optional<Expr> second, std::size_t step) {
  wiring_.budget.check();
  unknowns_.clear();
  for (const Expr rule : {first, second.value_or(Expr{})}) {
    for (const auto node : wiring_.regulators(rule)) {
      if (values_[cell(node, step)] == Holds::sometimes) unknowns_.push_back(2 * node);
      if (second && differs_[node] == Holds::sometimes) unknowns_.push_back(2 * node + 1);
    }
  }
  sort_unique(unknowns_);

  const bool exhaustive = unknowns_.size() <= few_unknowns;
  const std::size_t blocks = exhaustive ? ((std::size_t{1} << unknowns_.size()) + 63) / 64 : 2;
  std::uint64_t ones = 0;
  std::uint64_t zeros = 0;
  BitLogic logic;
  for (std::size_t block = 0; block < blocks; ++block) {
    const Bits bits = evaluate(first, second, step, logic, slots_, [&](std::uint32_t i) {
      return Bits{exhaustive ? counting_word(i, block) : mix(2 * (i + 1) + block)};
    });
    ones |= bits.word;
    zeros |= ~bits.word;
    if (ones != 0 && zeros != 0) return Holds::sometimes;
  }
  const bool seen = ones != 0;
  if (exhaustive) return surely(seen);

  // The graph folds the known values away, which often settles it without a solver.
  ExpressionGraph graph;
  std::vector<Expr> slots;
  const Expr result = evaluate(first, second, step, graph, slots,
                               [&](std::uint32_t i) { return graph.variable(i); });
  if (result.is_constant()) return surely(seen);
  CircuitSolver solver(graph, wiring_.budget);
  solver.add({solver.literal(result.negated_if(seen))});
  return solver.solve() == Solver::Result::unsatisfiable ? surely(seen) : Holds::sometimes;
}

}  // namespace pbnobs::detail::audit
