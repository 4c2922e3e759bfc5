#include <algorithm>
#include <bit>
#include <numeric>

#include <pbnobs/algebra.hpp>
#include <pbnobs/error.hpp>

#include "algebra/tables.hpp"
#include "model/draft.hpp"
#include "support/paced.hpp"
#include "support/parallel.hpp"

namespace pbnobs {
namespace {

using detail::Budget;
using detail::Expr;

std::string shape(const LogicalMatrix& matrix) {
  return std::to_string(matrix.rows()) + " rows and " + std::to_string(matrix.columns()) +
         " columns";
}

/// Checks the form. The result has one probability for each L, and sums to 1.
std::vector<double> checked_probabilities(const AlgebraicForm& form) {
  if (form.L.empty()) throw Error("there is no matrix L");
  const std::size_t states = form.L[0].rows();
  if (states < 2 || !std::has_single_bit(states)) {
    throw Error("L1 has " + std::to_string(states) + " rows, but n nodes have 2^n states");
  }
  const std::string wanted = ", but there are " + std::to_string(states) + " states";
  for (std::size_t v = 0; v < form.L.size(); ++v) {
    if (form.L[v].rows() == states && form.L[v].columns() == states) continue;
    throw Error('L' + std::to_string(v + 1) + " has " + shape(form.L[v]) + wanted);
  }
  if (form.H.columns() != 0 && form.H.columns() != states) {
    throw Error("H has " + shape(form.H) + wanted);
  }
  if (form.p.empty() && form.L.size() == 1) return {1};
  if (form.p.size() != form.L.size()) {
    throw Error("there are " + std::to_string(form.L.size()) + " matrices L, but p has " +
                std::to_string(form.p.size()) + " entries");
  }
  // A draft holds probabilities to the same standard as any other model's.
  detail::Draft draft;
  draft.variable("x");
  for (const double p : form.p) draft.add_subnetwork(p);
  const Network rescaled = std::move(draft).finish();
  return rescaled.model().subnetworks;
}

/// Σ p[v] M[v], where column c of M[v] has its 1 in row `row(v, c)`.
template <class Row>
StochasticMatrix weighted_sum(const std::vector<double>& p, std::size_t size, const Row& row,
                              const Budget& budget) {
  const auto fullest = static_cast<double>(std::min(p.size(), size));
  budget.require(static_cast<double>(size) * (8 + 12 * fullest), "the transition matrix");
  const auto each_column = [&](const auto& use) {
    detail::parallel_ranges(size, [&](std::size_t begin, std::size_t end) {
      std::vector<std::pair<std::uint32_t, double>> entries;
      for (std::size_t column = begin; column < end; ++column) {
        budget.check();
        entries.clear();
        for (std::size_t v = 0; v < p.size(); ++v) {
          if (p[v] > 0) entries.emplace_back(row(v, column), p[v]);
        }
        detail::gather_column(entries);
        use(column, entries);
      }
    });
  };
  StochasticMatrix sum{detail::filled_within<std::size_t>(size + 1, budget)};
  each_column([&](std::size_t c, const auto& entries) { sum.starts[c + 1] = entries.size(); });
  std::partial_sum(sum.starts.begin(), sum.starts.end(), sum.starts.begin());
  sum.entry_rows = detail::filled_within<std::uint32_t>(sum.starts.back(), budget);
  sum.entry_values = detail::filled_within<double>(sum.starts.back(), budget);
  each_column([&](std::size_t c, const auto& entries) {
    for (std::size_t k = 0; k < entries.size(); ++k) {
      sum.entry_rows[sum.starts[c] + k] = entries[k].first;
      sum.entry_values[sum.starts[c] + k] = entries[k].second;
    }
  });
  return sum;
}

}  // namespace

LogicalMatrix structure_matrix(const Network& network, NodeId node, const Switching& switching) {
  if (index(node) >= network.node_count()) throw Error("the network has no such node");
  require_boolean(network.model(), "a δ matrix");
  const Expr rule = network.model().rule(index(node), switching);
  return detail::within({}, [&](const Budget& budget) {
    return LogicalMatrix(2, detail::tabulate(network.model(), {&rule, 1}, budget));
  });
}

Network from_matrices(const AlgebraicForm& form) {
  detail::Meter unlimited;
  return detail::network_of(form, unlimited);
}

Network detail::network_of(const AlgebraicForm& form, Meter& meter) {
  const auto p = checked_probabilities(form);
  const auto n = static_cast<std::size_t>(std::countr_zero(form.L[0].rows()));
  const auto name = [](char letter, std::size_t i) { return letter + std::to_string(i + 1); };
  Draft draft({}, &meter);
  std::vector<Expr> nodes;
  for (std::size_t i = 0; i < n; ++i) nodes.push_back(draft.variable(name('x', i)));
  const auto digit = [&](const LogicalMatrix& matrix, std::size_t bit) {
    std::vector<bool> values(matrix.columns());
    std::transform(matrix.ones().rbegin(), matrix.ones().rend(), values.begin(),
                   [&](std::uint32_t row) { return ((row >> bit) & 1U) == 0; });
    return draft.graph().from_table(nodes, values);
  };
  for (std::size_t v = 0; v < p.size(); ++v) {
    if (p.size() > 1) draft.add_subnetwork(p[v]);
    for (std::size_t i = 0; i < n; ++i) draft.add_rule(name('x', i), digit(form.L[v], n - 1 - i));
  }
  const std::size_t q = form.H.columns() == 0 ? 0 : std::bit_width(form.H.rows() - 1);
  for (std::size_t j = 0; j < q; ++j) draft.add_output(name('y', j), digit(form.H, q - 1 - j));
  return std::move(draft).finish();
}

AlgebraicForm algebraic_form(const Network& network, const Limits& limits) {
  const detail::Model& model = network.model();
  require_boolean(model, "a δ matrix");
  const std::size_t q = model.outputs.size();
  if (q > 32) throw TooLarge("H would have 2^" + std::to_string(q) + " rows; the most is 2^32");
  return detail::within(limits, [&](const Budget& budget) {
    AlgebraicForm form;
    auto tables = detail::tabulate(model, budget);
    for (std::size_t v = 0; v < tables.next.size(); ++v) {
      form.L.emplace_back(tables.states(), std::move(tables.next[v]));
      form.p.push_back(tables.switchings[v].probability);
    }
    form.H = {std::size_t{1} << q, detail::tabulate(model, model.outputs, budget)};
    return form;
  });
}

StochasticMatrix transition_matrix(const AlgebraicForm& form, const Limits& limits) {
  const auto p = checked_probabilities(form);
  const auto row = [&](std::size_t v, std::size_t x) { return form.L[v][x]; };
  return detail::within(
      limits, [&](const Budget& budget) { return weighted_sum(p, form.L[0].rows(), row, budget); });
}

StochasticMatrix pair_matrix(const AlgebraicForm& form, const Limits& limits) {
  const auto p = checked_probabilities(form);
  const std::size_t states = form.L[0].rows();
  const int n = std::countr_zero(states);
  if (n > 16) throw TooLarge("Q would have 4^" + std::to_string(n) + " columns; the most is 4^16");
  const auto row = [&](std::size_t v, std::size_t z) {
    return form.L[v][z >> n] << n | form.L[v][z & (states - 1)];
  };
  return detail::within(
      limits, [&](const Budget& budget) { return weighted_sum(p, states * states, row, budget); });
}

}  // namespace pbnobs
