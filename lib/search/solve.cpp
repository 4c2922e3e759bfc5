#include <memory>
#include <mutex>
#include <new>
#include <stdexcept>

#include <pbnobs/error.hpp>
#include <pbnobs/solve.hpp>

#include "bitset/bitset_engine.hpp"
#include "model/model.hpp"
#include "model/question.hpp"
#include "pairs/enumerate_engine.hpp"
#include "sat/sat_engine.hpp"
#include "search/automatic.hpp"
#include "search/checked_engine.hpp"
#include "search/search.hpp"

namespace pbnobs {
namespace {

using namespace detail;

/// The engine to start with. Throws `Error` if it is not built for the question.
Engine usable_engine(const Network& network, const Question& question, Engine engine) {
  require_supported(network, question);
  const bool finite = question.guarantee == Guarantee::finite_time;
  if (engine == Engine::enumerate) {
    const char* const other = !finite ? "the guarantees asymptotic and possible"
                              : question.goal != Goal::observability ? "goal reconstructibility"
                              : question.inputs != Inputs::held      ? "known inputs"
                              : question.switching != SwitchingView::known ? "hidden switching"
                                                                           : nullptr;
    if (other == nullptr) return engine;
    throw Error(std::string("the enumerate engine does not support ") + other +
                "; use the bitset engine");
  }
  if (!finite && engine == Engine::sat) {
    throw Error(
        "the sat engine does not support the guarantees asymptotic and possible; use the bitset "
        "engine");
  }
  return finite ? engine : Engine::bitset;
}

std::unique_ptr<ObstructionFinder> make_engine(const Network& network, const Question& question,
                                               Engine engine, const Budget& budget) {
  if (engine == Engine::enumerate) return make_enumerate_engine(network, budget);
  if (engine == Engine::bitset) return make_bitset_engine(network, question, budget);
  return make_sat_engine(network, question, budget);
}

struct Ending {
  Engine engine = Engine::sat;
  std::string limit = out_of_memory;
};

/// Runs `job(engine, budget)` on the engine that is asked for, or on those that race.
template <class Options, class Job>
Ending with_engine(const Network& network, const Options& options, const Job& job) {
  std::mutex mutex;
  Ending ending;
  const auto attempt = [&](Engine engine, const Limits& limits) {
    std::string limit = until_limit([&] {
      const Budget budget(limits);
      budget.run([&] {
        auto finder = make_engine(network, options.question, engine, budget);
        job(*checked(std::move(finder), network, options.question, budget), budget);
      });
    });
    const std::lock_guard lock(mutex);
    if (!ending.limit.empty()) ending = {engine, std::move(limit)};
    return ending.limit.empty();
  };
  std::string limit = until_limit([&] {
    const Engine engine = usable_engine(network, options.question, options.engine);
    if (engine != Engine::automatic) attempt(engine, options.limits);
    if (engine == Engine::automatic)
      race_engines(network, options.question, options.limits, attempt);
  });
  if (!limit.empty() && !ending.limit.empty()) ending.limit = std::move(limit);
  return ending;
}

}  // namespace

Solution minimum_sensors(const Network& network, const SolveOptions& options) try {
  if (options.max_sets == 0) throw Error("at least one set must be asked for");
  const NodeSet given = free_readings(network, options.question);
  Pool pool(network, options, given);
  std::optional<std::vector<NodeSet>> by_the_paper;
  Ending ending = with_engine(network, options, [&](auto& engine, const Budget& budget) {
    // The paper's procedure gives the sets. The search then adds their horizons and witnesses.
    if (options.engine == Engine::enumerate) {
      by_the_paper =
          paper_optima(network, given, ~pool.allowed(), node_costs(network, options.costs),
                       options.all ? options.max_sets : 1, budget);
    }
    search(engine, pool, given, options, budget);
  });
  Solution solution = std::move(pool).result();
  solution.engine = ending.engine;
  solution.limit = std::move(ending.limit);
  if (by_the_paper && solution.limit.empty() && solution.sensor_sets != *by_the_paper) {
    throw std::logic_error("a fault in pbnobs: the paper's procedure and the search disagree");
  }
  return solution;
} catch (const std::bad_alloc&) {
  return {.limit = out_of_memory};
}

Verdict check_sensors(const Network& network, const NodeSet& sensors,
                      const CheckOptions& options) try {
  const NodeSet read =
      sized(sensors, network.model(), "the sensor set") | free_readings(network, options.question);
  std::mutex mutex;
  Verdict verdict;
  Ending ending = with_engine(network, options, [&](auto& engine, const Budget&) {
    auto obstructions = engine.forced_nodes(read);
    if (obstructions.empty()) obstructions = decide(engine, read).obstructions;
    std::unique_lock lock(mutex);
    verdict.sufficient = obstructions.empty();
    if (!verdict.sufficient) {
      verdict.witness = std::move(obstructions.front());
      return;
    }
    lock.unlock();
    const auto horizon = engine.horizon(read);
    lock.lock();
    verdict.horizon = horizon;
  });
  verdict.engine = ending.engine;
  verdict.limit = std::move(ending.limit);
  return verdict;
} catch (const std::bad_alloc&) {
  return {.limit = out_of_memory};
}

}  // namespace pbnobs
