#include "support/trial.hpp"

#include <algorithm>
#include <numeric>
#include <sstream>
#include <stdexcept>

#include <pbnobs/evidence.hpp>
#include <pbnobs/io.hpp>
#include <pbnobs/names.hpp>
#include <pbnobs/variants.hpp>

#include "model/levels.hpp"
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

std::vector<Engine> engines_for(const Question& question, const Recipe& recipe) {
  if (question.goal == Goal::fates || question.spare > 0 || question.variant == VariantView::hidden)
    return {Engine::automatic};
  std::vector engines{Engine::bitset, Engine::automatic};
  if (question.guarantee == Guarantee::possible) return engines;
  engines.push_back(Engine::sat);
  // The bitset engine's tables double with each level, which would take most of the tests' time.
  constexpr Level most_tabulated_levels = 12;
  const Levels& tops = recipe.shape.tops;
  if (std::accumulate(tops.begin(), tops.end(), 0U) > most_tabulated_levels)
    engines.erase(engines.begin());
  if (recipe.nodes() <= 5 && recipe.shape.tops.empty() && question.goal == Goal::observability &&
      question.inputs == Inputs::held && question.switching == SwitchingView::known &&
      question.guarantee == Guarantee::finite_time && question.targets.none()) {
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

/// The network as the library gets it, without the last node if that is a phenotype.
Network network_of(Recipe recipe, bool phenotype) {
  for (auto& subnetwork : recipe.rules) subnetwork.resize(subnetwork.size() - (phenotype ? 1 : 0));
  if (!recipe.shape.tops.empty()) recipe.shape.tops.resize(recipe.nodes());
  return specimen_of(recipe).network;
}

Phenotype phenotype_of(const Recipe& recipe) {
  const Table& rule = recipe.rules[0].back()[0];
  std::string sum = "0";
  for (std::size_t row = 0; row < rule.values.size(); ++row) {
    if (rule.values[row] == 0) continue;
    sum += " | 1";
    const Levels levels = rule.levels_in(recipe.shape, row);
    for (std::size_t i = 0; i < levels.size(); ++i) {
      const bool boolean = recipe.shape.top(rule.regulators[i]) == 1;
      sum += (boolean && levels[i] == 0 ? " & !n" : " & n") + std::to_string(rule.regulators[i]);
      if (!boolean) sum += " = " + std::to_string(levels[i]);
    }
  }
  return {'n' + std::to_string(recipe.nodes() - 1), sum};
}

/// Each variant fixes up to two nodes. In half of the trials it also has some rules of its own.
void draw_variants(Trial& trial, detail::Random& random) {
  Question& question = trial.options.question;
  const std::size_t n = trial.recipe.nodes();
  question.variants.assign(1 + random.below(n > 6 ? 3 : 5), {});
  const bool own_rules = random.bit();
  for (Variant& variant : question.variants) {
    for (auto count = random.below(3); count > 0; --count) {
      const NodeId node = detail::node_id(random.below(n));
      if (detail::fixed_of(question).contains(node)) continue;
      const Level level = detail::random_level(random, trial.recipe.shape.top(index(node)));
      if (trial.recipe.shape.tops.empty()) {
        variant.condition[node] = level == 1;
      } else {
        variant.condition_levels[node] = level;
      }
    }
    if (!own_rules) continue;
    Recipe& recipe = trial.models.emplace_back(trial.recipe);
    for (auto count = random.below(3); count > 0; --count) {
      const std::size_t place = random.below(n + recipe.outputs.size());
      Table& table = place < n ? recipe.rules.back()[place].back() : recipe.outputs[place - n];
      Level& value = table.values[random.below(table.values.size())];
      value = (value + 1) % (place < n ? recipe.shape.top(place) + 1 : 2);
    }
  }
}

/// Adds a node that no rule reads, with one rule in every subnetwork of every variant.
void draw_phenotype(Trial& trial, detail::Random& random) {
  const auto n = static_cast<std::uint32_t>(trial.recipe.nodes());
  const auto first = static_cast<std::uint32_t>(random.below(n));
  Table rule{{first, (first + 1) % n}, {}};
  while (rule.values.size() < rule.rows(trial.recipe.shape))
    rule.values.push_back(random.bit() ? 1 : 0);
  const auto add_to = [&](Recipe& recipe) {
    for (auto& subnetwork : recipe.rules) subnetwork.push_back({rule});
    if (!recipe.shape.tops.empty()) recipe.shape.tops.push_back(1);
  };
  add_to(trial.recipe);
  for (Recipe& model : trial.models) add_to(model);
  SolveOptions& options = trial.options;
  if (random.bit()) options.question.targets.reset();
  for (NodeSet* set : {&trial.sensors, &options.question.measured}) set->push_back(false);
  for (NodeSet* set : {&options.forbidden, &options.question.targets}) set->push_back(true);
  if (!options.costs.units.empty()) options.costs.units.push_back(1);
  trial.phenotype = true;
}

Trial trial_on(Recipe recipe, std::uint64_t seed, const Question& kind) {
  Trial trial{std::move(recipe), {.question = kind}, {}};
  const std::size_t n = trial.recipe.nodes();
  detail::Random random(~seed);
  const auto some = [&] {
    const auto word = random.word();
    return NodeSet(n, word & word >> 32U);
  };
  SolveOptions& options = trial.options;
  trial.sensors = some();
  options.question.measured = options.forbidden = NodeSet(n);
  if (takes_one_reading(kind) && random.below(kind.goal == Goal::fates ? 3 : 8) > 0)
    plant_steady_states(trial.recipe, random.word());
  if (kind.targets.any()) options.question.targets = (some() & some()).set(random.below(n));
  if (kind.targets.any() && random.bit()) options.forbidden = options.question.targets;
  for (auto count = random.below(4) == 0 ? 1 + random.below(2) : 0; count > 0; --count) {
    const bool value = random.bit();
    const NodeId node = detail::node_id(random.below(n));
    if (trial.recipe.shape.tops.empty()) {
      options.question.fixed[node] = value;
    } else {
      options.question.fixed_levels[node] =
          detail::random_level(random, trial.recipe.shape.top(index(node)));
    }
  }
  if (seed % 3 == 0) {
    options.question.measured = some() & some();
    options.forbidden |= some();
    while (options.costs.units.size() < n)
      options.costs.units.push_back(static_cast<Cost>(1 + random.below(4)));
  }
  if (kind.spare > 0 && random.below(4) == 0) options.question.spare = 2;
  if (!kind.variants.empty()) draw_variants(trial, random);
  const bool is_laboratory = kind.goal == Goal::fates || kind.spare > 0 || !kind.variants.empty();
  if (is_laboratory && takes_one_reading(kind) && kind.targets.any() && n > 1 &&
      random.below(4) == 0)
    draw_phenotype(trial, random);
  return trial;
}

/// The first answers that it is given are those that all later ones must equal.
class Comparison {
 public:
  explicit Comparison(const Trial& trial)
      : trial_(trial), question_(trial.options.question), specimen_(specimen_of(trial.recipe)) {
    for (std::size_t v = 0; v < trial.models.size(); ++v) {
      specimen_.models.push_back(specimen_of(trial.models[v]));
      trial_.options.question.variants[v].model = network_of(trial.models[v], trial.phenotype);
    }
    if (trial.phenotype) {
      // The library must make it a forbidden target by itself.
      specimen_.network =
          with_phenotypes(network_of(trial.recipe, true), {phenotype_of(trial.recipe)});
      trial_.options.forbidden.reset(specimen_.nodes - 1);
      trial_.options.question.targets.reset(specimen_.nodes - 1);
    }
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
    std::vector<NamedNetwork> models{{"the model", specimen_.network}};
    for (const Variant& variant : options.question.variants) {
      if (variant.model) models.push_back({"a variant", *variant.model});
    }
    const Verification verified = verify_models(models, evidence.str(), options.limits);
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

    options.quick = true;
    const Solution any = minimum_sensors(specimen_.network, options);
    if (!any.limit.empty()) return;
    const auto place = std::ranges::find(found.sensor_sets, any.sensor_sets.at(0));
    demand(any.status == Status::optimal && place != found.sensor_sets.end(),
           "the quick set is not optimal");
    const auto horizon =
        found.horizons[static_cast<std::size_t>(place - found.sensor_sets.begin())];
    demand(!any.horizon_bounds.at(0) || any.horizon_bounds[0] >= horizon,
           "the quick bound is below the horizon");
    demand(any.forced.is_subset_of(found.forced), "a quick node is not forced");
  }

  void check(Engine engine) {
    const Verdict verdict = check_sensors(specimen_.network, trial_.sensors,
                                          {engine, trial_.options.question, trial_.options.limits});
    if (!verdict.limit.empty()) return;
    if (!answer_) answer_ = {verdict.sufficient, verdict.horizon};
    demand(verdict.sufficient == answer_->sufficient, "the verdict is wrong");
    demand(verdict.horizon == answer_->horizon, "the verdict's horizon is wrong");
    demand(verdict.witness.has_value() != verdict.sufficient, "the witness is missing or needless");
    if (!verdict.witness) return;
    demand(holds(*verdict.witness), "the witness is none");
    demand((detail::set_of(specimen_.nodes, verdict.witness->nodes) & trial_.sensors).count() <=
               question_.spare,
           "a sensor sees the witness");
  }

  bool compared = false;

 private:
  [[nodiscard]] bool holds(const Witness& witness) const {
    if (takes_one_reading(question_) && specimen_.nodes <= most_oracle_nodes)
      return is_confusion(specimen_, witness, question_);
    // Larger ones are left to the verifier, which checks the obstructions of the solve.
    if (question_.goal == Goal::fates || question_.variant == VariantView::hidden) return true;
    return witness_holds(specimen_.variant(witness.variant).network, witness,
                         question_in(question_, witness.variant));
  }

  Trial trial_;               // as the library gets it
  const Question& question_;  // as the oracle does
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

std::vector<Question> kinds_of_laboratory_question() {
  std::vector<Question> kinds;
  for (Question kind : kinds_of_question()) {
    const bool markers = kind.goal == Goal::markers;
    for (const Goal goal :
         markers ? std::vector{Goal::markers, Goal::fates} : std::vector{kind.goal}) {
      kind.goal = goal;
      for (kind.spare = 0; kind.spare <= (markers ? 1 : 0); ++kind.spare) {
        kind.variants.clear();
        kind.variant = VariantView::known;
        if (goal == Goal::fates || kind.spare > 0) kinds.push_back(kind);
        kind.variants.resize(1);
        kinds.push_back(kind);
        kind.variant = VariantView::hidden;
        if (markers) kinds.push_back(kind);
      }
    }
  }
  return kinds;
}

Trial random_trial(std::uint64_t seed, const Question& kind, std::size_t most_nodes) {
  return trial_on(random_recipe(seed, most_nodes), seed, kind);
}

Trial random_trial_with_levels(std::uint64_t seed, const Question& kind, std::size_t most_nodes) {
  Recipe recipe = random_recipe(seed, most_nodes);
  add_levels(recipe, detail::mix(seed), (most_nodes > most_oracle_nodes ? 8U : 4U) << most_nodes);
  return trial_on(std::move(recipe), seed, kind);
}

Result run_trial(const Trial& trial) {
  Comparison comparison(trial);
  for (const Engine engine : engines_for(trial.options.question, trial.recipe)) {
    try {
      comparison.solve(engine);
      comparison.check(engine);
    } catch (const std::exception& fault) {
      return {std::string(name_of(engine)) + ": " + fault.what()};
    }
  }
  return {{}, comparison.compared};
}

std::string describe(const Trial& trial) {
  const Network network = specimen_of(trial.recipe).network;
  const SolveOptions& options = trial.options;
  const Question& question = options.question;
  std::ostringstream text;
  const auto list = [&](const char* flag, const NodeSet& nodes) {
    for (const std::string& name : network.names(nodes)) text << ' ' << flag << ' ' << name;
  };
  text << "# --goal " << name_of(question.goal) << " --inputs " << name_of(question.inputs)
       << " --guarantee " << name_of(question.guarantee) << " --switching "
       << name_of(question.switching) << " --variant " << name_of(question.variant) << " --spare "
       << question.spare;
  for (const Variant& variant : question.variants) {
    const FixedLevels condition = detail::condition_of(variant);
    text << " --condition " << (condition.empty() ? "none" : "");
    for (const auto& [node, value] : condition)
      text << network.node_names()[index(node)] << '=' << value << ',';
  }
  if (trial.phenotype) text << "\n# The last node is given as a phenotype:";
  list("--measured", question.measured);
  list("--targets", question.targets);
  for (const auto& [node, value] : detail::fixed_of(question))
    text << " --fix " << network.node_names()[index(node)] << '=' << value;
  text << "\n# solve:";
  list("--forbid", options.forbidden);
  if (!options.costs.units.empty()) text << " with the costs";
  for (const Cost cost : options.costs.units) text << ' ' << cost;
  text << "\n# check:";
  list("--sensors", trial.sensors);
  write_network(text << '\n', network);
  for (const Recipe& model : trial.models)
    write_network(text << "# The next variant:\n", specimen_of(model).network);
  return text.str();
}

}  // namespace testing
