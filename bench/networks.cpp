#include "networks.hpp"

#include <pbnobs/generate.hpp>

#include "model/model.hpp"
#include "support/random.hpp"

namespace bench {

using namespace pbnobs;

Network invertible(std::size_t nodes, std::size_t subnetworks, std::uint64_t seed) {
  return random_network(
      {.nodes = nodes, .subnetworks = subnetworks, .outputs = 1, .invertible = true, .seed = seed});
}

Network shift_register(std::size_t cells) {
  const auto x = [](std::size_t i) { return 'x' + std::to_string(i); };
  NetworkBuilder builder;
  for (std::size_t i = 1; i < cells; ++i) builder.rule(x(i), x(i + 1));
  return builder
      .rule(x(cells), "x1 ^ x2 ^ " + x(cells / 2) + " ^ " + x(cells / 3) + " & " + x(cells - 1))
      .build();
}

Network blend(std::size_t nodes, std::size_t percent, std::uint64_t seed) {
  detail::Random random(seed);
  std::vector<std::string> order;
  for (std::size_t i = 0; i < nodes; ++i) {
    order.push_back('x' + std::to_string(i + 1));
    std::swap(order[i], order[random.below(i + 1)]);
  }
  const auto random_table = [&](std::size_t pool) {
    TruthTable table{{}, {random.bit()}};
    if (pool == 0) return table;
    const std::size_t first = random.below(pool);
    table.regulators = {order[first]};
    if (pool > 1) table.regulators.push_back(order[(first + 1 + random.below(pool - 1)) % pool]);
    while (table.values.size() >> table.regulators.size() == 0)
      table.values.push_back(random.bit());
    return table;
  };
  NetworkBuilder builder;
  for (int subnetwork = 0; subnetwork < 2; ++subnetwork) {
    builder.subnetwork(0.5);
    for (std::size_t i = 0; i < nodes; ++i) {
      const bool invertible = 100 * i < percent * nodes;
      TruthTable table = random_table(invertible ? i : nodes);
      if (invertible) {
        table.regulators.insert(table.regulators.begin(), order[i]);
        for (const bool value : std::vector(table.values)) table.values.push_back(!value);
      }
      builder.rule('x' + std::to_string(i + 1), table);
    }
  }
  return builder.output("y", random_table(nodes)).build();
}

std::vector<std::set<std::size_t>> regulators_of(const pbnobs::Network& network) {
  const pbnobs::detail::Model& model = network.model();
  pbnobs::detail::ConeFinder finder(model.graph);
  std::vector<std::set<std::size_t>> regulators(model.size());
  for (std::size_t node = 0; node < model.size(); ++node) {
    std::vector<pbnobs::detail::Expr> rules;
    for (std::uint32_t s = 0; s < model.subnetworks.size(); ++s) {
      for (const auto& rule : model.rules(node, s)) rules.push_back(rule.expr);
    }
    for (const auto gate : finder.cone(rules)) {
      if (!model.graph[gate].has_operands()) regulators[node].insert(model.graph[gate].variable());
    }
  }
  return regulators;
}

pbnobs::NodeSet read_by_no_rule(const pbnobs::Network& network) {
  pbnobs::NodeSet unread = ~pbnobs::NodeSet(network.node_count());
  for (const auto& regulators : regulators_of(network)) {
    for (const auto regulator : regulators) unread.reset(regulator);
  }
  return unread;
}

}  // namespace bench
