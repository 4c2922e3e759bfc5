#include <algorithm>
#include <iostream>
#include <map>
#include <memory>

#include <pbnobs/drawing.hpp>
#include <pbnobs/error.hpp>
#include <pbnobs/evidence.hpp>

#include "files.hpp"
#include "input.hpp"
#include "progress.hpp"
#include "prose.hpp"
#include "request.hpp"
#include "results.hpp"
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
  if (!solution.limit.empty()) result["limit"] = solution.limit;
  return result;
}

void print_headline(const Network& network, const SolveOptions& options, const Solution& solution) {
  const auto& costs = options.costs;
  const std::string question = in_words(options.question);
  if (solution.sensor_sets.empty()) {
    std::cout << "No allowed set is proved to give " << question << " yet";
  } else {
    std::cout << (solution.cost == solution.lower_bound ? "Minimum for " : "Best so far for ")
              << question << ": "
              << (costs.units.empty() ? counted(solution.sensor_sets[0].count(), "sensor")
                                      : "cost " + costs.format(solution.cost))
              << " (" << counted(network.node_count(), "node") << ")";
  }
  if (!solution.sensor_sets.empty() && solution.cost == solution.lower_bound) {
    std::cout << ", proved optimal.\n";
  } else {
    std::cout << "; the minimum is at least " << costs.format(solution.lower_bound) << ".\n";
  }
}

void print_reasons(const Network& network, const SolveOptions& options, const Solution& solution) {
  std::map<NodeId, const Witness*> reasons;
  for (const Witness& witness : solution.obstructions) {
    std::vector<NodeId> allowed = witness.nodes;
    std::erase_if(allowed, [&](NodeId node) { return options.forbidden[index(node)]; });
    if (allowed.size() == 1) reasons.emplace(allowed[0], &witness);
  }
  for (const auto& [node, witness] : reasons) {
    std::cout << "  " << printable(network.node_names()[index(node)]) << ": "
              << summary(network, *witness) << '\n';
  }
}

void print_plain(const Network& network, const SolveOptions& options, const Solution& solution,
                 bool why) {
  if (solution.status == Status::infeasible) {
    std::cout << "No allowed set gives " << in_words(options.question) << ".\n";
    return print_witness(std::cout, network, solution.obstructions.front());
  }
  print_headline(network, options, solution);
  for (std::size_t i = 0; i < solution.sensor_sets.size(); ++i) {
    const NodeSet& set = solution.sensor_sets[i];
    std::cout << "  {" << (set.none() ? "" : listed(network, set)) << '}';
    if (solution.horizons[i]) std::cout << "  horizon " << *solution.horizons[i];
    std::cout << '\n';
  }
  if (solution.complete) {
    std::cout << "There is no other optimal set.\n";
  } else if (solution.status == Status::optimal) {
    std::cout << (options.all ? "There are more optimal sets: raise --max-sets to list them.\n"
                              : "There may be other optimal sets: --all lists them.\n");
  }
  std::cout << "Forced (in every sufficient set): " << listed(network, solution.forced) << '\n';
  if (why) print_reasons(network, options, solution);

  const Question& question = options.question;
  if (solution.status == Status::optimal && question.goal == Goal::observability &&
      question.guarantee == Guarantee::finite_time && question.switching == SwitchingView::known &&
      2 * solution.sensor_sets[0].count() > network.node_count()) {
    std::cout << "If the current state is enough, --goal reconstructibility often needs far fewer "
                 "sensors.\n";
  }
}

/// The drawing needs every optimal set, even where the report has only the first.
void draw(const SolveArguments& a, const Network& network, SolveOptions options,
          Solution solution) {
  if (a.dot.empty()) return;
  if (solution.status == Status::optimal && !solution.complete && !options.all) {
    options.all = true;
    options.limits = a.request.limits.remaining();
    options.progress = {};
    Solution every = minimum_sensors(network, options);
    if (every.status == Status::optimal) solution = std::move(every);
  }
  replace_file(a.dot, [&](std::ostream& out) { write_dot(out, network, options, solution); });
}

Exit run(const SolveArguments& a, bool json) {
  if (json && (a.evidence == "-" || a.dot == "-")) {
    throw Error("--json and a file named - cannot share standard output");
  }
  const Network network = load_model(a.request.model, a.request.limits.remaining());
  SolveOptions options{.all = a.all || a.max_sets,
                       .engine = a.request.engine(),
                       .question = a.request.question(network),
                       .forbidden = network.nodes(a.forbid)};
  // Ties multiply across a large network, and each set may name most of its nodes.
  const std::size_t printable_sets = 1 + 5'000'000 / network.node_count();
  options.max_sets = a.max_sets.value_or(std::min(options.max_sets, printable_sets));
  if (!a.costs.empty()) options.costs = read_costs(network, a.costs);
  options.limits = a.request.limits.remaining();
  const Solution solution = [&] {
    ProgressLine line(options.costs);
    SolveOptions watched = options;
    watched.progress = [&](const Progress& progress) { line.update(progress); };
    return minimum_sensors(network, watched);
  }();

  const auto print = [&] {
    if (json) {
      Json result = to_json(network, options, solution);
      if (a.request.stats) result["stats"] = stats_json(solution.stats);
      print_json(result);
    } else if (a.evidence != "-" && a.dot != "-") {
      print_plain(network, options, solution, a.why);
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
  try_each({print, save_evidence, [&] { draw(a, network, options, solution); }});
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
              "horizons": [], "complete": false, "forced": [], "engine": null})"};
}

}  // namespace cli
