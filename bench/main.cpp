#include <iostream>

#include "measure.hpp"

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  bench::add_step_benchmarks();
  bench::add_bitset_benchmarks();
  bench::add_kernel_benchmarks();
  bench::add_scale_benchmarks();
  bench::add_shape_benchmarks();
  bench::add_target_benchmarks();
  bench::add_reading_benchmarks();
  bench::add_hidden_benchmarks();
  bench::add_variant_benchmarks();
  bench::add_python_benchmarks();
  bench::add_estimate_benchmarks();
  bench::add_noise_benchmarks();
  bench::add_classify_benchmarks();
  bench::add_cover_benchmarks();
  bench::add_engine_choice_benchmarks();
  bench::add_feedback_benchmarks();
  bench::add_ablation_benchmarks();
  bench::add_release_benchmarks();
  // What Google Benchmark leaves of the arguments are folders of models.
  for (int i = 1; i < argc; ++i) bench::add_model_benchmarks(argv[i]);
  bench::add_level_benchmarks({argv + 1, argv + argc});
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
  return 0;
} catch (const std::exception& error) {
  std::cerr << "pbnobs_bench: " << error.what() << '\n';
  return 2;
}
