#include "measure.hpp"

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <sstream>
#include <stdexcept>

#include <fcntl.h>
#include <pbnobs/io.hpp>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace bench {

double seconds(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

std::vector<double> fastest(const std::vector<std::function<void()>>& jobs, int rounds,
                            double patience) {
  std::vector<double> best(jobs.size(), std::numeric_limits<double>::infinity());
  for (double spent = 0; rounds > 0 && spent <= patience; --rounds) {
    for (std::size_t j = 0; j < jobs.size(); ++j) {
      const double time = seconds(jobs[j]);
      best[j] = std::min(best[j], time);
      spent += time;
    }
  }
  return best;
}

PeakMemory::PeakMemory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  std::ofstream("/proc/self/clear_refs") << "5";
}

double PeakMemory::mebibytes() {
  std::ifstream status("/proc/self/status");
  double kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kibibytes;
  }
  return kibibytes / 1024;
}

ProcessRun run_process(std::vector<std::string> arguments) {
  const ScratchFile output("output");
  std::vector<char*> pointers(arguments.size() + 1);
  std::transform(arguments.begin(), arguments.end(), pointers.begin(),
                 [](std::string& argument) { return argument.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.path().c_str(),
                                   O_WRONLY | O_CREAT | O_TRUNC, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  ProcessRun run;
  rusage usage{};
  const PeakMemory reset;  // a child starts with its parent's peak
  run.seconds = seconds([&] {
    pid_t child = 0;
    expect(posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ) == 0,
           arguments[0] + " can be started");
    wait4(child, &run.status, 0, &usage);
  });
  posix_spawn_file_actions_destroy(&actions);
  run.mebibytes = static_cast<double>(usage.ru_maxrss) / 1024;
  std::ostringstream text;
  text << std::ifstream(output.path()).rdbuf();
  run.output = text.str();
  return run;
}

ScratchFile::ScratchFile(const std::string& name)
    : path_(std::filesystem::temp_directory_path() /
            ("pbnobs-bench-" + std::to_string(getpid()) + '-' + name)) {}

ScratchFile::~ScratchFile() {
  std::error_code ignored;
  std::filesystem::remove(path_, ignored);
}

void save(const pbnobs::Network& network, const ScratchFile& file) {
  std::ofstream out(file.path());
  pbnobs::write_network(out, network);
}

std::string release_command() {
  const char* const command = std::getenv("PBNOBS_RELEASE");
  if (command == nullptr)
    throw std::runtime_error("PBNOBS_RELEASE must name the release's command");
  return command;
}

ProcessRun solve_process(const std::string& command, const std::string& model,
                         const std::vector<std::string>& options) {
  std::vector<std::string> words{command, "solve", model, "--json"};
  words.insert(words.end(), options.begin(), options.end());
  ProcessRun run = run_process(words);
  expect(run.status == 0, model + " is solved");
  return run;
}

bool same_sets(const ProcessRun& a, const ProcessRun& b) {
  const auto head = [](std::string_view json) { return json.substr(0, json.find("\"horizons\"")); };
  return head(a.output) == head(b.output);
}

Proof prove(const pbnobs::Network& network, pbnobs::SolveOptions options, double limit) {
  // On the stack, GCC 12 takes it for uninitialised.
  const auto source = std::make_unique<std::stop_source>();
  options.limits.time = std::chrono::duration<double>(limit);
  options.limits.stop = source->get_token();
  Proof proof;
  const auto start = std::chrono::steady_clock::now();
  const auto note_time = [&] {
    if (!proof.seconds)
      proof.seconds =
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  options.progress = [&](const pbnobs::Progress& progress) {
    if (!progress.optimal_set) return;
    note_time();
    source->request_stop();
  };
  proof.solution = pbnobs::minimum_sensors(network, options);
  if (proof.solution.status == pbnobs::Status::infeasible) note_time();
  return proof;
}

void add_comparison(const std::string& name,
                    const std::function<void(benchmark::UserCounters&)>& run) {
  const auto body = [run](benchmark::State& state) {
    for ([[maybe_unused]] auto once : state) {
      try {
        run(state.counters);
      } catch (const std::exception& error) {
        state.SkipWithError(error.what());
        break;
      }
    }
  };
  benchmark::RegisterBenchmark(name.c_str(), body)
      ->Iterations(1)
      ->UseRealTime()
      ->Unit(benchmark::kSecond);
}

void expect(bool holds, const std::string& what) {
  if (!holds) throw std::runtime_error("expected that " + what);
}

std::vector<std::filesystem::path> files_in(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.is_regular_file()) files.push_back(entry.path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace bench
