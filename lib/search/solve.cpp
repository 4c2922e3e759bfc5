#include <memory>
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
  if (engine == Engine::sat) return make_sat_engine(network, question, budget);
  return make_automatic_engine(network, question, budget);
}

struct Ending {
  Engine engine;
  std::string limit{};
};

/// Runs `work` on an engine, and turns a limit into words.
template <class Work>
Ending with_engine(const Network& network, const Question& question, Engine wanted,
                   const Budget& budget, const Work& work) {
  wanted = usable_engine(network, question, wanted);
  Ending ending{wanted == Engine::automatic ? Engine::sat : wanted};
  std::unique_ptr<ObstructionFinder> engine;
  try {
    budget.run([&] { work(*(engine = make_engine(network, question, wanted, budget))); });
  } catch (const Interrupted& interrupted) {
    ending.limit = interrupted.what();
  } catch (const std::bad_alloc&) {
    ending.limit = "the memory ran out";
  }
  if (engine) ending.engine = engine->kind();
  return ending;
}

}  // namespace

Solution minimum_sensors(const Network& network, const SolveOptions& options) {
  if (options.max_sets == 0) throw Error("at least one set must be asked for");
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
  const Ending ending = with_engine(network, options.question, options.engine, budget, work);
  Solution solution = std::move(search).result();
  solution.engine = ending.engine;
  solution.limit = ending.limit;
  if (by_the_paper && solution.limit.empty() && solution.sensor_sets != *by_the_paper) {
    throw std::logic_error("a fault in pbnobs: the paper's procedure and the search disagree");
  }
  return solution;
}

Verdict check_sensors(const Network& network, const NodeSet& sensors, const CheckOptions& options) {
  const NodeSet read =
      sized(sensors, network.model(), "the sensor set") | free_readings(network, options.question);
  const Budget budget(options.limits);
  Verdict verdict;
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
  const Ending ending = with_engine(network, options.question, options.engine, budget, work);
  verdict.engine = ending.engine;
  verdict.limit = ending.limit;
  return verdict;
}

}  // namespace pbnobs
