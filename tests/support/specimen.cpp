#include "support/specimen.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "model/draft.hpp"
#include "support/random.hpp"

namespace testing {
namespace {

using pbnobs::Level;
using pbnobs::detail::Expr;
using pbnobs::detail::Random;

std::string name(std::size_t node) { return 'n' + std::to_string(node); }

Table random_table(std::vector<std::uint32_t> pool, Random& random) {
  Table table;
  for (auto degree = 1 + random.below(3); degree > 0 && !pool.empty(); --degree) {
    std::swap(pool[random.below(pool.size())], pool.back());
    table.regulators.push_back(pool.back());
    pool.pop_back();
  }
  while (table.values.size() >> table.regulators.size() == 0)
    table.values.push_back(random.bit() ? 1 : 0);
  return table;
}

/// The last of `pool` XOR a random function of the others.
Table invertible_table(std::vector<std::uint32_t> pool, Random& random) {
  const auto last = pool.back();
  pool.pop_back();
  Table table = random_table(pool, random);
  table.regulators.insert(table.regulators.begin(), last);
  for (std::size_t row = 0, rows = table.values.size(); row < rows; ++row) {
    table.values.push_back(1 - table.values[row]);
  }
  return table;
}

/// Draws a Boolean table anew, for a node with this top. It reads its regulators at one threshold
/// each, as most models do; or adds them up, which loses little of them; or is wholly random.
void redraw(Table& table, const Shape& shape, Level top, Random& random) {
  const auto any_level = [&](Level most) { return static_cast<Level>(random.below(most + 1)); };
  const auto family = random.below(4);
  Levels thresholds;
  for (const auto node : table.regulators) thresholds.push_back(1 + any_level(shape.top(node) - 1));
  const Level high = 1 + any_level(top - 1);
  const Level low = any_level(high - 1);
  Levels values;
  for (std::size_t row = 0; row < table.rows(shape); ++row) {
    const Levels levels = table.levels_in(shape, row);
    std::size_t old_row = 0;
    for (std::size_t i = 0; i < levels.size(); ++i)
      old_row = 2 * old_row + (levels[i] >= thresholds[i] ? 1 : 0);
    if (family == 0) {
      values.push_back(any_level(top));
    } else if (family == 1) {
      values.push_back(std::accumulate(levels.begin(), levels.end(), low) % (top + 1));
    } else {
      values.push_back(table.values[old_row] != 0 ? high : low);
    }
  }
  table.values = values;
}

/// That the table gives a level from `least` to `most`.
Expr expression(pbnobs::detail::Draft& draft, const Shape& shape, const Table& table, Level least,
                Level most) {
  for (const auto node : table.regulators) static_cast<void>(draft.variable(name(node)));
  std::vector<Expr> rows;
  for (const Level value : table.values)
    rows.push_back(Expr::constant(value >= least && value <= most));
  for (std::size_t i = table.regulators.size(); i-- > 0;) {
    const std::uint32_t node = table.regulators[i];
    std::vector<Expr> fewer;
    for (std::size_t first = 0; first < rows.size(); first += shape.top(node) + 1) {
      Expr& value = fewer.emplace_back(rows[first]);
      for (Level k = 1; k <= shape.top(node); ++k) {
        if (rows[first + k] != rows[first + k - 1])
          value = draft.graph().choice(draft.at_least(name(node), k), rows[first + k], value);
      }
    }
    rows = fewer;
  }
  return rows[0];
}

/// A rule's conditions may or may not imply those below them, so we write both kinds. An input is
/// known by its wording, which must be of the first.
std::vector<Expr> conditions(pbnobs::detail::Draft& draft, const Shape& shape, std::size_t node,
                             const Table& rule) {
  const bool apart = std::ranges::count(rule.regulators, node) == 0 && rule.values[0] % 2 == 0;
  std::vector<Expr> all;
  for (Level k = 1; k <= shape.top(node); ++k)
    all.push_back(expression(draft, shape, rule, k, apart ? k : shape.top(node)));
  return all;
}

void multiply_out(const std::vector<std::vector<Table>>& rules, std::size_t node,
                  const std::vector<std::uint32_t>& next, double probability, Specimen& specimen) {
  if (probability == 0) return;
  if (node == rules.size()) {
    specimen.next.push_back(next);
    specimen.probability.push_back(probability);
    return;
  }
  const Shape& shape = specimen.shape;
  for (const Table& rule : rules[node]) {
    auto extended = next;
    for (std::uint32_t x = 0; x < next.size(); ++x) {
      const Level level = shape.level(x, node);
      const Level target = rule.values[rule.row(shape, x)];
      extended[x] += shape.unit(node) * std::clamp(target, std::max(level, 1U) - 1, level + 1);
    }
    multiply_out(rules, node + 1, extended, probability * rule.probability, specimen);
  }
}

}  // namespace

std::uint32_t Shape::unit(std::size_t node) const {
  if (tops.empty()) return 1U << node;
  std::uint32_t product = 1;
  for (std::size_t lower = 0; lower < node; ++lower) product *= tops[lower] + 1;
  return product;
}

std::uint32_t Shape::with(std::uint32_t state, const pbnobs::FixedLevels& levels) const {
  for (const auto& [node, wanted] : levels)
    state += unit(index(node)) * (wanted - level(state, index(node)));
  return state;
}

std::uint32_t Shape::differing(std::uint32_t x, std::uint32_t y) const {
  if (tops.empty()) return x ^ y;
  std::uint32_t nodes = 0;
  for (std::size_t node = 0; node < tops.size(); ++node) {
    const Level base = tops[node] + 1;
    if (x % base != y % base) nodes |= 1U << node;
    x /= base;
    y /= base;
  }
  return nodes;
}

std::size_t Table::row(const Shape& shape, std::uint32_t state) const {
  std::size_t number = 0;
  for (const auto node : regulators)
    number = (shape.top(node) + 1) * number + shape.level(state, node);
  return number;
}

Levels Table::levels_in(const Shape& shape, std::size_t row) const {
  Levels levels(regulators.size());
  for (std::size_t i = levels.size(); i-- > 0; row /= shape.top(regulators[i]) + 1)
    levels[i] = static_cast<Level>(row % (shape.top(regulators[i]) + 1));
  return levels;
}

std::size_t Table::rows(const Shape& shape) const {
  std::size_t product = 1;
  for (const auto node : regulators) product *= shape.top(node) + 1;
  return product;
}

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
    if (node >= movers) return Table{{node}, {0, 1}};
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

void add_levels(Recipe& recipe, std::uint64_t seed, std::uint32_t most_states) {
  Random random(seed);
  Shape& shape = recipe.shape;
  const std::size_t n = recipe.nodes();
  shape.tops.assign(n, 1);
  shape.tops[random.below(n)] = 2;
  for (std::size_t tries = 0; tries < n; ++tries) {
    // Most tops are low, as in published models. A few take three binary digits or four.
    const auto rise = 1 + random.below(random.below(8) == 0 ? pbnobs::max_level - 1 : 2);
    Level& top = shape.tops[random.below(n)];
    if (shape.unit(n) / (top + 1) * (2 + rise) <= most_states) top = static_cast<Level>(1 + rise);
  }
  for (auto& subnetwork : recipe.rules) {
    for (std::uint32_t node = 0; node < n; ++node) {
      for (Table& rule : subnetwork[node]) {
        if (rule.regulators == std::vector{node} && rule.values == Levels{0, 1}) {
          rule.values.resize(shape.top(node) + 1);
          std::iota(rule.values.begin(), rule.values.end(), 0U);
        } else {
          redraw(rule, shape, shape.top(node), random);
        }
      }
    }
  }
  for (Table& output : recipe.outputs) redraw(output, shape, 1, random);
}

void plant_steady_states(Recipe& recipe, std::uint64_t seed) {
  Random random(seed);
  const Shape& shape = recipe.shape;
  std::vector<std::uint32_t> states(1 + random.below(6));
  for (auto& state : states) state = static_cast<std::uint32_t>(random.word());
  for (std::uint32_t node = 0; node < recipe.nodes(); ++node) {
    const bool latch = random.below(recipe.nodes()) > 0;
    for (auto& subnetwork : recipe.rules) {
      for (Table& rule : subnetwork[node]) {
        if (latch && std::count(rule.regulators.begin(), rule.regulators.end(), node) == 0) {
          rule.regulators.insert(rule.regulators.begin(), node);
          const Levels part = rule.values;
          for (Level level = 0; level < shape.top(node); ++level)
            rule.values.insert(rule.values.end(), part.begin(), part.end());
        }
        for (const auto state : states)
          rule.values[rule.row(shape, state)] = shape.level(state, node);
      }
    }
  }
}

Specimen specimen_of(const Recipe& recipe) {
  const auto& [rules, weights, outputs, shape] = recipe;
  const std::size_t n = recipe.nodes();
  const std::size_t subnetworks = rules.size();
  pbnobs::detail::Draft draft;
  for (std::size_t node = 0; node < n; ++node) {
    if (shape.top(node) > 1) draft.declare_levels(name(node), shape.top(node));
  }
  for (std::size_t s = 0; s < subnetworks; ++s) {
    if (subnetworks > 1) draft.add_subnetwork(weights[s]);
    for (std::size_t node = 0; node < n; ++node) {
      for (const Table& rule : rules[s][node])
        draft.add_level_rule(name(node), conditions(draft, shape, node, rule), rule.probability);
    }
  }
  for (std::size_t j = 0; j < outputs.size(); ++j) {
    draft.add_output('y' + std::to_string(outputs.size() - j),
                     expression(draft, shape, outputs[j], 1, 1));
  }

  Specimen specimen{.network = std::move(draft).finish(), .nodes = n, .shape = shape};
  const std::vector<std::uint32_t> zeros(specimen.states());
  for (std::size_t s = 0; s < subnetworks; ++s) {
    multiply_out(rules[s], 0, zeros, weights[s], specimen);
  }
  specimen.output = zeros;
  specimen.inputs = (1U << n) - 1;
  for (std::uint32_t x = 0; x < zeros.size(); ++x) {
    for (const Table& h : outputs)
      specimen.output[x] = 2 * specimen.output[x] + h.values[h.row(shape, x)];
    for (const auto& next : specimen.next) specimen.inputs &= ~shape.differing(next[x], x);
  }
  return specimen;
}

}  // namespace testing
