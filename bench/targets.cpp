// Observability of every tenth node against that of the whole state, as whole processes on PBNs of
// 10,000 nodes.

#include <string>

#include <pbnobs/generate.hpp>

#include "measure.hpp"

namespace bench {

void add_target_benchmarks() {
  constexpr std::size_t nodes = 10'000;
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    add_comparison("targets/seed:" + std::to_string(seed), [seed](auto& counters) {
      const ScratchFile model("model.pbn");
      save(pbnobs::random_network(
               {.nodes = nodes, .in_degree = 2, .subnetworks = 4, .outputs = 1000, .seed = seed}),
           model);
      std::string targets = "x1";
      for (std::size_t node = 11; node <= nodes; node += 10)
        targets.append(",x").append(std::to_string(node));
      const auto times = fastest({[&] { solve_process(PBNOBS_COMMAND, model.path()); },
                                  [&] {
                                    solve_process(PBNOBS_COMMAND, model.path(),
                                                  {"--targets", targets, "--time-limit", "30"});
                                  }},
                                 5, 10);
      counters["whole_s"] = times[0];
      counters["targets_s"] = times[1];
      counters["ratio"] = times[1] / times[0];
    });
  }
}

}  // namespace bench
