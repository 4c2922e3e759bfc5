#include "support/trial.hpp"

#include <array>
#include <sstream>
#include <stdexcept>

#include <pbnobs/evidence.hpp>
#include <pbnobs/io.hpp>

#include "model/model.hpp"
#include "support/oracle.hpp"
#include "support/random.hpp"
#include "support/sets.hpp"

namespace testing {
namespace {

using namespace pbnobs;

constexpr std::size_t most_oracle_nodes = 6;

void demand(bool holds, const std::string& otherwise) {
  if (!holds) throw std::logic_error(otherwise);
}

std::vector<Engine> engines_for(const Question& question, std::size_t nodes) {
  std::vector engines{Engine::bitset, Engine::automatic};
  if (question.guarantee == Guarantee::possible) return engines;
  engines.push_back(Engine::sat);
  if (nodes <= 5 && question.goal == Goal::observability && question.inputs == Inputs::held &&
      question.switching == SwitchingView::known && question.guarantee == Guarantee::finite_time &&
      question.targets.none()) {
    engines.push_back(Engine::enumerate);
  }
  return engines;
}

Solution oracle_solution(const Specimen& specimen, const SolveOptions& options) {
  const Question& question = options.question;
  Solution solution{
      .sensor_sets = oracle_minimum(specimen, question, options.forbidden, options.costs.units),
      .complete = true,
      .forced = NodeSet(specimen.nodes)};
  solution.status = solution.sensor_sets.empty() ? Status::infeasible : Status::optimal;
  if (solution.sensor_sets.empty()) return solution;
  for (const NodeSet& set : solution.sensor_sets) {
    solution.horizons.push_back(oracle_check(specimen, set, question).horizon);
  }
  for (const auto node : detail::members(~options.forbidden)) {
    const NodeSet others = (~options.forbidden).reset(node);
    solution.forced[node] = !oracle_check(specimen, others, question).sufficient;
  }
  return solution;
}

/// The first answers that it is given are those that all later ones must equal.
class Comparison {
 public:
  explicit Comparison(const Trial& trial) : trial_(trial), specimen_(specimen_of(trial.recipe)) {
    if (specimen_.nodes > most_oracle_nodes) return;
    solution_ = oracle_solution(specimen_, trial.options);
    answer_ = oracle_check(specimen_, trial.sensors, trial.options.question);
  }

  void solve(Engine engine) {
    SolveOptions options = trial_.options;
    options.engine = engine;
    options.all = true;
    const Solution found = minimum_sensors(specimen_.network, options);
    for (const Witness& witness : found.obstructions) {
      demand(specimen_.nodes > most_oracle_nodes || holds(witness), "an obstruction is none");
    }
    // The verifier is the second method where the first engine is alone.
    std::ostringstream evidence;
    write_evidence(evidence, specimen_.network, options, found);
    const Verification verified = verify(specimen_.network, evidence.str(), options.limits);
    demand(verified.result != Verification::Result::invalid, "verify: " + verified.reason);
    if (!found.limit.empty()) return;
    compared |= solution_ || verified.result == Verification::Result::valid;
    if (!solution_) solution_ = found;
    demand(found.status == solution_->status, "the status is wrong");
    demand(found.sensor_sets == solution_->sensor_sets, "the sets are wrong");
    demand(found.horizons == solution_->horizons, "the horizons are wrong");
    demand(found.forced == solution_->forced, "the forced nodes are wrong");
    demand(found.complete == solution_->complete, "'complete' is wrong");
    demand(found.lower_bound == found.cost, "the bound is not the cost");
    if (found.status == Status::infeasible || specimen_.nodes > most_oracle_nodes) return;

    options.all = false;
    const Solution first = minimum_sensors(specimen_.network, options);
    if (!first.limit.empty()) return;
    demand(first.sensor_sets == std::vector{found.sensor_sets[0]}, "the first set is wrong");
    demand(!first.complete || found.sensor_sets.size() == 1, "the first set is not the only one");
  }

  void check(Engine engine) {
    const Verdict verdict = check_sensors(specimen_.network, trial_.sensors,
                                          {engine, trial_.options.question, trial_.options.limits});
    if (!verdict.limit.empty()) return;
    if (!answer_) answer_ = {verdict.sufficient, verdict.horizon};
    demand(verdict.sufficient == answer_->sufficient, "the verdict is wrong");
    demand(verdict.horizon == answer_->horizon, "the verdict's horizon is wrong");
    demand(verdict.witness.has_value() != verdict.sufficient, "the witness is missing or spare");
    if (!verdict.witness) return;
    demand(holds(*verdict.witness), "the witness is none");
    demand(!detail::set_of(specimen_.nodes, verdict.witness->nodes).intersects(trial_.sensors),
           "a sensor sees the witness");
  }

