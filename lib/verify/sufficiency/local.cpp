// Asks of one node at a time whether it can differ although all readings agree, by
// counterexample-guided abstraction refinement. At first every node at every step is a free
// variable. Each solution is run on the real network, and the facts that it ignores are added,
// until there is no solution or the run is a true counterexample.

#include <algorithm>
#include <atomic>
#include <map>
#include <set>
#include <tuple>

#include "model/circuit_solver.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"
#include "verify/obstructions/replay.hpp"
#include "verify/question/unrolling.hpp"
#include "verify/sufficiency/sufficiency.hpp"

namespace pbnobs::detail::audit {
namespace {

class Query {
 public:
  Query(const Wiring& wiring, const NodeSet& read, std::size_t steps, Replay& replay)
      : wiring_(wiring),
        read_(read),
        steps_(steps),
        replay_(replay),
        unrolling_(wiring),
        finder_(unrolling_.graph),
        solver_(unrolling_.graph, wiring.budget) {}

  bool is_determined(std::uint32_t node) {
    assume(variable({wiring_.initial() ? 0 : steps_, About::difference, node}));
    const auto is_target = [&](std::uint32_t other) { return wiring_.targets[other]; };
    while (has_solution()) {
      const Witness run = solution();
      replay_.start(run, true);
      std::vector<Fact> ignored;
      std::vector<Fact> noticed;
      for (std::size_t step = 0; step <= steps_ && noticed.empty(); ++step) {
        if (step > 0) replay_.advance();
        noticed = differing_readings(step);
        add_wrong_guesses(step, ignored);
      }
      if (noticed.empty() &&
          (wiring_.initial() || std::ranges::any_of(replay_.differences(), is_target)))
        return false;
      // A missing reading is the likelier cause, and brings in less of the network.
      std::erase_if(noticed, [&](const Fact& fact) { return added_.contains(fact); });
      if (!noticed.empty()) ignored = std::move(noticed);
      if (ignored.empty()) throw std::logic_error("the verifier's formula and replay disagree");
      for (const Fact& fact : ignored) add(fact);
    }
    return true;
  }

 private:
  enum class About { value, difference, output };
  /// Names a variable by its step and its node or output. As a fact, it says that the node follows
  /// its rule at that step, or that the output agrees.
  using Fact = std::tuple<std::size_t, About, std::uint32_t>;

  Expr variable(const Fact& fact) {
    const auto [step, about, node] = fact;
    if (about == About::difference && read_[node]) return Expr::constant(false);
    const auto [entry, added] = variables_.try_emplace(fact);
    if (!added) return entry->second;
    // No rule gives these their level.
    if (wiring_.coding.has_levels() && (step == 0 || wiring_.inputs[node]))
      unchecked_codes_.emplace_back(step, wiring_.coding.node_of(node));
    return entry->second = unrolling_.fresh();
  }

  /// A solution is run on the real network, so it must hold no code that means no level.
  bool has_solution() {
    while (!unchecked_codes_.empty()) {
      const auto [step, node] = unchecked_codes_.back();
      unchecked_codes_.pop_back();
      assume(
          unrolling_.has_levels(node, nodes(step, About::value), nodes(step, About::difference)));
    }
    return solver_.solve() == Solver::Result::satisfiable;
  }

  Unrolling::Nodes nodes(std::size_t step, About about) {
    return [=, this](std::uint32_t node) { return variable({step, about, node}); };
  }

  void assume(Expr truth) {
    solver_.add({solver_.literal(truth)});
    used_.resize(unrolling_.graph.size());
    for (const auto gate : finder_.cone(truth)) used_[gate] = true;
  }

  void add(const Fact& fact) {
    added_.insert(fact);
    const auto [step, about, which] = fact;
    const std::size_t from = about == About::output ? step : step - 1;
    const auto values = nodes(from, About::value);
    const auto differences = nodes(from, About::difference);
    if (about == About::output) {
      return assume(!unrolling_.difference(wiring_.model.outputs[which], values, differences));
    }
    const Expr meaning = about == About::value
                             ? unrolling_.next(which, from, Unrolling::Copy::first, values)
                             : unrolling_.next_difference(which, from, values, differences);
    assume(!unrolling_.graph.parity(variable(fact), meaning));
  }

  [[nodiscard]] bool is_true(Expr variable) {
    return used_[variable.gate()] && solver_.value(solver_.literal(variable));
  }

  Witness solution() {
    Witness run{.steps = unrolling_.steps(steps_, [&](Expr bit) { return is_true(bit); })};
    for (const auto& [fact, variable] : variables_) {
      const auto [step, about, node] = fact;
      if (!is_true(variable)) continue;
      if (step == 0) {
        (about == About::value ? run.on : run.differing).push_back(node_id(node));
      } else if (wiring_.inputs[node]) {
        run.steps[step - 1].inputs_on.push_back(node_id(node));
      }
    }
    return run;
  }

  std::vector<Fact> differing_readings(std::size_t step) {
    std::vector<Fact> facts;
    for (const auto node : replay_.differences()) {
      if (read_[node]) facts.emplace_back(step, About::difference, node);
    }
    for (const auto j : replay_.differing_outputs()) facts.emplace_back(step, About::output, j);
    return facts;
  }

  void add_wrong_guesses(std::size_t step, std::vector<Fact>& facts) {
    for (auto entry = variables_.lower_bound({step, About::value, 0});
         entry != variables_.end() && std::get<0>(entry->first) == step; ++entry) {
      const auto& [fact, variable] = *entry;
      if (!used_[variable.gate()] || added_.contains(fact)) continue;
      const auto [when, about, node] = fact;
      const Holds real = about == About::value ? replay_.value(node, when) : replay_.differs(node);
      if (is_true(variable) != (real == Holds::always)) facts.push_back(fact);
    }
  }

  const Wiring& wiring_;
  const NodeSet& read_;
  std::size_t steps_;
  Replay& replay_;
  Unrolling unrolling_;
  ConeFinder finder_;
  CircuitSolver solver_;
  std::map<Fact, Expr> variables_;
  std::set<Fact> added_;
  /// Each is a step and a node of `Wiring::by_level`.
  std::vector<std::pair<std::size_t, std::uint32_t>> unchecked_codes_;
  std::vector<bool> used_;  // the gates that the solver has
};

}  // namespace

bool suffices_locally(const Wiring& wiring, const NodeSet& read, std::size_t steps) {
  const auto unread = members(wiring.targets - read);
  std::atomic<bool> suffices = true;
  parallel_ranges(unread.size(), [&](std::size_t begin, std::size_t end) {
    Replay replay(wiring);
    for (std::size_t i = begin; i < end && suffices; ++i) {
      if (!Query(wiring, read, steps, replay).is_determined(unread[i])) suffices = false;
    }
  });
  return suffices;
}

}  // namespace pbnobs::detail::audit
