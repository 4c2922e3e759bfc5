#include "observer/unrolling.hpp"

#include <utility>

#include "model/growth.hpp"
#include "observer/readings.hpp"

namespace pbnobs::detail {
namespace {

constexpr Expr no = Expr::constant(false);
constexpr Expr yes = Expr::constant(true);

class Unroller {
 public:
  Unroller(const Model& model, const Readings& readings, const NodeSet& inputs,
           const Budget& budget)
      : model_(model),
        readings_(readings),
        inputs_(inputs),
        budget_(budget),
        now_(model.graph, run_.graph, [this](std::uint32_t node) { return run_.current[node]; }) {}

  Unrolling unroll(const FixedValues& fixed) && {
    for (std::size_t node = 0; node < model_.size(); ++node) run_.current.push_back(fresh());
    for (const auto& [node, value] : fixed) run_.current[index(node)] = Expr::constant(value);
    for (const Readings::Row& row : readings_.rows) {
      ++step_;
      now_.forget();
      fit_ = yes;
      read(row);
      if (step_ == 1) run_.initial = run_.current;
      // The last row's switching leads nowhere, but it too must be possible.
      auto next = successor(row);
      run_.fits.push_back(fit_);
      if (fit_ == no || step_ == readings_.rows.size()) break;
      run_.current = std::move(next);
    }
    return std::move(run_);
  }

 private:
  Expr fresh() { return run_.graph.variable(run_.variables++); }
  void require(Expr condition) { fit_ = run_.graph.conjunction(fit_, condition); }

  void read(const Readings::Row& row) {
    for (std::size_t c = 0; c < row.sensors.size(); ++c) {
      const auto reading = row.sensors[c];
      if (!reading) continue;
      const std::size_t node = index(readings_.sensors[c]);
      const bool open = inputs_[node] || (step_ == 1 && !run_.current[node].is_constant());
      if (!open) require(run_.current[node].negated_if(!*reading));
      run_.current[node] = Expr::constant(*reading);
    }
    for (std::size_t c = 0; c < row.outputs.size(); ++c) {
      if (const auto reading = row.outputs[c]) {
        require(now(model_.outputs[readings_.outputs[c]]).negated_if(!*reading));
      }
    }
  }

  /// An expression of the model, on the current state.
  Expr now(Expr root) {
    growth_.check(run_.graph, budget_);
    return now_(root);
  }

  /// For each subnetwork, whether it is the one that applies.
  std::vector<Expr> choose_subnetwork(std::optional<std::uint32_t> given) {
    const auto& p = model_.subnetworks;
    std::vector<Expr> chosen(p.size(), no);
    if (given) {
      require(Expr::constant(*given < p.size() && p[*given] > 0));
      if (*given < p.size()) chosen[*given] = yes;
      return chosen;
    }
    std::size_t last = p.size() - 1;
    while (p[last] == 0) --last;
    chosen[last] = yes;
    for (std::size_t s = 0; s < last; ++s) {
      if (p[s] == 0) continue;
      const Expr pick = fresh();
      chosen[s] = run_.graph.conjunction(chosen[last], pick);
      chosen[last] = run_.graph.conjunction(chosen[last], !pick);
    }
    return chosen;
  }

  /// A node's next value under a group of rules, which matters only if the group `applies`.
  Expr choose_rule(std::span<const Rule> rules, std::optional<std::uint32_t> given, Expr applies) {
    if (applies == no) return no;
    if (given) {
      if (*given < rules.size() && rules[*given].probability > 0) return now(rules[*given].expr);
      require(!applies);
      return no;
    }
    const std::uint32_t first = default_rule(rules);
    Expr value = now(rules[first].expr);
    for (std::size_t r = first + 1; r < rules.size(); ++r) {
      if (rules[r].probability == 0) continue;
      const Expr other = now(rules[r].expr);
      if (other != value) value = run_.graph.choice(fresh(), other, value);
    }
    return value;
  }

  std::vector<Expr> successor(const Readings::Row& row) {
    ExpressionGraph& graph = run_.graph;
    const auto chosen = choose_subnetwork(row.subnetwork);
    std::vector<std::optional<std::uint32_t>> given(model_.size());
    for (std::size_t c = 0; c < row.rules.size(); ++c)
      given[index(readings_.rules[c])] = row.rules[c];
    std::vector<Expr> next;
    for (std::size_t node = 0; node < model_.size(); ++node) {
      const auto groups = model_.own(node);
      Expr common = Expr::constant(groups.size() < chosen.size());
      for (const RuleGroup& group : groups)
        common = graph.conjunction(common, !chosen[group.subnetwork]);
      std::optional<Expr> value;
      if (common != no) value = choose_rule(model_.common(node), given[node], common);
      for (const RuleGroup& group : groups) {
        const Expr applies = chosen[group.subnetwork];
        if (applies == no) continue;
        const Expr own = choose_rule(model_.rules(group), given[node], applies);
        value = value ? graph.choice(applies, own, *value) : own;
      }
      next.push_back(inputs_[node] ? fresh() : value.value_or(no));
    }
    return next;
  }

  const Model& model_;
  const Readings& readings_;
  const NodeSet& inputs_;
  const Budget& budget_;
  Unrolling run_;
  Expr fit_;
  std::size_t step_ = 0;  // counts from 1
  Substitution now_;
  GraphGrowth growth_;
};

}  // namespace

Unrolling unroll(const Model& model, const Readings& readings, const NodeSet& inputs,
                 const FixedValues& fixed, const Budget& budget) {
  return Unroller(model, readings, inputs, budget).unroll(fixed);
}

}  // namespace pbnobs::detail