  bool compared = false;

 private:
  [[nodiscard]] bool holds(const Witness& witness) const {
    return witness_holds(specimen_.network, witness, trial_.options.question);
  }

  const Trial& trial_;
  Specimen specimen_;
  std::optional<Solution> solution_;
  std::optional<Answer> answer_;
};

}  // namespace

std::vector<Question> kinds_of_question() {
  std::vector<Question> kinds{{.guarantee = Guarantee::asymptotic},
                              {.guarantee = Guarantee::possible}};
  for (const Inputs inputs : {Inputs::held, Inputs::known}) {
    for (const NodeSet& targets : {NodeSet(), NodeSet(1, 1)}) {
      kinds.push_back({.goal = Goal::markers, .inputs = inputs, .targets = targets});
      for (const Goal goal : {Goal::observability, Goal::reconstructibility}) {
        for (const SwitchingView switching : {SwitchingView::known, SwitchingView::hidden}) {
          kinds.push_back(
              {.goal = goal, .inputs = inputs, .switching = switching, .targets = targets});
        }
      }
    }
  }
  return kinds;
}

Trial random_trial(std::uint64_t seed, const Question& kind, std::size_t most_nodes) {
  Trial trial{random_recipe(seed, most_nodes), {.question = kind}, {}};
  const std::size_t n = trial.recipe.nodes();
  detail::Random random(~seed);
  const auto some = [&] {
    const auto word = random.word();
    return NodeSet(n, word & word >> 32U);
  };
  SolveOptions& options = trial.options;
  trial.sensors = some();
  options.question.measured = options.forbidden = NodeSet(n);
  if (kind.goal == Goal::markers && random.below(8) > 0)
    plant_steady_states(trial.recipe, random.word());
  if (kind.targets.any()) options.question.targets = (some() & some()).set(random.below(n));
  if (kind.targets.any() && random.bit()) options.forbidden = options.question.targets;
  for (auto count = random.below(4) == 0 ? 1 + random.below(2) : 0; count > 0; --count) {
    options.question.fixed[detail::node_id(random.below(n))] = random.bit();
  }
  if (seed % 3 != 0) return trial;
  options.question.measured = some() & some();
  options.forbidden |= some();
  while (options.costs.units.size() < n) {
    options.costs.units.push_back(static_cast<Cost>(1 + random.below(4)));
  }
  return trial;
}

Result run_trial(const Trial& trial) {
  Comparison comparison(trial);
  for (const Engine engine : engines_for(trial.options.question, trial.recipe.nodes())) {
    try {
      comparison.solve(engine);
      comparison.check(engine);
    } catch (const std::exception& fault) {
      constexpr std::array names{"auto", "bitset", "sat", "enumerate"};
      return {std::string(names[static_cast<std::size_t>(engine)]) + ": " + fault.what()};
    }
  }
  return {{}, comparison.compared};
}

std::string describe(const Trial& trial) {
  const Network network = specimen_of(trial.recipe).network;
  const SolveOptions& options = trial.options;
  const Question& question = options.question;
  std::ostringstream text;
  const auto choice = [&](const char* flag, auto value, std::vector<const char*> names) {
    text << ' ' << flag << ' ' << names.at(static_cast<std::size_t>(value));
  };
  const auto list = [&](const char* flag, const NodeSet& nodes) {
    for (const std::string& name : network.names(nodes)) text << ' ' << flag << ' ' << name;
  };
  text << '#';
  choice("--goal", question.goal, {"observability", "reconstructibility", "markers"});
  choice("--inputs", question.inputs, {"held", "known"});
  choice("--guarantee", question.guarantee, {"finite-time", "asymptotic", "possible"});
  choice("--switching", question.switching, {"known", "hidden"});
  list("--measured", question.measured);
  list("--targets", question.targets);
  for (const auto& [node, value] : question.fixed)
    text << " --fix " << network.node_names()[index(node)] << '=' << value;
  text << "\n# solve:";
  list("--forbid", options.forbidden);
  if (!options.costs.units.empty()) text << " with the costs";
  for (const Cost cost : options.costs.units) text << ' ' << cost;
  text << "\n# check:";
  list("--sensors", trial.sensors);
  write_network(text << '\n', network);
  return text.str();
}

}  // namespace testing
