#include <algorithm>
#include <memory>

#include "files.hpp"
#include "input.hpp"
#include "progress.hpp"
#include "request.hpp"
#include "results.hpp"
#include "table.hpp"

namespace cli {
namespace {

using namespace pbnobs;

struct SolveArguments {
  Request request;
  TableArgument table;
  bool all = false;
  bool quick = false;
  bool why = false;
  std::optional<std::uint64_t> max_sets;
  NameList forbid, allow;
  std::string costs, evidence, dot, page;
};

Exit run(const SolveArguments& a, bool json) {
  const bool quiet = takes_standard_output({a.table.path, a.evidence, a.dot, a.page}, json);
  Asked asked = a.request.load(json || quiet);
  a.table.check(asked.question);
  const Network& network = asked.network;
  SolveOptions options{
      .all = a.all || a.max_sets,
      .engine = a.request.engine(),
      .question = std::move(asked.question),
      .forbidden = forbidden_nodes(network, a.forbid, a.allow, a.request.limits.remaining()),
      .quick = a.quick};
  // Ties multiply across a large network, and each set may name most of its nodes.
  const std::size_t printable_sets = 1 + 5'000'000 / network.node_count();
  options.max_sets = a.max_sets.value_or(std::min(options.max_sets, printable_sets));
  if (!a.costs.empty()) options.costs = read_costs(network, a.costs);
  options.limits = a.request.limits.remaining();
  Solution solution = [&] {
    ProgressLine line(network, options.costs);
    SolveOptions watched = options;
    watched.share_states = true;
    watched.progress = [&](const Progress& progress) { line.update(progress); };
    return minimum_sensors(network, watched);
  }();
  const Status status = solution.status;
  const std::string limit = solution.limit;
  const auto panel =
      solution.sensor_sets.empty() ? std::nullopt : std::optional(solution.sensor_sets[0]);
  // Never freed: the process ends next, and a million obstructions take a while to take apart.
  static const Report& result = *new Report(
      describe(network, options, std::move(solution), a.request.report_options(quiet, a.why)));
  bool tabled = true;
  const auto save_table = [&] {
    tabled = a.table.save(network, panel, options.question, a.request.limits.remaining());
  };
  try_each({[&] { a.request.show(result, limit, quiet, json); },
            saving(result, Report::Form::evidence, a.evidence),
            saving(result, Report::Form::dot, a.dot), saving(result, Report::Form::page, a.page),
            save_table});
  if (!tabled) return Exit::limit;
  return status == Status::optimal ? Exit::answer
         : status == Status::limit ? Exit::limit
                                   : Exit::no;
}

}  // namespace

Command solve_command() {
  const auto a = std::make_shared<SolveArguments>();
  return {
      "solve", "Find the fewest sensors, and prove that no fewer do",
      a->request.arguments({
          {"--all", "", "List every optimal set", &a->all},
          {"--max-sets", "N", "List at most N of them; 10000 by default, or fewer above 500 nodes",
           &a->max_sets},
          {"--quick", "", "Stop at the first proved optimum, with a bound on its horizon",
           &a->quick},
          {"--why", "", "Say why each forced node is needed", &a->why},
          {"--forbid", "A,B", "Nodes that cannot take a sensor", &a->forbid},
          {"--allow", "A,B", "The only nodes that can; any list of names may be @FILE", &a->allow},
          {"--costs", input_file, "A CSV of node, cost; other nodes cost 1", &a->costs},
          {"--evidence", output_file, "Write a proof for the verify command", &a->evidence},
          a->table.argument(),
          {"--dot", output_file, "Draw the network and its sensors for Graphviz", &a->dot},
          {"--report", output_file, "Write the answer as one HTML page", &a->page},
      }),
      [a](bool json) { return run(*a, json); },
      R"("status":"limit","nodes":null,"cost":null,"lower_bound":0,"sensor_sets":[],"horizons":[],)"
      R"("horizon_bounds":[],"complete":false,"forced":[],"engine":null,"limit":)"};
}

}  // namespace cli
