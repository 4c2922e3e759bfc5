#include "observer/unrolling.hpp"

#include <utility>

#include "model/growth.hpp"
#include "model/levels.hpp"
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
        first_(first_thresholds(model)),
        now_(model.graph, run_.graph, [this](std::uint32_t variable) {
          const auto [node, level] = Threshold::of(variable);
          return thresholds(node)[level - 1];
        }) {}

  Unrolling unroll(const FixedLevels& fixed) && {
    for (std::size_t node = 0; node < model_.size(); ++node) add_any_level(node, run_.current);
    for (const auto& [node, level] : fixed) set_level(index(node), level);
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

  std::span<Expr> thresholds(std::size_t node) {
    return std::span(run_.current).subspan(first_[node], model_.top(node));
  }

  /// Each threshold implies the one below it, so every value of the variables means a level.
  void add_any_level(std::size_t node, std::vector<Expr>& state) {
    Expr below = yes;
    for (Level level = 1; level <= model_.top(node); ++level)
      state.push_back(below = run_.graph.conjunction(below, fresh()));
  }

  void set_level(std::size_t node, Level level) {
    for (Level k = 0; k < model_.top(node); ++k) thresholds(node)[k] = Expr::constant(level > k);
  }

  void read(const Readings::Row& row) {
    for (std::size_t c = 0; c < readings_.sensors.size(); ++c) {
      const auto reading = sensor_level(row, c);
      if (!reading) continue;
      const std::size_t node = index(readings_.sensors[c]);
      const bool open = inputs_[node] || (step_ == 1 && !thresholds(node)[0].is_constant());
      for (Level k = 0; !open && k < model_.top(node); ++k)
        require(thresholds(node)[k].negated_if(*reading <= k));
      set_level(node, *reading);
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

  ByLevel conditions(std::size_t node, const Rule& rule) {
    ByLevel all{};
    for (Level k = 0; k < model_.top(node); ++k) all[k] = now(model_.condition(rule, k + 1));
    return all;
  }

  ByLevel choice(std::size_t node, Expr which, const ByLevel& if_true, ByLevel if_false) {
    for (Level k = 0; k < model_.top(node); ++k)
      if_false[k] = run_.graph.choice(which, if_true[k], if_false[k]);
    return if_false;
  }

  /// The conditions of the rule that fires in a group, which matter only if the group `applies`.
  ByLevel choose_rule(std::size_t node, std::span<const Rule> rules,
                      std::optional<std::uint32_t> given, Expr applies) {
    if (given) {
      if (*given < rules.size() && rules[*given].probability > 0)
        return conditions(node, rules[*given]);
      require(!applies);
      return {};
    }
    const std::uint32_t first = default_rule(rules);
    ByLevel value = conditions(node, rules[first]);
    for (std::size_t r = first + 1; r < rules.size(); ++r) {
      if (rules[r].probability == 0) continue;
      const ByLevel other = conditions(node, rules[r]);
      if (other != value) value = choice(node, fresh(), other, value);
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
      std::optional<ByLevel> value;
      if (common != no) value = choose_rule(node, model_.common(node), given[node], common);
      for (const RuleGroup& group : groups) {
        const Expr applies = chosen[group.subnetwork];
        if (applies == no) continue;
        const ByLevel own = choose_rule(node, model_.rules(group), given[node], applies);
        value = value ? choice(node, applies, own, *value) : own;
      }
      if (inputs_[node]) {
        add_any_level(node, next);
        continue;
      }
      const ByLevel later = stepped(graph, thresholds(node), value.value_or(ByLevel{}));
      next.insert(next.end(), later.begin(), later.begin() + model_.top(node));
    }
    return next;
  }

  const Model& model_;
  const Readings& readings_;
  const NodeSet& inputs_;
  const Budget& budget_;
  std::vector<std::uint32_t> first_;
  Unrolling run_;
  Expr fit_;
  std::size_t step_ = 0;  // counts from 1
  Substitution now_;
  GraphGrowth growth_;
};

}  // namespace

Unrolling unroll(const Model& model, const Readings& readings, const NodeSet& inputs,
                 const FixedLevels& fixed, const Budget& budget) {
  return Unroller(model, readings, inputs, budget).unroll(fixed);
}

}  // namespace pbnobs::detail
