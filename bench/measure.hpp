#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>
#include <pbnobs/solve.hpp>

namespace bench {

/// Wall-clock seconds.
double seconds(const std::function<void()>& work);

/// The least wall-clock seconds of each job. They take turns, so that noise hits all alike, for
/// `rounds` rounds or until `patience` seconds have passed.
std::vector<double> fastest(const std::vector<std::function<void()>>& jobs, int rounds,
                            double patience);

/// Measures the peak of this process's resident memory from its construction on.
class PeakMemory {
 public:
  PeakMemory();
  [[nodiscard]] static double mebibytes();
};

struct ProcessRun {
  double seconds = 0;
  double mebibytes = 0;
  int status = 0;
  std::string output;
};

/// Runs a program to its end, and keeps its standard output.
ProcessRun run_process(std::vector<std::string> arguments);

/// A file name of this process's own in the temporary folder; the file goes with the object.
class ScratchFile {
 public:
  explicit ScratchFile(const std::string& name);
  ScratchFile(const ScratchFile&) = delete;
  ~ScratchFile();
  [[nodiscard]] std::string path() const { return path_.string(); }

 private:
  std::filesystem::path path_;
};

/// Writes `network` to `file`.
void save(const pbnobs::Network& network, const ScratchFile& file);

/// The command of the release, which run-bench builds beside this one.
std::string release_command();

/// `command solve model --json options`, which must end with an optimum.
ProcessRun solve_process(const std::string& command, const std::string& model,
                         const std::vector<std::string>& options = {});

/// Whether two outputs of `solve --json` have the same cost and sets.
bool same_sets(const ProcessRun& a, const ProcessRun& b);

/// A solve that stops once its optimum is proved, before the listing and the horizon.
struct Proof {
  pbnobs::Solution solution;
  /// Missing if the limit came first.
  std::optional<double> seconds{};
};
Proof prove(const pbnobs::Network& network, pbnobs::SolveOptions options, double limit);

/// Registers a benchmark that runs once and reports ratios within that run as counters. An
/// exception, such as for a wrong answer, marks it as failed.
void add_comparison(const std::string& name,
                    const std::function<void(benchmark::UserCounters&)>& run);

/// Throws unless `holds`: a benchmark must not time a wrong answer.
void expect(bool holds, const std::string& what);

/// The files of a folder, in order.
std::vector<std::filesystem::path> files_in(const std::filesystem::path& folder);

void add_step_benchmarks();
void add_bitset_benchmarks();
void add_kernel_benchmarks();
void add_scale_benchmarks();
void add_shape_benchmarks();
void add_target_benchmarks();
void add_verify_benchmarks(const std::filesystem::path& folder, const std::string& name);
void add_engine_choice_benchmarks();
void add_reading_benchmarks();
void add_hidden_benchmarks();
void add_variant_benchmarks();
void add_python_benchmarks();
void add_estimate_benchmarks();
void add_noise_benchmarks();
void add_classify_benchmarks();
void add_cyclic_fate_benchmark(const std::filesystem::path& folder, const std::string& name);
void add_cover_benchmarks();
void add_goal_benchmarks(const std::filesystem::path& folder, const std::string& name);
void add_feedback_benchmarks();
void add_feedback_benchmark(const std::filesystem::path& folder, const std::string& name);
void add_ablation_benchmarks();
void add_ablation_benchmark(const std::filesystem::path& folder, const std::string& name);
void add_release_benchmarks();
void add_release_benchmark(const std::filesystem::path& folder, const std::string& name);
/// The Boolean twin of a model with levels is a file of the same stem in another of the folders.
void add_level_benchmarks(const std::vector<std::filesystem::path>& folders);
void add_model_benchmarks(const std::filesystem::path& folder);
/// Compares `automatic` with the better of the other two engines.
void compare_engines(const pbnobs::Network& network, benchmark::UserCounters& counters);

}  // namespace bench
