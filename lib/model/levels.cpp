#include "model/levels.hpp"

#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {

std::string levels_in_words(const Model& model, std::size_t node) {
  return has_levels_up_to(model.names[node], model.top(node));
}

void check_level(const Model& model, std::size_t node, std::uint64_t level, Place place) {
  if (level > model.top(node))
    throw Error(levels_in_words(model, node) + ", and not " + std::to_string(level),
                std::move(place));
}

std::string range_text(LevelRange range, Level top) {
  if (range.low == range.high) return std::to_string(range.low);
  if (range == LevelRange{0, top}) return "*";
  return std::to_string(range.low) + ".." + std::to_string(range.high);
}

std::vector<Level> levels_of(const Model& model, const State& state) {
  if (state.levels.empty()) {
    if (!state.values.empty()) require_boolean(model, "a state without levels");
    const auto values = sized(state.values, model, "the state");
    std::vector<Level> levels(model.size());
    for (std::size_t node = 0; node < levels.size(); ++node) levels[node] = values[node] ? 1 : 0;
    return levels;
  }
  if (state.levels.size() != model.size()) {
    throw Error("the state has " + std::to_string(state.levels.size()) +
                " levels, but the network has " + std::to_string(model.size()) + " nodes");
  }
  for (std::size_t node = 0; node < model.size(); ++node)
    check_level(model, node, state.levels[node]);
  return state.levels;
}

State state_of(const Model& model, std::vector<Level> levels) {
  if (model.has_levels()) return {.levels = std::move(levels)};
  State state{boost::dynamic_bitset<>(levels.size())};
  for (std::size_t node = 0; node < levels.size(); ++node) state.values[node] = levels[node] != 0;
  return state;
}

ByLevel stepped(ExpressionGraph& graph, std::span<const Expr> now, const ByLevel& conditions) {
  ByLevel next{};
  Expr wanted = Expr::constant(false);  // the rule gives this level or a higher one
  for (std::size_t k = now.size(); k-- > 0;) {
    wanted = graph.disjunction(wanted, conditions[k]);
    // From the level above, the node cannot fall below this one. From two below, it cannot get
    // here.
    const Expr reached = k == 0 ? wanted : graph.conjunction(now[k - 1], wanted);
    next[k] = k + 1 == now.size() ? reached : graph.disjunction(now[k + 1], reached);
  }
  return next;
}

std::vector<std::uint32_t> first_thresholds(const Model& model) {
  std::vector<std::uint32_t> first{0};
  for (std::size_t node = 0; node < model.size(); ++node)
    first.push_back(first.back() + model.top(node));
  return first;
}

std::optional<Level> constant_level(const Model& model, std::size_t node) {
  std::optional<Level> common;
  bool constant = true;
  model.for_each_live_rule(node, [&](const Rule& rule) {
    Level level = model.top(node);
    while (level > 0 && model.condition(rule, level) == Expr::constant(false)) --level;
    constant &= (level == 0 || model.condition(rule, level).is_constant()) &&
                common.value_or(level) == level;
    common = level;
  });
  return constant ? common : std::nullopt;
}

void Evaluation::set_state(std::span<const Level> levels) {
  model_.graph.evaluate_with(
      [&](std::uint32_t variable) {
        const auto [node, level] = Threshold::of(variable);
        return std::uint64_t{levels[node] >= level};
      },
      gates_);
}

}  // namespace pbnobs::detail
