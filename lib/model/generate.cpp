#include <algorithm>

#include <pbnobs/error.hpp>
#include <pbnobs/generate.hpp>

#include "model/draft.hpp"
#include "model/levels.hpp"

namespace pbnobs {
namespace {

using detail::Expr;

void validate(const RandomOptions& options) {
  if (options.nodes == 0 || options.subnetworks == 0 || options.rules_per_node == 0) {
    throw Error("a random network needs at least one node, subnetwork and rule per node");
  }
  if (options.in_degree > 16) throw Error("the in-degree of a random network is at most 16");
  if (options.top_level == 0 || options.top_level > max_level)
    throw Error("the top level of a random network is from 1 to " + std::to_string(max_level));
  if (options.top_level > 1 && options.invertible)
    throw Error("a node with levels moves one level a step, so its network is not made invertible");
  const double rules = static_cast<double>(options.nodes) *
                           static_cast<double>(options.subnetworks) *
                           static_cast<double>(options.rules_per_node) +
                       static_cast<double>(options.outputs);
  if (rules * options.top_level * static_cast<double>(std::size_t{1} << options.in_degree) >
      0x1p25) {
    throw Error("the rules of this random network would have over 2^25 truth table rows in all");
  }
}

/// A uniformly random function of `in_degree` distinct members of `pool`, or of all of them.
Expr random_function(detail::ExpressionGraph& graph, std::span<const Expr> pool,
                     std::size_t in_degree, detail::Random& random) {
  std::vector<Expr> regulators;
  while (regulators.size() < std::min(in_degree, pool.size())) {
    const Expr pick = pool[random.below(pool.size())];
    if (std::count(regulators.begin(), regulators.end(), pick) == 0) regulators.push_back(pick);
  }
  std::vector<bool> values(std::size_t{1} << regulators.size());
  std::generate(values.begin(), values.end(), [&] { return random.bit(); });
  return graph.from_table(regulators, values);
}

std::string numbered(char letter, std::size_t i) { return letter + std::to_string(i + 1); }

/// The conditions of a rule that compares each of some nodes with a threshold, and gives a random
/// level up to `top` for each outcome.
std::vector<Expr> random_conditions(detail::Draft& draft, const RandomOptions& options, Level top,
                                    detail::Random& random) {
  std::vector<std::size_t> regulators;
  std::vector<Expr> comparisons;
  while (regulators.size() < std::min(options.in_degree, options.nodes)) {
    const std::size_t pick = random.below(options.nodes);
    if (std::ranges::count(regulators, pick) > 0) continue;
    const std::string name = numbered('x', regulators.emplace_back(pick));
    comparisons.push_back(draft.at_least(name, 1 + random.below(draft.top_level(name))));
  }
  std::vector<std::vector<bool>> tables(top);
  for (std::size_t row = 0; row >> regulators.size() == 0; ++row) {
    const Level target = detail::random_level(random, top);
    for (Level level = 1; level <= top; ++level) tables[level - 1].push_back(target >= level);
  }
  std::vector<Expr> conditions(top);
  for (Level k = 0; k < top; ++k) conditions[k] = draft.graph().from_table(comparisons, tables[k]);
  return conditions;
}

}  // namespace

Network random_network(const RandomOptions& options) {
  validate(options);
  detail::Random random(options.seed);
  detail::Draft draft;
  auto& graph = draft.graph();
  const bool levels = options.top_level > 1;

  std::vector<Expr> pool;
  for (std::size_t i = 0; i < options.nodes; ++i) pool.push_back(draft.variable(numbered('x', i)));
  for (std::size_t i = 0; levels && i < options.nodes; ++i)
    draft.declare_levels(numbered('x', i),
                         i == 0 ? options.top_level : 1 + random.below(options.top_level));
  if (options.invertible) {
    for (std::size_t i = pool.size(); i > 1; --i) std::swap(pool[i - 1], pool[random.below(i)]);
  }
  const auto random_rule = [&](std::size_t node, Level top) -> std::vector<Expr> {
    if (levels) return random_conditions(draft, options, top, random);
    if (!options.invertible) return {random_function(graph, pool, options.in_degree, random)};
    const auto earlier = std::span(pool).first(node);
    return {graph.parity(pool[node], random_function(graph, earlier, options.in_degree, random))};
  };

  for (std::size_t s = 0; s < options.subnetworks; ++s) {
    if (options.subnetworks > 1) draft.add_subnetwork(1 / static_cast<double>(options.subnetworks));
    for (std::size_t node = 0; node < options.nodes; ++node) {
      const std::string name = numbered('x', node);
      for (std::size_t r = 0; r < options.rules_per_node; ++r) {
        draft.add_level_rule(name, random_rule(node, draft.top_level(name)),
                             1 / static_cast<double>(options.rules_per_node));
      }
    }
  }
  for (std::size_t j = 0; j < options.outputs; ++j) {
    draft.add_output(numbered('y', j),
                     levels ? random_conditions(draft, options, 1, random)[0]
                            : random_function(graph, pool, options.in_degree, random));
  }
  return std::move(draft).finish();
}

}  // namespace pbnobs
