#include "verify/obstructions/form.hpp"

#include <algorithm>

#include "evidence/refuted.hpp"
#include "support/words.hpp"

namespace pbnobs::detail::audit {
namespace {

void check_has_level(const Model& model, NodeId node, Level level) {
  if (index(node) >= model.size()) throw Refuted("it names a node that the model lacks");
  if (level > model.top(index(node)))
    throw Refuted(in_quotes(model.names[index(node)]) + " has no level " + std::to_string(level));
}

void check_has_levels(const Model& model, const FixedLevels& levels) {
  for (const auto& [node, level] : levels) check_has_level(model, node, level);
}

void check_steps_of(const Model& model, const Witness& witness) {
  std::size_t count = 0;
  const auto check = [&](const std::vector<Witness::Step>& steps) {
    count += steps.size();
    for (const auto& [switching, other, inputs_on] : steps) {
      if (!inputs_on.empty()) throw Refuted("it gives an input a value, and not a level");
      for (const Switching* each : {&switching, other ? &*other : &switching}) {
        for (const auto& entry : each->rules) check_has_level(model, entry.first, 0);
      }
    }
  };
  if (witness.stem) check(witness.stem->steps);
  check(witness.steps);
  check(witness.tail);
  if (witness.levels->inputs.size() > count) throw Refuted("it has inputs for steps that it lacks");
  for (const FixedLevels& inputs : witness.levels->inputs) check_has_levels(model, inputs);
}

void check_ranges(const Model& model, const std::map<NodeId, LevelRange>& ranges,
                  const FixedLevels& state) {
  for (const auto& [node, range] : ranges) {
    check_has_level(model, node, range.high);
    const Level level = state.contains(node) ? state.at(node) : 0;
    if (level < range.low || level > range.high) {
      throw Refuted("the level of " + in_quotes(model.names[index(node)]) +
                    " lies outside its range");
    }
  }
}

}  // namespace

void check_levels(const Model& model, const Witness& witness) {
  if (model.has_levels() != (witness.levels != nullptr))
    throw Refuted("it must give levels exactly if the model has them");
  if (!witness.levels) return;
  const auto& [states, pattern, ranges, inputs] = *witness.levels;
  const auto is_empty = [](const auto& list) { return list.empty(); };
  if (!(witness.on.empty() && witness.off.empty() && witness.differing.empty() &&
        witness.unsure.empty() && std::ranges::all_of(witness.free, is_empty)) ||
      (witness.stem && !(witness.stem->on.empty() && witness.stem->differing.empty())) ||
      witness.background)
    throw Refuted("it gives values beside its levels");
  if (!pattern.empty() && witness.kind != Witness::Kind::cycle)
    throw Refuted("only a cycle has a pattern");
  if (!std::ranges::all_of(ranges, is_empty) && witness.kind != Witness::Kind::fates)
    throw Refuted("only fates have ranges");

  for (const NodeId node : witness.nodes) check_has_level(model, node, 0);
  for (const std::size_t copy : {0U, 1U}) {
    check_has_levels(model, states[copy]);
    check_ranges(model, ranges[copy], states[copy]);
  }
  for (const auto& [node, pairs] : pattern) {
    if (pairs.empty()) throw Refuted("no pair of states fits its pattern");
    for (const auto& [one, other] : pairs) check_has_level(model, node, std::max(one, other));
  }
  check_steps_of(model, witness);
}

}  // namespace pbnobs::detail::audit
