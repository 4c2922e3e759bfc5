// pbnobs_soak NETWORKS FIRST_SEED: random trials of every kind of question. Each runs in a process
// of its own, so that a crash or a failed assertion is shrunk like any other fault.

#include <iostream>
#include <string>

#include <sys/wait.h>
#include <unistd.h>

#include "support/trial.hpp"

namespace {

using testing::Trial;

enum class Ending { agreed, fault, unfinished };

Ending run_apart(const Trial& trial, bool verbose) {
  std::cout.flush();
  const pid_t child = fork();
  if (child < 0) throw std::runtime_error("cannot start a process");
  if (child == 0) {
    constexpr unsigned hang_seconds = 120;
    alarm(hang_seconds);
    if (!verbose) close(STDERR_FILENO);
    const auto [fault, compared] = testing::run_trial(trial);
    if (!fault.empty()) std::cerr << fault << '\n';
    _exit(!fault.empty() ? 1 : compared ? 0 : 2);
  }
  int status = 0;
  waitpid(child, &status, 0);
  if (!WIFEXITED(status) || WEXITSTATUS(status) == 1) return Ending::fault;
  return status == 0 ? Ending::agreed : Ending::unfinished;
}

/// Most are within the oracle's reach. One in 50 has up to 16 nodes. Every other round of the kinds
/// has levels, and then fewer nodes.
Trial trial_of(std::uint64_t seed) {
  auto kinds = testing::kinds_of_question();
  for (const auto& kind : testing::kinds_of_laboratory_question()) kinds.push_back(kind);
  const bool levels = seed / kinds.size() % 2 == 1;
  const std::uint64_t round = seed / kinds.size() / 2;
  const std::size_t boolean_nodes = round % 50 == 0 ? 10 + round / 50 % 7 : 4 + round % 7 / 3;
  const std::size_t nodes = !levels ? boolean_nodes : boolean_nodes - (boolean_nodes > 6 ? 3 : 1);
  const auto draw = levels ? testing::random_trial_with_levels : testing::random_trial;
  Trial trial = draw(seed * 7 + round % 7, kinds[seed % kinds.size()], nodes);
  if (nodes > 6) trial.options.max_sets = 20;
  trial.options.limits.time = std::chrono::seconds(1);
  return trial;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3) throw std::runtime_error("usage: pbnobs_soak NETWORKS FIRST_SEED");
  const std::uint64_t count = std::stoull(argv[1]);
  const std::uint64_t first = std::stoull(argv[2]);
  std::uint64_t faults = 0;
  std::uint64_t unfinished = 0;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const Trial trial = trial_of(seed);
    const Ending ending = run_apart(trial, true);
    unfinished += ending == Ending::unfinished ? 1 : 0;
    if (ending != Ending::fault) continue;
    ++faults;
    const auto fails = [](const Trial& smaller) {
      return run_apart(smaller, false) == Ending::fault;
    };
    std::cout << "# seed " << seed << " fails, and so does this:\n"
              << describe(shrink(trial, fails)) << '\n';
  }
  std::cout << count << " networks from seed " << first << ": " << faults << " faults, "
            << unfinished << " not compared within the time limit\n";
  return faults == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "pbnobs_soak: " << error.what() << '\n';
  return 2;
}
