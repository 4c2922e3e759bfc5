// What each technique gains: the same cases with it and without it, on one thread.

#include "support/ablation.hpp"

#include <chrono>

#include <pbnobs/pbnobs.hpp>

#include "measure.hpp"
#include "networks.hpp"

namespace bench {
namespace {

using namespace pbnobs;

/// Cases on which some techniques are meant to matter.
struct Trial {
  std::vector<std::string> techniques;
  SolveOptions options;
  /// In seconds. It is also the time that an unfinished case counts for.
  double limit = 1;
  /// Whether the time includes the listing and the horizons, or ends with the proof of the optimum.
  bool whole = true;
};

/// With `technique` left out; the empty name leaves out none.
Proof solve_without(const std::string& technique, const Network& network, const Trial& trial) {
  struct Restore {
    ~Restore() { detail::technique_left_out = {}; }
  } const restore;
  detail::technique_left_out = technique;
  SolveOptions options = trial.options;
  options.limits = {.time = std::chrono::duration<double>(trial.limit), .threads = 1};
  if (!trial.whole) return prove(network, options, trial.limit);
  Proof proof;
  const double time = seconds([&] { proof.solution = minimum_sensors(network, options); });
  if (proof.solution.limit.empty()) proof.seconds = time;
  return proof;
}

void compare_without(const Trial& trial, const Network& network,
                     benchmark::UserCounters& counters) {
  const auto count = [&](const std::string& name, const Proof& proof) {
    counters[name + "_s"].value += proof.seconds.value_or(trial.limit);
    counters[name + "_unfinished"].value += proof.seconds ? 0 : 1;
  };
  const Proof with = solve_without("", network, trial);
  count("all", with);
  for (const std::string& technique : trial.techniques) {
    const Proof without = solve_without(technique, network, trial);
    expect(!with.seconds || !without.seconds || with.solution.cost == without.solution.cost,
           "the minimum is the same without " + technique);
    count(technique, without);
  }
}

/// The seeds are 1 to `seeds`.
void add_trial(const std::string& name, std::uint64_t seeds, const Trial& trial,
               const std::function<Network(std::uint64_t)>& make) {
  add_comparison("ablation/" + name, [=](auto& counters) {
    for (std::uint64_t seed = 1; seed <= seeds; ++seed)
      compare_without(trial, make(seed), counters);
  });
}

Network binary_counter(std::size_t bits) {
  NetworkBuilder builder;
  std::string carry = "1";
  for (std::size_t i = 1; i <= bits; ++i) {
    const std::string bit = 'x' + std::to_string(i);
    builder.rule(bit, std::string(bit).append(" ^ (").append(carry).append(")"));
    carry += " & " + bit;
  }
  return builder.build();
}

SolveOptions on_engine(Engine engine, Question question = {}) {
  return {.engine = engine, .question = std::move(question)};
}

}  // namespace

void add_ablation_benchmarks() {
  const Question reconstruct{.goal = Goal::reconstructibility};
  const Question hidden{.switching = SwitchingView::hidden};
  const auto sparse = [](std::size_t nodes, std::size_t in_degree, std::size_t subnetworks,
                         std::size_t outputs) {
    return [=](std::uint64_t seed) {
      return random_network({.nodes = nodes,
                             .in_degree = in_degree,
                             .subnetworks = subnetworks,
                             .outputs = outputs,
                             .seed = seed});
    };
  };
  add_trial("sat/sparse", 2, {{"forced nodes"}, on_engine(Engine::sat), 2},
            sparse(10'000, 2, 4, 1000));
  add_trial(
      "sat/many_outputs", 2,
      {{"local reasoning", "components", "merges by mode", "pieces"}, on_engine(Engine::sat), 4},
      sparse(10'000, 3, 4, 20'000));
  add_trial("sat/own_rules", 2,
            {{"local reasoning", "components", "pieces"}, on_engine(Engine::sat), 2},
            [](auto seed) {
              return random_network(
                  {.nodes = 10'000, .rules_per_node = 2, .outputs = 10'000, .seed = seed});
            });
  add_trial("sat/hidden", 2, {{"evident modes"}, on_engine(Engine::sat, hidden)},
            sparse(2000, 2, 4, 200));
  add_trial("sat/reconstruct", 4,
            {{"rings", "equality clauses"}, on_engine(Engine::sat, reconstruct), 1.5, false},
            [](auto seed) {
              return random_network({.nodes = 60, .rules_per_node = 2, .outputs = 6, .seed = seed});
            });

  const auto add_shape = [](const std::string& shape, std::size_t nodes, const Question& question,
                            const std::vector<std::string>& techniques) {
    add_trial("shape/" + shape, 1, {techniques, on_engine(Engine::sat, question), 2},
              [=](auto) { return shape_network(shape, nodes); });
  };
  add_shape("chain", 3000, {}, {"pulses"});
  add_shape("wide_and", 3000, {}, {"one-node cycles", "node by node", "settling"});
  add_shape("gated_chain", 500, reconstruct, {"node by node", "settling", "pulses"});
  add_shape("modules", 10'000, {.goal = Goal::fates}, {"independent groups"});
  add_shape("copy_tree", 10'000, {.goal = Goal::fates}, {"shared variables"});
  add_shape("gated_toggles", 3000, {.goal = Goal::markers}, {"windows"});
  NodeSet every_tenth(10'000);
  for (std::size_t node = 0; node < every_tenth.size(); node += 10) every_tenth.set(node);
  add_trial("sat/targets", 1,
            {{"stems by target", "settling"}, on_engine(Engine::sat, {.targets = every_tenth}), 4},
            sparse(10'000, 2, 4, 1000));

  add_trial("bitset/invertible", 4,
            {{"groups", "vectors", "least steps", "short cycles"}, on_engine(Engine::bitset), 1.5},
            [](auto seed) { return invertible(15, 2, seed); });
  add_trial("bitset/sparse", 3, {{"forced nodes"}, on_engine(Engine::bitset)}, sparse(21, 2, 2, 0));
  add_trial("bitset/many_letters", 3, {{"random walks"}, on_engine(Engine::bitset, reconstruct)},
            sparse(11, 2, 8, 0));
  add_trial("bitset/hidden", 3, {{"table of pairs"}, on_engine(Engine::bitset, hidden)},
            [](auto seed) { return invertible(12, 2, seed); });
  add_trial("bitset/counter", 1, {{"doubling"}, on_engine(Engine::bitset), 2},
            [](auto) { return binary_counter(16); });
}

void add_ablation_benchmark(const std::filesystem::path& folder, const std::string& name) {
  // The models are named by their numbers in the Biodivine collection; other folders are skipped.
  if (!exists(folder / "002.bnet")) return;
  const auto add = [&](const std::string& kind, const std::vector<std::string>& models,
                       const std::vector<std::string>& techniques) {
    const auto file = [=](const std::string& model) { return folder / (model + ".bnet"); };

    add_trial(name + '/' + kind, models.size(),
              {techniques, on_engine(Engine::sat, {.goal = Goal::reconstructibility}), 2.5, false},
              [=](auto number) { return read_network(file(models[number - 1])); });
  };
  add("large_rules", {"152", "159", "248"},
      {"diagrams", "written order", "sifting", "cube clauses"});
  add("long_proofs", {"078", "087", "151", "195", "224", "232"},
      {"lemmas", "equality clauses", "copied nodes", "closing paths", "sampling"});
  add("many_covers", {"083", "210", "247"}, {"carried lemmas"});
  // Sampling is for rare cycles, in models that no short run finishes. It shows in the lower bound.
  add_comparison("ablation/" + name + "/rare_cycles", [=](auto& counters) {
    const Trial trial{{}, on_engine(Engine::sat, {.goal = Goal::reconstructibility}), 1.5, false};
    for (const char* model : {"002.bnet", "004.bnet", "079.bnet"}) {
      const Network network = read_network(folder / model);
      counters["all_bound"].value +=
          static_cast<double>(solve_without("", network, trial).solution.lower_bound);
      counters["sampling_bound"].value +=
          static_cast<double>(solve_without("sampling", network, trial).solution.lower_bound);
    }
  });
}

}  // namespace bench
