#include <pbnobs/error.hpp>
#include <pbnobs/solve.hpp>

#include "engines/engines.hpp"
#include "search/race.hpp"
#include "search/search.hpp"
#include "solve/checked_engine.hpp"
#include "solve/levels.hpp"
#include "solve/variants.hpp"

namespace pbnobs {
namespace {

using namespace detail;

Setting setting_of(const Problem& problem) {
  return {problem.given, problem.allowed, problem.has_horizon, problem.statistics};
}

/// Runs `work(problem's engine, budget)`, and adds how it ended to what `take` then gives.
template <class Options, class Work, class Take>
auto answer(const Network& network, const Problem& problem, const Options& options,
            const Work& work, const Take& take) {
  std::optional<EncodedProblem> encoded;
  if (network.has_levels()) encoded.emplace(network, options.question, problem, options.engine);
  const auto job = [&](const EngineKind& kind, const Budget& budget) {
    const auto finder = encoded ? checked(make_level_finder(kind, *encoded, budget), network,
                                          problem, options.question, budget)
                                : make_finder(kind, network, options.question, problem, budget);
    work(*finder, budget);
  };
  Ending ending = run_engines(encoded ? encoded->bits : problem, options.engine, options.limits,
                              std::cref(job));
  auto result = take();
  result.engine = ending.engine;
  result.limit = std::move(ending.limit);
  static_cast<void>(until_limit([&] { result.stats = problem.statistics.list(); }));
  return result;
}

}  // namespace

Solution minimum_sensors(const Network& network, const SolveOptions& options) try {
  if (options.max_sets == 0) throw Error("at least one set must be asked for");
  if (options.quick && options.all)
    throw Error("quick gives any one optimal set, so it does not go with listing all of them");
  const Problem problem(network, options.question, options.forbidden);
  Pool pool(problem.allowed, node_costs(problem.network, options.costs), options);
  // This is the answer if a limit strikes before any engine has started.
  if (const auto all = problem.trivial_completion(problem.given)) pool.offer(*all);
  const auto work = [&](ObstructionFinder& engine, const Budget& budget) {
    search(setting_of(problem), engine, pool, budget);
  };
  return answer(network, problem, options, work, [&] { return std::move(pool).result(); });
} catch (const std::bad_alloc&) {
  return {.limit = out_of_memory};
}

Verdict check_sensors(const Network& network, const NodeSet& sensors,
                      const CheckOptions& options) try {
  const Problem problem(network, options.question);
  const NodeSet chosen = sized(sensors, network.model(), "the sensor set");
  if (chosen.intersects(phenotypes(network))) throw Error("a phenotype cannot take a sensor");
  SharedVerdict verdict;
  const auto work = [&](ObstructionFinder& engine, const Budget&) {
    verdict.check(setting_of(problem), engine, chosen);
  };
  return answer(network, problem, options, work, [&] { return std::move(verdict).result(); });
} catch (const std::bad_alloc&) {
  return {.limit = out_of_memory};
}

}  // namespace pbnobs
