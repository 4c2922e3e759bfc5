#include "verify/question/unrolling.hpp"

namespace pbnobs::detail::audit {
namespace {

/// Joins neighbours, level by level, until one is left; an odd one out moves up as it is.
template <class T, class Join>
T tournament(std::vector<T> entries, const Join& join) {
  for (std::size_t level = 0; entries.size() > 1; ++level) {
    for (std::size_t i = 0; i < entries.size(); i += 2) {
      entries[i / 2] =
          i + 1 < entries.size() ? join(level, entries[i], entries[i + 1]) : entries[i];
    }
    entries.resize((entries.size() + 1) / 2);
  }
  return entries[0];
}

}  // namespace

Expr Unrolling::fresh() {
  growth_.check(graph, wiring_.budget);
  return graph.variable(variables_++);
}

Expr Unrolling::any_of(std::vector<Expr> terms) {
  if (terms.empty()) return Expr::constant(false);
  return tournament(std::move(terms),
                    [&](std::size_t, Expr a, Expr b) { return graph.disjunction(a, b); });
}

Expr Unrolling::select(const Choice& choice, std::vector<Expr> options) {
  return tournament(std::move(options), [&](std::size_t level, Expr a, Expr b) {
    if (a == b) return a;
    auto& bits = selectors_[choice];
    while (bits.size() <= level) bits.push_back(fresh());
    return graph.choice(bits[level], b, a);
  });
}

Expr Unrolling::fired(std::uint32_t node, std::size_t step, Copy copy,
                      const std::function<Expr(Expr)>& term) {
  wiring_.budget.check();
  if (!wiring_.hidden) copy = Copy::first;
  std::vector<Expr> by_subnetwork;
  for (const auto s : wiring_.subnetworks) {
    std::vector<Expr> by_rule;
    for (const Rule& rule : wiring_.model.rules(node, s)) {
      if (rule.probability > 0) by_rule.push_back(term(rule.expr));
    }
    by_subnetwork.push_back(select({step, copy, wiring_.coding.node_of(node)}, std::move(by_rule)));
  }
  return select({step, copy, std::nullopt}, std::move(by_subnetwork));
}

Expr Unrolling::apply(Expr rule, const Nodes& values) {
  growth_.check(graph, wiring_.budget);
  return wiring_.apply(rule, graph, slots_, values);
}

Expr Unrolling::next(std::uint32_t node, std::size_t step, Copy copy, const Nodes& values) {
  return fired(node, step, copy, [&](Expr rule) { return apply(rule, values); });
}

Expr Unrolling::steady(const Nodes& values) {
  std::vector<Expr> changes;
  for (std::uint32_t node = 0; node < wiring_.model.size(); ++node) {
    wiring_.budget.check();
    if (wiring_.inputs[node]) continue;
    for (const Expr rule : wiring_.model.live_rules(node))
      changes.push_back(graph.parity(apply(rule, values), values(node)));
  }
  return !any_of(std::move(changes));
}

Unrolling::Nodes Unrolling::second_copy(const Nodes& values, const Nodes& differences) {
  return [&, this](std::uint32_t node) {
    const Expr value = values(node);
    return graph.parity(value, differences(node));
  };
}

Expr Unrolling::difference(Expr rule, const Nodes& values, const Nodes& differences) {
  // "Only if a regulator differs" is redundant, but saves the solver from finding it out.
  std::vector<Expr> causes;
  for (const auto node : wiring_.regulators(rule)) causes.push_back(differences(node));
  const Expr cause = any_of(std::move(causes));
  const Gate& top = wiring_.model.graph[rule.gate()];
  if (cause == Expr::constant(false) || top.kind == Gate::Kind::variable) return cause;
  const Expr first = apply(rule, values);
  const Expr second = apply(rule, second_copy(values, differences));
  return graph.conjunction(cause, graph.parity(first, second));
}

Expr Unrolling::next_difference(std::uint32_t node, std::size_t step, const Nodes& values,
                                const Nodes& differences) {
  const auto term = [&](Expr rule) { return difference(rule, values, differences); };
  if (!wiring_.hidden) {
    return fired(node, step, Copy::first, term);
  }
  const Expr first = next(node, step, Copy::first, values);
  return graph.parity(first, next(node, step, Copy::second, second_copy(values, differences)));
}

Expr Unrolling::has_levels(std::uint32_t node, const Nodes& values, const Nodes& differences) {
  const Expr first = wiring_.coding.is_level(graph, node, values);
  return graph.conjunction(first,
                           wiring_.coding.is_level(graph, node, second_copy(values, differences)));
}

Unrolling::Pair Unrolling::any_pair(const NodeSet& read) {
  Pair pair;
  for (std::size_t node = 0; node < read.size(); ++node) {
    pair.values.push_back(fresh());
    pair.differences.push_back(read[node] ? Expr::constant(false) : fresh());
  }
  return pair;
}

Unrolling::Pair Unrolling::next(const Pair& pair, std::size_t step) {
  const Nodes values = nodes(pair.values);
  const Nodes differences = nodes(pair.differences);
  Pair later = pair;
  for (std::uint32_t node = 0; node < later.values.size(); ++node) {
    const bool input = wiring_.inputs[node];
    later.values[node] = input ? fresh() : next(node, step, Copy::first, values);
    if (!input) later.differences[node] = next_difference(node, step, values, differences);
  }
  return later;
}

std::vector<Witness::Step> Unrolling::steps(std::size_t count,
                                            const std::function<bool(Expr)>& is_true) const {
  const auto chosen = [&](const std::vector<Expr>& bits, std::vector<std::uint32_t> options) {
    return tournament(std::move(options), [&](std::size_t level, std::uint32_t a, std::uint32_t b) {
      return level < bits.size() && is_true(bits[level]) ? b : a;
    });
  };
  std::vector<Witness::Step> result(count, {{wiring_.subnetworks[0]}});
  // In the order of the map, a step's subnetwork comes before its nodes.
  for (const auto& [choice, bits] : selectors_) {
    const auto [step, copy, node] = choice;
    if (step >= count || copy != Copy::first) continue;
    Switching& switching = result[step].switching;
    if (!node) {
      switching.subnetwork = chosen(bits, wiring_.subnetworks);
      continue;
    }
    const auto rules = wiring_.by_level.model().rules(*node, switching.subnetwork);
    std::vector<std::uint32_t> live;
    for (std::uint32_t r = 0; r < rules.size(); ++r) {
      if (rules[r].probability > 0) live.push_back(r);
    }
    switching.rules[node_id(*node)] = chosen(bits, std::move(live));
  }
  if (!wiring_.coding.has_levels()) return result;
  for (Witness::Step& step : result) step.switching = wiring_.coding.in_bits(step.switching);
  return result;
}

}  // namespace pbnobs::detail::audit
