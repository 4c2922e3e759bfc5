#include "algebra/tables.hpp"

#include <algorithm>
#include <cmath>

#include "model/program.hpp"
#include "support/paced.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::size_t most_nodes = 30;

void require_states(const Model& model, double bytes_each, const Budget& budget,
                    std::string_view advice) {
  const std::string what = "a table of 2^" + std::to_string(model.size()) + " states";
  if (model.size() > most_nodes) throw Interrupted(what + " is too large" + std::string(advice));
  budget.require(std::ldexp(bytes_each, static_cast<int>(model.size())), what, advice);
}

/// Splits the classes by one bit of each state, and numbers them afresh from 0.
template <class Bit>
void refine(std::vector<std::uint32_t>& classes, const Budget& budget, const Bit& bit) {
  const std::size_t count = std::size_t{*std::max_element(classes.begin(), classes.end())} + 1;
  auto numbers = filled_within<std::uint32_t>(2 * count, budget, UINT32_MAX);
  std::uint32_t used = 0;
  for (std::uint32_t x = 0; x < classes.size(); ++x) {
    budget.check();
    std::uint32_t& number = numbers[2 * classes[x] + (bit(x) & 1U)];
    if (number == UINT32_MAX) number = used++;
    classes[x] = number;
  }
}

}  // namespace

std::uint32_t StateTables::bits_of(const NodeSet& set) const {
  std::uint32_t bits = 0;
  for (const auto node : members(set)) bits |= 1U << (nodes - 1 - node);
  return bits;
}

NodeSet StateTables::nodes_of(std::uint32_t bits) const {
  NodeSet set(nodes);
  for (std::size_t node = 0; node < nodes; ++node) {
    set[node] = ((bits >> (nodes - 1 - node)) & 1U) != 0;
  }
  return set;
}

std::vector<std::uint32_t> StateTables::readings(const NodeSet& read, const Budget& budget) const {
  auto classes = output;
  for (const auto node : members(read)) {
    refine(classes, budget, [&](std::uint32_t x) { return x >> (nodes - 1 - node); });
  }
  return classes;
}

std::vector<std::uint32_t> tabulate(const Model& model, std::span<const Expr> functions,
                                    const Budget& budget) {
  require_states(model, 4, budget, {});
  const std::size_t n = model.size();
  auto table = filled_within<std::uint32_t>(std::size_t{1} << n, budget);
  ProgramCutter cutter(model.graph);
  std::vector<std::uint32_t> nodes;
  const Program program = cutter.cut(functions, nodes);
  parallel_ranges((table.size() + 63) / 64, [&](std::size_t begin, std::size_t end) {
    std::vector<std::uint64_t> slots(1 + nodes.size());
    for (std::size_t first = 64 * begin; first < 64 * end; first += 64) {
      budget.check();
      for (std::size_t i = 0; i < nodes.size(); ++i)
        slots[1 + i] = ~counting_word(n - 1 - nodes[i], first / 64);
      program.run(slots);
      const auto block = std::span(table).subspan(first, std::min<std::size_t>(64, table.size()));
      for (const Expr function : functions) {
        std::uint64_t word = word_of(slots, !cutter.slot(function));
        for (std::uint32_t& row : block) {
          row = 2 * row + static_cast<std::uint32_t>(word & 1U);
          word >>= 1U;
        }
      }
    }
  });
  return table;
}

StateTables tabulate(const Model& model, const Budget& budget, std::string_view advice) {
  require_synchronous(model);
  const double count = count_switchings(model);
  // Beside `next`: the outputs, a caller's readings, and the room to number them.
  require_states(model, 4 * count + 16, budget, advice);
  budget.require(count * 48 * static_cast<double>(model.size()), "the list of switching values",
                 advice);
  StateTables tables{model.size(), all_switchings(model, &budget), {}, {}};
  std::vector<Expr> rules(model.size());
  for (const WeightedSwitching& value : tables.switchings) {
    for (std::size_t i = 0; i < rules.size(); ++i) rules[i] = model.rule(i, value.switching);
    tables.next.push_back(tabulate(model, rules, budget));
  }
  tables.output = filled_within<std::uint32_t>(tables.states(), budget);
  for (const Expr output : model.outputs) {
    const auto values = tabulate(model, {&output, 1}, budget);
    refine(tables.output, budget, [&](std::uint32_t x) { return values[x]; });
  }
  return tables;
}

void gather_column(std::vector<std::pair<std::uint32_t, double>>& entries) {
  std::sort(entries.begin(), entries.end());
  std::size_t kept = 0;
  for (const auto& entry : entries) {
    if (kept > 0 && entries[kept - 1].first == entry.first) {
      entries[kept - 1].second += entry.second;
    } else {
      entries[kept++] = entry;
    }
  }
  entries.resize(kept);
}

}  // namespace pbnobs::detail
