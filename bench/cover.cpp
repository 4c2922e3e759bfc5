// Reconstructibility of random PBNs, whose obstructions make the hardest covers that we know. The
// last cover problem of each run is then solved from scratch, and by two MIP solvers.

#include "cover/cover.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#include <pbnobs/generate.hpp>

#include "measure.hpp"
#include "support/sets.hpp"

namespace bench {
namespace {

using namespace pbnobs;

/// Seconds for the whole proof. A peer gets as long as we took on one thread, or else this least.
constexpr int proof_limit = 60, least_peer_limit = 10;

/// In the LP format, with nothing reduced beforehand.
void write_programme(const detail::CoverProblem& problem, const ScratchFile& file) {
  std::ofstream out(file.path());
  out << "Minimize\n cost:";
  for (std::size_t e = 0; e < problem.costs.size(); ++e)
    out << " + " << problem.costs[e] << " x" << e << '\n';
  out << "Subject To\n";
  for (const auto& set : problem.sets) {
    for (const auto element : set) out << " + x" << element;
    out << " >= 1\n";
  }
  out << "Binary\n";
  for (std::size_t e = 0; e < problem.costs.size(); ++e) out << " x" << e << '\n';
  out << "End\n";
}

void against_peers(const detail::CoverProblem& problem, benchmark::UserCounters& counters) {
  std::vector<detail::Cover> covers;
  const auto solve = [&](unsigned threads) {
    const detail::Budget budget({.threads = threads});
    budget.run([&] { covers.push_back(detail::optimal_cover(problem, {}, budget)); });
    expect(covers.back() == covers.front(), "the threads change nothing");
  };
  const auto times = fastest({[&] { solve(1); }, [&] { solve(2); }}, 3, 2);
  counters["sets"] = static_cast<double>(problem.sets.size());
  counters["1_thread_s"] = times[0];
  counters["2_threads_s"] = times[1];

  const ScratchFile file("cover.lp");
  write_programme(problem, file);
  const auto ask = [&](const std::string& peer, const std::vector<std::string>& command,
                       const std::string& success, const std::string& before_cost) {
    const ProcessRun run = run_process(command);
    const bool done = run.output.find(success) != std::string::npos;
    counters[peer + "_s"] = run.seconds;
    counters[peer + "_done"] = done ? 1 : 0;
    if (!done) return;
    const double cost =
        std::stod(run.output.substr(run.output.rfind(before_cost) + before_cost.size()));
    expect(std::llround(cost) == cost_of(problem, covers[0]), peer + " has the same optimum");
  };
  const std::string limit =
      std::to_string(std::max(least_peer_limit, static_cast<int>(std::ceil(times[0]))));
  ask("cbc", {"cbc", file.path(), "seconds", limit, "solve"}, "Optimal solution found",
      "Objective value:");
  ask("glpk", {"glpsol", "--lp", file.path(), "--tmlim", limit}, "INTEGER OPTIMAL SOLUTION FOUND",
      "mip =");
}

detail::CoverProblem last_cover_of_proof(std::uint64_t seed, benchmark::UserCounters& counters) {
  const Network network =
      random_network({.nodes = 200, .rules_per_node = 2, .outputs = 20, .seed = seed});
  const auto [solution, time] =
      prove(network, {.question = {.goal = Goal::reconstructibility}}, proof_limit);
  counters["proof_s"] = time.value_or(proof_limit);
  counters["at_least"] = static_cast<double>(solution.lower_bound);
  counters["at_most"] = static_cast<double>(solution.cost);
  detail::CoverProblem problem{std::vector<Cost>(network.node_count(), 1), {}};
  for (const Witness& witness : solution.obstructions)
    problem.sets.push_back(detail::list_as<std::uint32_t>(witness.nodes));
  for (const Statistic& statistic : solution.stats) {
    if (statistic.technique == "cover/optimum") counters["in_covers_s"] = statistic.seconds;
  }
  return problem;
}

}  // namespace

void add_cover_benchmarks() {
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    add_comparison("proof/seed:" + std::to_string(seed),
                   [=](auto& counters) { last_cover_of_proof(seed, counters); });
    add_comparison("cover/seed:" + std::to_string(seed), [=](auto& counters) {
      against_peers(last_cover_of_proof(seed, counters), counters);
    });
  }
}

}  // namespace bench
