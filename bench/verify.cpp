// The time that `verify` takes, against that of the solve whose evidence it checks. Both are whole
// processes, and the solve includes the exact horizon.

#include <algorithm>
#include <cstdio>

#include "measure.hpp"

namespace bench {
namespace {

/// The aim is that a check takes at most twice the time of its solve, and a second.
double allowance(double solve_seconds) { return 2 * solve_seconds + 1; }

/// Models that are not solved in 10 s are left out. A check is stopped after a minute.
void verify_against_solve(const std::filesystem::path& folder,
                          const std::vector<std::string>& question,
                          benchmark::UserCounters& counters) {
  const ScratchFile evidence("evidence.json");
  for (const auto& model : files_in(folder)) {
    std::vector<std::string> words{PBNOBS_COMMAND, "solve",      model.string(), "--time-limit",
                                   "10",           "--evidence", evidence.path()};
    words.insert(words.end(), question.begin(), question.end());
    const ProcessRun solve = run_process(words);
    expect(solve.status == 0 || solve.seconds >= 10, model.string() + " is solved");
    if (solve.seconds >= 10) continue;
    const ProcessRun check = run_process(
        {PBNOBS_COMMAND, "verify", model.string(), evidence.path(), "--time-limit", "60"});
    expect(check.status == 0 || check.seconds >= 60,
           "the evidence for " + model.string() + " is valid");
    const double share = check.seconds / allowance(solve.seconds);
    if (share > 1)
      std::fprintf(stderr, "%s: solved in %.2f s, checked in %.2f s\n", model.c_str(),
                   solve.seconds, check.seconds);
    counters["models"].value += 1;
    counters["solve_s"].value += solve.seconds;
    counters["verify_s"].value += check.seconds;
    counters["over_allowance"].value += share > 1 ? 1 : 0;
    counters["slowest_s"] = std::max(counters["slowest_s"].value, check.seconds);
    counters["most_of_allowance"] = std::max(counters["most_of_allowance"].value, share);
  }
  counters["ratio"] = counters["verify_s"] / counters["solve_s"];
}

}  // namespace

void add_verify_benchmarks(const std::filesystem::path& folder, const std::string& name) {
  for (const std::vector<std::string>& question :
       {std::vector<std::string>{"--goal", "observability"},
        {"--goal", "reconstructibility"},
        {"--goal", "markers"},
        {"--guarantee", "asymptotic"}}) {
    add_comparison("verify/" + name + '/' + question[1],
                   [=](auto& counters) { verify_against_solve(folder, question, counters); });
  }
}

}  // namespace bench
