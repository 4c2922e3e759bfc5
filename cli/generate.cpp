#include <algorithm>
#include <memory>

#include <pbnobs/generate.hpp>

#include "command.hpp"
#include "results.hpp"

namespace cli {

Command generate_command() {
  struct GenerateArguments {
    std::uint64_t nodes = 10, in_degree = 2, subnetworks = 1, rules = 1, outputs = 0, seed = 1,
                  top_level = 1;
    bool invertible = false;
    std::string output = "-";
  };
  const auto a = std::make_shared<GenerateArguments>();
  return {"generate",
          "Write a seeded random network",
          {{"--nodes", "N", "Nodes", &a->nodes},
           {"--in-degree", "K", "Regulators of each rule and output", &a->in_degree},
           {"--subnetworks", "M", "Equally likely subnetworks", &a->subnetworks},
           {"--rules-per-node", "R", "Independently chosen rules for each node", &a->rules},
           {"--outputs", "Q", "Outputs", &a->outputs},
           {"--top-level", "M", "Give nodes the levels 0 to M at most", &a->top_level},
           {"--invertible", "", "Make every subnetwork permute the states", &a->invertible},
           {"--seed", "S", "The same seed gives the same network", &a->seed},
           {"--output", output_file, "Where to write; - is standard output", &a->output}},
          [a](bool json) {
            const auto network =
                pbnobs::random_network({a->nodes, a->in_degree, a->subnetworks, a->rules,
                                        a->outputs, a->invertible, a->seed,
                                        static_cast<pbnobs::Level>(std::min<std::uint64_t>(
                                            a->top_level, pbnobs::max_level + 1))});
            save_model(network, pbnobs::Format::pbn, a->output, json);
            return Exit::answer;
          }};
}

}  // namespace cli
