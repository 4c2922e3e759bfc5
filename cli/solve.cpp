#include <algorithm>
#include <iostream>
#include <memory>

#include <pbnobs/drawing.hpp>
#include <pbnobs/error.hpp>
#include <pbnobs/evidence.hpp>

#include "files.hpp"
#include "input.hpp"
#include "panel.hpp"
#include "progress.hpp"
#include "prose.hpp"
#include "request.hpp"
#include "results.hpp"
#include "solution_prose.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

using namespace pbnobs;

struct SolveArguments {
  Request request;
  bool all = false;
  bool why = false;
  std::optional<std::uint64_t> max_sets;
  std::vector<std::string> forbid;
  std::string costs, evidence, dot;
};

Json to_json(const Network& network, const SolveOptions& options, const Solution& solution) {
  Json result = solution_json(network, options.costs, solution);
  result["engine"] = name_of(solution.engine);
  if (solution.status == Status::infeasible) {
    result["witness"] = witness_with_states(network, solution.obstructions.front());
  }
  if (const FixedValues constants = constant_sensors(network, solution); !constants.empty()) {
    result["constant_sensors"] = values_json(network, constants);
  }
  if (!solution.limit.empty()) {
    result["limit"] = solution.limit;
    result["horizon_bounds"] = steps_json(solution.horizon_bounds);
  }
  return result;
}

Exit run(const SolveArguments& a, bool json) {
  if (json && (a.evidence == "-" || a.dot == "-")) {
    throw Error("--json and a file named - cannot share standard output");
  }
  const bool has_headline = !json && a.evidence != "-" && a.dot != "-";
  const Network network = (has_headline ? load_model : load_and_describe_model)(
      a.request.model, a.request.limits.remaining());
  SolveOptions options{.all = a.all || a.max_sets,
                       .engine = a.request.engine(),
                       .question = a.request.question(network),
                       .forbidden = network.nodes(a.forbid)};
  warn_about(network, options.question);
  // Ties multiply across a large network, and each set may name most of its nodes.
  const std::size_t printable_sets = 1 + 5'000'000 / network.node_count();
  options.max_sets = a.max_sets.value_or(std::min(options.max_sets, printable_sets));
  if (!a.costs.empty()) options.costs = read_costs(network, a.costs);
  options.limits = a.request.limits.remaining();
  // Never freed: the process ends next, and a million obstructions take a while to take apart.
  static const Solution* const kept = new Solution([&] {
    ProgressLine line(network, options.costs);
    SolveOptions watched = options;
    watched.progress = [&](const Progress& progress) { line.update(progress); };
    return minimum_sensors(network, watched);
  }());
  const Solution& solution = *kept;

  const auto print = [&] {
    const auto& sets = solution.sensor_sets;
    const bool with_table = !sets.empty() && (json || has_headline);
    const Panel panel(network, options.question, with_table ? sets.data() : nullptr,
                      a.request.limits.remaining());
    if (json) {
      Json result = to_json(network, options, solution);
      panel.add_to(result);
      if (a.request.stats) result["stats"] = stats_json(solution.stats);
      print_json(result);
    } else if (has_headline) {
      print_solution(network, options, solution, a.why);
      panel.print(std::cout);
      if (a.request.stats) print_stats(std::cout, solution.stats);
    } else if (a.request.stats) {
      print_stats(std::cerr, solution.stats);
    }
    std::cout.flush();
    if (!solution.limit.empty()) report("stopped", solution.limit);
  };
  const auto save_evidence = [&] {
    if (a.evidence.empty()) return;
    replace_file(a.evidence,
                 [&](std::ostream& out) { write_evidence(out, network, options, solution); });
  };
  const auto draw = [&] {
    if (a.dot.empty()) return;
    replace_file(a.dot, [&](std::ostream& out) { write_dot(out, network, options, solution); });
  };
  try_each({print, save_evidence, draw});
  return solution.status == Status::optimal ? Exit::answer
         : solution.status == Status::limit ? Exit::limit
                                            : Exit::no;
}

}  // namespace

Command solve_command() {
  const auto a = std::make_shared<SolveArguments>();
  return {"solve", "Find the fewest sensors, and prove that no fewer do",
          a->request.arguments({
              {"--all", "", "List every optimal set", &a->all},
              {"--max-sets", "N",
               "List at most N of them; 10000 by default, or fewer above 500 nodes", &a->max_sets},
              {"--why", "", "Say why each forced node is needed", &a->why},
              {"--forbid", "A,B", "Nodes that cannot take a sensor", &a->forbid},
              {"--costs", input_file, "A CSV of node, cost; other nodes cost 1", &a->costs},
              {"--evidence", output_file, "Write a proof for the verify command", &a->evidence},
              {"--dot", output_file, "Draw the network and its sensors for Graphviz", &a->dot},
          }),
          [a](bool json) { return run(*a, json); },
          R"({"status": "limit", "nodes": null, "cost": null, "lower_bound": 0, "sensor_sets": [],
              "horizons": [], "horizon_bounds": [], "complete": false, "forced": [], "engine": null})"};
}

}  // namespace cli
