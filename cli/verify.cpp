#include <iostream>
#include <memory>

#include <pbnobs/error.hpp>
#include <pbnobs/evidence.hpp>

#include "command.hpp"
#include "input.hpp"
#include "prose.hpp"
#include "request.hpp"
#include "results.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

using namespace pbnobs;
using Result = Verification::Result;

struct VerifyArguments {
  ModelFiles model;
  std::string evidence;
  LimitArguments limits;
};

/// The nodes that do not cost 1, with their costs.
std::vector<std::pair<std::string, std::string>> prices(const Network& network,
                                                        const Costs& costs) {
  std::vector<std::pair<std::string, std::string>> list;
  for (std::size_t node = 0; node < costs.units.size(); ++node) {
    std::string cost = costs.format(costs.units[node]);
    if (cost != "1") list.emplace_back(network.node_names()[node], std::move(cost));
  }
  return list;
}

void print_claims(const Network& network, const SolveOptions& options, const Solution& solution) {
  auto& out = std::cout;
  out << "The evidence is valid.\nQuestion: " << in_words(network, options.question) << '\n';
  if (options.question.targets.any())
    out << "Targets: " << listed(network, options.question.targets) << '\n';
  if (!options.question.fixed.empty())
    out << "Fixed: " << listed(network, options.question.fixed) << '\n';
  if (options.question.measured.any()) {
    out << "Measured: " << listed(network, options.question.measured) << '\n';
  }
  if (options.forbidden.any()) out << "Forbidden: " << listed(network, options.forbidden) << '\n';
  if (const auto list = prices(network, options.costs); !list.empty()) {
    out << "Costs: ";
    for (const auto& [name, cost] : list) out << printable(name) << ' ' << cost << ", ";
    out << "any other node 1\n";
  }
  const std::string shown = ", by " + counted(solution.obstructions.size(), "obstruction") + ".\n";
  if (solution.status == Status::infeasible) {
    out << "No allowed set suffices" << shown;
    return;
  }
  if (const std::size_t sets = solution.sensor_sets.size(); sets > 0) {
    out << counted(sets, "set") << " of cost " << options.costs.format(solution.cost)
        << (sets == 1 ? " suffices" : " suffice")
        << (solution.complete ? ", and no other.\n" : ".\n");
  }
  out << "No sufficient set costs less than " << options.costs.format(solution.lower_bound)
      << shown;
  if (solution.lower_bound != solution.cost || solution.sensor_sets.empty()) {
    out << "The search stopped at a limit, so the optimum is still open.\n";
  }
}

Json claims_json(const Network& network, const SolveOptions& options, const Solution& solution) {
  Json::object_t costs;
  for (const auto& [name, cost] : prices(network, options.costs)) {
    costs.emplace_back(name, Json::parse(cost));
  }
  Json claims{{"question", Json::object()},
              {"forbidden", network.names(options.forbidden)},
              {"costs", costs}};
  for (const auto& [flag, value] : flags_of(options.question)) claims["question"][flag] = value;
  claims["question"]["measured"] = network.names(options.question.measured);
  if (options.question.targets.any())
    claims["question"]["targets"] = network.names(options.question.targets);
  if (!options.question.fixed.empty())
    claims["question"]["fixed"] = values_json(network, options.question.fixed);
  claims.update(solution_json(network, options.costs, solution));
  claims["obstructions"] = solution.obstructions.size();
  return claims;
}

Exit run(const VerifyArguments& a, bool json) {
  if (a.model.path == "-" && a.evidence == "-") {
    throw Error("the model and the evidence cannot both come from standard input");
  }
  const Network network = load_and_describe_model(a.model, a.limits.remaining());
  const Verification verification = [&] {
    if (!Input::may_block(a.evidence))
      return verify_file(network, a.evidence, a.limits.remaining());
    Input in(a.evidence, a.limits.remaining());
    return verify(network, in, a.limits.remaining());
  }();
  const bool valid = verification.result == Result::valid;
  const bool invalid = verification.result == Result::invalid;
  if (valid) warn_about(network, verification.options.question);
  if (json) {
    Json result{{"result", valid ? "valid" : invalid ? "invalid" : "limit"}, {"valid", valid}};
    result.update(valid ? claims_json(network, verification.options, verification.solution)
                        : Json{{"reason", verification.reason}});
    print_json(result);
  } else if (valid) {
    print_claims(network, verification.options, verification.solution);
  } else {
    std::cout << (invalid ? "The evidence is invalid: " : "The evidence is not verified: ")
              << printable(verification.reason) << ".\n";
  }
  return valid ? Exit::answer : invalid ? Exit::no : Exit::limit;
}

}  // namespace

Command verify_command() {
  const auto a = std::make_shared<VerifyArguments>();
  std::vector<Argument> arguments{
      a->model.argument(),
      a->model.config_argument(),
      {"EVIDENCE", input_file, "What solve --evidence wrote; - is standard input", &a->evidence}};
  a->limits.add_to(arguments);
  return {"verify", "Check the evidence for an answer, without the search's code", arguments,
          [a](bool json) { return run(*a, json); },
          R"({"result": "limit", "valid": false, "reason": null})"};
}

}  // namespace cli
