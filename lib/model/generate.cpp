#include <algorithm>

#include <pbnobs/error.hpp>
#include <pbnobs/generate.hpp>

#include "model/draft.hpp"
#include "support/random.hpp"

namespace pbnobs {
namespace {

using detail::Expr;

void validate(const RandomOptions& options) {
  if (options.nodes == 0 || options.subnetworks == 0 || options.rules_per_node == 0) {
    throw Error("a random network needs at least one node, subnetwork and rule per node");
  }
  if (options.in_degree > 16) throw Error("the in-degree of a random network is at most 16");
  const double rules = static_cast<double>(options.nodes) *
                           static_cast<double>(options.subnetworks) *
                           static_cast<double>(options.rules_per_node) +
                       static_cast<double>(options.outputs);
  if (rules * static_cast<double>(std::size_t{1} << options.in_degree) > 0x1p25) {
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

}  // namespace

Network random_network(const RandomOptions& options) {
  validate(options);
  detail::Random random(options.seed);
  detail::Draft draft;
  auto& graph = draft.graph();
  const auto name = [](char letter, std::size_t i) { return letter + std::to_string(i + 1); };

  std::vector<Expr> pool;
  for (std::size_t i = 0; i < options.nodes; ++i) pool.push_back(draft.variable(name('x', i)));
  if (options.invertible) {
    for (std::size_t i = pool.size(); i > 1; --i) std::swap(pool[i - 1], pool[random.below(i)]);
  }
  const auto random_rule = [&](std::size_t node) {
    if (!options.invertible) return random_function(graph, pool, options.in_degree, random);
    const auto earlier = std::span(pool).first(node);
    return graph.parity(pool[node], random_function(graph, earlier, options.in_degree, random));
  };

  for (std::size_t s = 0; s < options.subnetworks; ++s) {
    if (options.subnetworks > 1) draft.add_subnetwork(1 / static_cast<double>(options.subnetworks));
    for (std::size_t node = 0; node < options.nodes; ++node) {
      for (std::size_t r = 0; r < options.rules_per_node; ++r) {
        draft.add_rule(name('x', node), random_rule(node),
                       1 / static_cast<double>(options.rules_per_node));
      }
    }
  }
  for (std::size_t j = 0; j < options.outputs; ++j) {
    draft.add_output(name('y', j), random_function(graph, pool, options.in_degree, random));
  }
  return std::move(draft).finish();
}

}  // namespace pbnobs
