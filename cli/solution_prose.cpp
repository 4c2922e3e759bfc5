#include "solution_prose.hpp"

#include <algorithm>
#include <iostream>
#include <map>

#include "choices.hpp"
#include "prose.hpp"
#include "terminal.hpp"
#include "witness_prose.hpp"

namespace cli {
namespace {

using namespace pbnobs;

/// More names than this are not printed twice, and more sets are summed up.
constexpr std::size_t a_few = 8;

void print_headline(const Network& network, const SolveOptions& options, const Solution& solution) {
  const auto& costs = options.costs;
  const std::string question = in_words(network, options.question);
  if (solution.sensor_sets.empty()) {
    std::cout << "No allowed set is proved to give " << question << " yet (" << size_of(network)
              << ")";
  } else {
    std::cout << (solution.cost == solution.lower_bound ? "Minimum for " : "Best so far for ")
              << question << ": "
              << (costs.units.empty() ? counted(solution.sensor_sets[0].count(), "sensor")
                                      : "cost " + costs.format(solution.cost))
              << " (" << size_of(network) << ")";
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

void print_sets(const Network& network, const Solution& solution) {
  const auto& sets = solution.sensor_sets;
  if (sets.size() > a_few || (sets.size() > 1 && shared_by(sets).count() > a_few)) {
    const auto [least, most] =
        std::minmax_element(solution.horizons.begin(), solution.horizons.end());
    std::cout << "Each of " << sets.size() << " sets";
    if (*least && most->value_or(0) > 0) {
      std::cout << ", with horizon " << **least;
      if (*most != *least) std::cout << " to " << most->value_or(0);
      std::cout << ',';
    }
    std::cout << " takes\n";
    return print_choices(std::cout, network, sets);
  }
  for (std::size_t i = 0; i < sets.size(); ++i) {
    std::cout << "  {" << (sets[i].none() ? "" : listed(network, sets[i])) << '}';
    if (const auto bound = solution.horizon_bounds[i])
      std::cout << "  horizon " << (solution.horizons[i] ? "" : "at most ") << *bound;
    std::cout << '\n';
  }
}

std::string forced_in_words(const Network& network, const Solution& solution) {
  const NodeSet& forced = solution.forced;
  if (forced.count() <= a_few || solution.sensor_sets.empty()) return listed(network, forced);
  const NodeSet rest = shared_by(solution.sensor_sets) - forced;
  if (rest.count() >= forced.count()) return listed(network, forced);
  return (solution.sensor_sets.size() == 1 ? "all of these" : "all that the sets share") +
         (rest.none() ? "" : " but " + listed(network, rest));
}

void print_hints(const Network& network, const Question& question, const Solution& solution) {
  if (const FixedValues constants = constant_sensors(network, solution); !constants.empty()) {
    std::cout << counted(constants.size(), "sensor")
              << (constants.size() == 1 ? " is on a node" : " are on nodes")
              << " with a constant rule. If that value holds from the start, add --fix "
              << listed(network, constants) << '\n';
  }
  if (solution.status == Status::optimal && question.goal == Goal::observability &&
      question.targets.none() && question.guarantee == Guarantee::finite_time &&
      question.switching == SwitchingView::known &&
      2 * solution.sensor_sets[0].count() > network.node_count()) {
    std::cout << "If the current state is enough, --goal reconstructibility often needs far fewer "
                 "sensors.\n";
  }
}

}  // namespace

FixedValues constant_sensors(const Network& network, const Solution& solution) {
  NodeSet sensors(network.node_count());
  for (const NodeSet& set : solution.sensor_sets) sensors |= set;
  FixedValues constants = network.constants();
  std::erase_if(constants, [&](const auto& entry) { return !sensors[index(entry.first)]; });
  return constants;
}

void print_solution(const Network& network, const SolveOptions& options, const Solution& solution,
                    bool why) {
  if (solution.status == Status::infeasible) {
    std::cout << "No allowed set gives " << in_words(network, options.question) << " ("
              << size_of(network) << ").\n";
    return print_witness(std::cout, network, options.question, solution.obstructions.front());
  }
  print_headline(network, options, solution);
  print_sets(network, solution);
  if (solution.complete) {
    std::cout << "There is no other optimal set.\n";
  } else if (solution.status == Status::optimal) {
    std::cout << (options.all ? "There are more optimal sets: raise --max-sets to list them.\n"
                              : "There may be other optimal sets: --all lists them.\n");
  }
  std::cout << "Forced (in every sufficient set): " << forced_in_words(network, solution) << '\n';
  if (why) print_reasons(network, options, solution);
  print_hints(network, options.question, solution);
}

}  // namespace cli
