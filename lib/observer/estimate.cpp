#include <algorithm>
#include <array>

#include <pbnobs/observer.hpp>

#include "model/circuit_solver.hpp"
#include "model/levels.hpp"
#include "observer/readings.hpp"
#include "observer/unrolling.hpp"
#include "support/random.hpp"

namespace pbnobs {
namespace detail {
namespace {

/// Finds the nodes that have one value in all runs that fit: the backbone of the formula.
/// In a network with levels, its nodes are the thresholds.
/// It writes each fact into the estimate once it is proved, so that a limit loses nothing.
class Estimator {
 public:
  Estimator(const Unrolling& run, const Budget& budget, Estimate& estimate)
      : run_(run), solver_(run.graph, budget), estimate_(estimate) {}

  void settle() {
    std::vector<int> rows;
    for (const Expr fit : run_.fits) rows.push_back(solver_.literal(fit));
    if (!satisfiable(rows)) return find_contradiction(rows);
    auto open = candidates();
    for (const int row : rows) solver_.add({row});
    for (Candidate& candidate : open) candidate.literal = solver_.literal(candidate.value);
    flip_together(open);
    flip_one_by_one(open);
  }

 private:
  /// A node that has had one value in all runs seen so far.
  struct Candidate {
    StateEstimate* state;
    std::size_t node;
    bool on;
    Expr value;  // true if the node has that value
    int literal = 0;

    void settle(bool determined) const {
      state->undecided.reset(node);
      state->determined[node] = determined;
      state->state.values[node] = determined && on;
    }
    [[nodiscard]] bool open() const { return state->undecided[node]; }
  };

  bool satisfiable(std::span<const int> assumptions) {
    return solver_.solve(assumptions) == Solver::Result::satisfiable;
  }

  void find_contradiction(std::span<const int> rows) {
    std::size_t fitting = 0;
    std::size_t failing = rows.size();
    while (true) {
      estimate_.contradiction = failing - 1;
      if (fitting + 1 == failing) break;
      const std::size_t middle = (fitting + failing) / 2;
      (satisfiable(rows.first(middle)) ? fitting : failing) = middle;
    }
    estimate_.initial.undecided.reset();
    estimate_.current.undecided.reset();
  }

  /// Takes the solver's run, and varies at random the variables that no reading depends on. That
  /// gives 64 runs that fit, which show most undetermined nodes without a query.
  std::vector<Candidate> candidates() {
    Random random(0);
    std::vector<std::uint64_t> variables(run_.variables);
    for (auto& word : variables) word = random.word();
    ConeFinder finder(run_.graph);
    for (const auto g : finder.cone(run_.fits)) {
      if (run_.graph[g].has_operands()) continue;
      variables[run_.graph[g].variable()] =
          solver_.value(solver_.literal(Expr::of_gate(g))) ? ~0ULL : 0;
    }
    std::vector<std::uint64_t> gates;
    run_.graph.evaluate(variables, gates);
    std::vector<Candidate> open;
    const auto add = [&](const std::vector<Expr>& values, StateEstimate& state) {
      for (std::size_t node = 0; node < values.size(); ++node) {
        const std::uint64_t word = word_of(gates, values[node]);
        const Candidate candidate{&state, node, word != 0, values[node].negated_if(word == 0)};
        if (values[node].is_constant() || (word != 0 && ~word != 0)) {
          candidate.settle(values[node].is_constant());
        } else {
          open.push_back(candidate);
        }
      }
    };
    add(run_.initial, estimate_.initial);
    add(run_.current, estimate_.current);
    return open;
  }

  void drop_flipped(std::span<const Candidate> candidates) const {
    for (const Candidate& candidate : candidates) {
      if (candidate.open() && !solver_.value(candidate.literal)) candidate.settle(false);
    }
  }

  void confirm(const Candidate& candidate) {
    candidate.settle(true);
    solver_.add({candidate.literal});
  }

  /// Asks for a run in which many candidates have their other value, as each satisfiable query
  /// costs a pass over the formula. One that fails alone is determined; those that fail together
  /// wait.
  void flip_together(const std::vector<Candidate>& candidates) {
    constexpr std::size_t chunk_size = 128;
    for (std::size_t next = 0; next < candidates.size();) {
      std::vector<const Candidate*> chunk;
      for (; next < candidates.size() && chunk.size() < chunk_size; ++next) {
        if (candidates[next].open()) chunk.push_back(&candidates[next]);
      }
      while (!chunk.empty()) {
        std::vector<int> flips;
        flips.reserve(chunk.size());
        for (const Candidate* candidate : chunk) flips.push_back(-candidate->literal);
        if (satisfiable(flips)) {
          drop_flipped(candidates);
          break;
        }
        const auto core = std::partition(
            chunk.begin(), chunk.end(),
            [&](const Candidate* candidate) { return !solver_.failed(-candidate->literal); });
        if (chunk.end() - core == 1) confirm(**core);
        chunk.erase(core, chunk.end());
      }
    }
  }

  void flip_one_by_one(const std::vector<Candidate>& candidates) {
    for (const Candidate& candidate : candidates) {
      if (!candidate.open()) continue;
      if (satisfiable(std::array{-candidate.literal})) {
        drop_flipped(candidates);
      } else {
        confirm(candidate);
      }
    }
  }

  const Unrolling& run_;
  CircuitSolver solver_;
  Estimate& estimate_;
};

/// From what is known of the thresholds to what is known of the levels.
StateEstimate by_level(const Model& model, const StateEstimate& thresholds) {
  const auto first = first_thresholds(model);
  const NodeSet none(model.size());
  StateEstimate nodes{~none, {.levels = std::vector<Level>(model.size())}, none};
  for (std::size_t node = 0; node < model.size(); ++node) {
    Level level = 0;
    bool varies = false;
    for (auto t = first[node]; t < first[node + 1]; ++t) {
      level += Level{thresholds.state.values[t]};
      varies |= !thresholds.determined[t] && !thresholds.undecided[t];
      if (!thresholds.determined[t]) nodes.determined.reset(node);
    }
    if (nodes.determined[node]) nodes.state.levels[node] = level;
    nodes.undecided[node] = !nodes.determined[node] && !varies;
  }
  return nodes;
}

}  // namespace
}  // namespace detail

Estimate estimate(const Network& network, const Readings& readings,
                  const EstimateOptions& options) {
  detail::validate(network.model(), readings);
  detail::require_synchronous(network.model());
  const FixedLevels fixed = detail::all_fixed(options.fixed, options.fixed_levels);
  const NodeSet none(detail::first_thresholds(network.model()).back());
  const StateEstimate open{none, {none}, ~none};
  Estimate result{open, open};
  result.limit = detail::until_limit([&] {
    const detail::Budget budget(options.limits);
    const NodeSet inputs = detail::driven_nodes(network, options.inputs, fixed);
    const Network treated = detail::substituted(network, fixed);
    const auto run = detail::unroll(treated.model(), readings, inputs, fixed, budget);
    detail::Estimator(run, budget, result).settle();
  });
  if (network.has_levels()) {
    for (StateEstimate* state : {&result.initial, &result.current})
      *state = detail::by_level(network.model(), *state);
  }
  return result;
}

}  // namespace pbnobs
