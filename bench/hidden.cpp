// Hidden against known switching, as whole processes on PBNs of 10,000 nodes.

#include <algorithm>

#include <pbnobs/generate.hpp>

#include "measure.hpp"

namespace bench {
namespace {

void add_family(const std::string& name, const pbnobs::RandomOptions& family) {
  add_comparison("hidden/" + name, [=](auto& counters) {
    for (auto options = family; options.seed <= 3; ++options.seed) {
      const ScratchFile model("model.pbn");
      save(pbnobs::random_network(options), model);
      ProcessRun hidden;
      const auto times =
          fastest({[&] { solve_process(PBNOBS_COMMAND, model.path()); },
                   [&] {
                     hidden = run_process({PBNOBS_COMMAND, "solve", model.path(), "--json",
                                           "--switching", "hidden", "--time-limit", "10"});
                   }},
                  3, 3);
      counters["networks"].value += 1;
      counters["proved"].value += hidden.status == 0 ? 1 : 0;
      counters["known_s"].value += times[0];
      counters["hidden_s"].value += times[1];
      counters["worst_ratio"] = std::max(counters["worst_ratio"].value, times[1] / times[0]);
    }
  });
}

}  // namespace

void add_hidden_benchmarks() {
  for (const std::size_t in_degree : {2U, 3U}) {
    const std::string name = "in_degree:" + std::to_string(in_degree);
    add_family(
        name + "/subnetworks:4",
        {.nodes = 10'000, .in_degree = in_degree, .subnetworks = 4, .outputs = 1000, .seed = 1});
    add_family(
        name + "/rules:2",
        {.nodes = 10'000, .in_degree = in_degree, .rules_per_node = 2, .outputs = 1000, .seed = 1});
  }
}

}  // namespace bench
