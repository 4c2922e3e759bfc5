#include <mutex>

#include <pbnobs/error.hpp>
#include <pbnobs/solve.hpp>

#include "engines/engines.hpp"
#include "search/race.hpp"
#include "search/search.hpp"
#include "solve/checked_engine.hpp"

namespace pbnobs {
namespace {

using namespace detail;

/// Runs `work(problem's engine, budget)`, and adds how it ended to what `take` then gives.
template <class Options, class Work, class Take>
auto answer(const Network& network, const Problem& problem, const Options& options,
            const Work& work, const Take& take) {
  const auto job = [&](std::unique_ptr<ObstructionFinder> engine, const Budget& budget) {
    work(*checked(std::move(engine), network, problem, options.question, budget), budget);
  };
  Ending ending = run_engines(problem, options.engine, options.limits, std::cref(job));
  auto result = take();
  result.engine = ending.engine;
  result.limit = std::move(ending.limit);
  static_cast<void>(until_limit([&] { result.stats = problem.statistics.list(); }));
  return result;
}

}  // namespace

Solution minimum_sensors(const Network& network, const SolveOptions& options) try {
  if (options.max_sets == 0) throw Error("at least one set must be asked for");
  const Problem problem(network, options.question, options.forbidden);
  Pool pool(problem, options);
  const auto work = [&](ObstructionFinder& engine, const Budget& budget) {
    search(problem, engine, pool, budget);
  };
  return answer(network, problem, options, work, [&] { return std::move(pool).result(); });
} catch (const std::bad_alloc&) {
  return {.limit = out_of_memory};
}

Verdict check_sensors(const Network& network, const NodeSet& sensors,
                      const CheckOptions& options) try {
  const Problem problem(network, options.question);
  const NodeSet read = sized(sensors, network.model(), "the sensor set") | problem.given;
  std::mutex mutex;
  Verdict verdict;
  const auto work = [&](ObstructionFinder& engine, const Budget&) {
    auto obstructions = engine.forced_nodes(read);
    if (obstructions.empty()) obstructions = decide(engine, read).obstructions;
    if (!obstructions.empty()) problem.put_in_fixed_values(obstructions.front());
    std::unique_lock lock(mutex);
    verdict.sufficient = obstructions.empty();
    if (!verdict.sufficient) verdict.witness = std::move(obstructions.front());
    if (!verdict.sufficient || !problem.has_horizon) return;
    lock.unlock();
    const auto bound = engine.horizon_bound(read);
    lock.lock();
    if (!verdict.horizon_bound) verdict.horizon_bound = bound;
    lock.unlock();
    const std::size_t horizon = engine.horizon(read);
    lock.lock();
    verdict.horizon = verdict.horizon_bound = horizon;
  };
  return answer(network, problem, options, work, [&] { return std::move(verdict); });
} catch (const std::bad_alloc&) {
  return {.limit = out_of_memory};
}

MarkerTable marker_table(const Network& network, const NodeSet& sensors, const Question& question,
                         std::size_t most_rows, const Limits& limits) {
  const Problem problem(network, question);
  if (!problem.steady_pairs) throw Error("a table of readings goes with goal markers");
  const NodeSet read = sized(sensors, network.model(), "the sensor set") | problem.given;
  return within(limits, [&](const Budget& budget) {
    return list_readings(problem, read, most_rows, budget);
  });
}

}  // namespace pbnobs
