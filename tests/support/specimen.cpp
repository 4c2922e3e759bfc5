#include "support/specimen.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "model/draft.hpp"
#include "support/random.hpp"

namespace testing {
namespace {

using pbnobs::detail::Random;

std::string name(std::size_t node) { return 'n' + std::to_string(node); }

Table random_table(std::vector<std::uint32_t> pool, Random& random) {
  Table table;
  for (auto degree = 1 + random.below(3); degree > 0 && !pool.empty(); --degree) {
    std::swap(pool[random.below(pool.size())], pool.back());
    table.regulators.push_back(pool.back());
    pool.pop_back();
  }
  while (table.values.size() >> table.regulators.size() == 0) table.values.push_back(random.bit());
  return table;
}

/// The last of `pool` XOR a random function of the others.
Table invertible_table(std::vector<std::uint32_t> pool, Random& random) {
  const auto last = pool.back();
  pool.pop_back();
  Table table = random_table(pool, random);
  table.regulators.insert(table.regulators.begin(), last);
  for (std::size_t row = 0, rows = table.values.size(); row < rows; ++row) {
    table.values.push_back(!table.values[row]);
  }
  return table;
}

pbnobs::detail::Expr expression(pbnobs::detail::Draft& draft, const Table& table) {
  std::vector<pbnobs::detail::Expr> operands;
  for (const auto node : table.regulators) operands.push_back(draft.variable(name(node)));
  return draft.graph().from_table(operands, table.values);
}

void multiply_out(const std::vector<std::vector<Table>>& rules, std::size_t node,
                  const std::vector<std::uint32_t>& next, double probability, Specimen& specimen) {
  if (probability == 0) return;
  if (node == rules.size()) {
    specimen.next.push_back(next);
    specimen.probability.push_back(probability);
    return;
  }
  for (const Table& rule : rules[node]) {
    auto extended = next;
    for (std::uint32_t x = 0; x < next.size(); ++x) extended[x] |= (rule(x) ? 1U : 0U) << node;
    multiply_out(rules, node + 1, extended, probability * rule.probability, specimen);
  }
}

}  // namespace

std::size_t Table::row(std::uint32_t state) const {
  std::size_t number = 0;
  for (const auto regulator : regulators) number = 2 * number + ((state >> regulator) & 1U);
  return number;
}

bool Table::operator()(std::uint32_t state) const { return values[row(state)]; }

Recipe random_recipe(std::uint64_t seed, std::size_t most_nodes) {
  Random random(seed);
  const std::size_t n = random.below(8) == 0 ? 1 + random.below(most_nodes)
                                             : most_nodes - random.below((most_nodes + 1) / 2);
  const std::size_t subnetworks = 1 + random.below(3);
  const bool idle_subnetwork = subnetworks > 1 && random.below(6) == 0;
  const auto invertible_in_8 = 4 * random.below(3);
  const bool independent = random.below(3) == 0;
  const std::size_t movers = n > 1 && random.below(3) == 0 ? n - 1 - random.below(n / 2) : n;

  std::vector<std::uint32_t> all(n);
  std::iota(all.begin(), all.end(), 0U);
  // The inputs come first in the order, so that every other node may read them.
  std::vector<std::uint32_t> order(all.rbegin(), all.rend());
  const std::size_t held = n - movers;
  for (auto i = movers; i > 1; --i) std::swap(order[held + i - 1], order[held + random.below(i)]);

  const auto random_rule = [&](std::uint32_t node) {
    if (node >= movers) return Table{{node}, {false, true}};
    if (random.below(8) >= invertible_in_8) return random_table(all, random);
    return invertible_table({order.data(), order.data() + held + node + 1}, random);
  };

  std::vector<std::vector<std::vector<Table>>> rules(subnetworks);
  std::vector<double> weights;
  for (std::size_t s = 0; s < subnetworks; ++s) {
    const auto active = static_cast<double>(subnetworks - (idle_subnetwork ? 1 : 0));
    weights.push_back(idle_subnetwork && s == 0 ? 0 : 1 / active);
    for (std::uint32_t node = 0; node < n; ++node) {
      std::vector<Table> group;
      if (s > 0 && random.below(3) == 0) {
        group = rules[s - 1][node];
      } else if (independent && random.below(n) < 2) {
        for (const double p : {0.0, 0.25, 0.75}) {
          if (p > 0 || random.bit()) group.emplace_back(random_rule(node)).probability = p;
        }
      } else {
        group = {random_rule(node)};
      }
      rules[s].push_back(group);
    }
  }
  std::vector<Table> outputs;
  for (auto count = random.below(3); count > 0; --count) {
    outputs.push_back(random_table(all, random));
  }
  return {rules, weights, outputs};
}

void plant_steady_states(Recipe& recipe, std::uint64_t seed) {
  Random random(seed);
  std::vector<std::uint32_t> states(1 + random.below(6));
  for (auto& state : states) state = static_cast<std::uint32_t>(random.word());
  for (std::uint32_t node = 0; node < recipe.nodes(); ++node) {
    const bool latch = random.below(recipe.nodes()) > 0;
    for (auto& subnetwork : recipe.rules) {
      for (Table& rule : subnetwork[node]) {
        if (latch && std::count(rule.regulators.begin(), rule.regulators.end(), node) == 0) {
          rule.regulators.insert(rule.regulators.begin(), node);
          const std::vector<bool> half = rule.values;
          rule.values.insert(rule.values.end(), half.begin(), half.end());
        }
        for (const auto state : states) rule.values[rule.row(state)] = (state >> node & 1U) != 0;
      }
    }
  }
}

Specimen specimen_of(const Recipe& recipe) {
  const auto& [rules, weights, outputs] = recipe;
  const std::size_t n = recipe.nodes();
  const std::size_t subnetworks = rules.size();
  pbnobs::detail::Draft draft;
  for (std::size_t s = 0; s < subnetworks; ++s) {
    if (subnetworks > 1) draft.add_subnetwork(weights[s]);
    for (std::size_t node = 0; node < n; ++node) {
      for (const Table& rule : rules[s][node]) {
        draft.add_rule(name(node), expression(draft, rule), rule.probability);
      }
    }
  }
  for (std::size_t j = 0; j < outputs.size(); ++j) {
    draft.add_output('y' + std::to_string(outputs.size() - j), expression(draft, outputs[j]));
  }

  Specimen specimen{std::move(draft).finish(), n};
  const std::vector<std::uint32_t> zeros(std::size_t{1} << n);
  for (std::size_t s = 0; s < subnetworks; ++s) {
    multiply_out(rules[s], 0, zeros, weights[s], specimen);
  }
  specimen.output = zeros;
  specimen.inputs = (1U << n) - 1;
  for (std::uint32_t x = 0; x < zeros.size(); ++x) {
    for (const Table& h : outputs) specimen.output[x] = 2 * specimen.output[x] + (h(x) ? 1 : 0);
    for (const auto& next : specimen.next) specimen.inputs &= ~(next[x] ^ x);
  }
  return specimen;
}

}  // namespace testing
