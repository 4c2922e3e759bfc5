#include <algorithm>
#include <memory>
#include <mutex>
#include <new>
#include <stdexcept>
#include <tuple>

#include <pbnobs/error.hpp>
#include <pbnobs/solve.hpp>

#include "bitset/bitset_engine.hpp"
#include "model/model.hpp"
#include "model/question.hpp"
#include "pairs/enumerate_engine.hpp"
#include "sat/sat_engine.hpp"
#include "search/automatic.hpp"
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

/// Runs `work` on an engine. It gives the limit that was reached in words, or nothing.
template <class Work>
std::string with_engine(const Network& network, const Question& question, Engine engine,
                        const Budget& budget, const Work& work) {
  try {
    budget.run([&] { work(*make_engine(network, question, engine, budget)); });
    return {};
  } catch (const Interrupted& interrupted) {
    return interrupted.what();
  } catch (const std::bad_alloc&) {
    return "the memory ran out";
  }
}

/// `job` maps options with a definite engine to a result. Where both engines are stopped, the
/// result of lower `rank` is kept.
template <class Options, class Job, class Rank>
auto with_best_engine(const Network& network, Options options, const Job& job, const Rank& rank) {
  options.engine = usable_engine(network, options.question, options.engine);
  if (options.engine != Engine::automatic) return job(options);
  std::optional<decltype(job(options))> sat, bitset;
  race_engines(network, options.question, options.limits, [&](Engine engine, const Limits& limits) {
    Options own = options;
    own.engine = engine;
    own.limits = limits;
    return (engine == Engine::sat ? sat : bitset).emplace(job(own)).limit.empty();
  });
  if (!bitset || sat->limit.empty()) return std::move(*sat);
  if (bitset->limit.empty() || rank(*bitset) <= rank(*sat)) return std::move(*bitset);
  // The SAT engine may only have used up its share of the time.
  if (options.limits.stop.stop_requested()) sat->limit = bitset->limit;
  return std::move(*sat);
}

Solution solve(const Network& network, const SolveOptions& options) {
  const Budget budget(options.limits);
  Search search(network, options, budget);
  std::optional<std::vector<NodeSet>> by_the_paper;
  const auto work = [&](ObstructionFinder& engine) {
    // The paper's procedure gives the sets. The search then adds their horizons and witnesses.
    if (options.engine == Engine::enumerate) {
      const Model& model = network.model();
      by_the_paper = paper_optima(network, free_readings(network, options.question),
                                  sized(options.forbidden, model, "the set of forbidden nodes"),
                                  node_costs(network, options.costs),
                                  options.all ? options.max_sets : 1, budget);
    }
    search.run(engine);
  };
  std::string limit = with_engine(network, options.question, options.engine, budget, work);
  Solution solution = std::move(search).result();
  solution.engine = options.engine;
  solution.limit = std::move(limit);
  if (by_the_paper && solution.limit.empty() && solution.sensor_sets != *by_the_paper) {
    throw std::logic_error("a fault in pbnobs: the paper's procedure and the search disagree");
  }
  return solution;
}

Verdict check(const Network& network, const NodeSet& sensors, const CheckOptions& options) {
  const NodeSet read =
      sized(sensors, network.model(), "the sensor set") | free_readings(network, options.question);
  const Budget budget(options.limits);
  Verdict verdict{.engine = options.engine};
  const auto work = [&](ObstructionFinder& engine) {
    auto obstructions = engine.forced_nodes(read);
    if (obstructions.empty()) obstructions = decide(engine, read).obstructions;
    verdict.sufficient = obstructions.empty();
    if (verdict.sufficient) {
      verdict.horizon = engine.horizon(read);
    } else {
      verdict.witness = std::move(obstructions.front());
    }
  };
  verdict.limit = with_engine(network, options.question, options.engine, budget, work);
  return verdict;
}

}  // namespace

Solution minimum_sensors(const Network& network, const SolveOptions& options) {
  if (options.max_sets == 0) throw Error("at least one set must be asked for");
  // Two searches may report at once, and the bounds of both hold.
  std::mutex mutex;
  Progress best;
  SolveOptions merging = options;
  merging.progress = [&](const Progress& now) {
    const std::lock_guard lock(mutex);
    best.lower_bound = std::max(best.lower_bound, now.lower_bound);
    best.obstructions = std::max(best.obstructions, now.obstructions);
    if (now.upper_bound && (!best.upper_bound || now.upper_bound < best.upper_bound)) {
      best.upper_bound = now.upper_bound;
    }
    if (options.progress) options.progress(best);
  };
  const auto gap = [](const Solution& s) {
    return std::tuple(s.status == Status::limit, s.sensor_sets.empty(), s.cost - s.lower_bound);
  };
  return with_best_engine(
      network, std::move(merging), [&](const SolveOptions& own) { return solve(network, own); },
      gap);
}

Verdict check_sensors(const Network& network, const NodeSet& sensors, const CheckOptions& options) {
  return with_best_engine(
      network, options, [&](const CheckOptions& own) { return check(network, sensors, own); },
      [](const Verdict& verdict) { return !verdict.sufficient; });
}

}  // namespace pbnobs
