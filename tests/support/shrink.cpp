#include <algorithm>

#include "support/trial.hpp"

namespace testing {
namespace {

using pbnobs::NodeSet;

template <class Items>
void erase_at(Items& items, std::size_t place) {
  items.erase(items.begin() + static_cast<std::ptrdiff_t>(place));
}

std::vector<Table*> tables_of(Recipe& recipe) {
  std::vector<Table*> tables;
  for (auto& subnetwork : recipe.rules) {
    for (auto& group : subnetwork) {
      for (Table& rule : group) tables.push_back(&rule);
    }
  }
  for (Table& output : recipe.outputs) tables.push_back(&output);
  return tables;
}

std::vector<NodeSet*> sets_of(Trial& trial) {
  return {&trial.sensors, &trial.options.forbidden, &trial.options.question.measured,
          &trial.options.question.targets};
}

/// Keeps the rows in which that regulator is at most at this level.
void keep_rows(Table& table, const Shape& shape, std::uint32_t node, pbnobs::Level most) {
  const auto place = static_cast<std::size_t>(std::ranges::find(table.regulators, node) -
                                              table.regulators.begin());
  if (place == table.regulators.size()) return;
  Levels values;
  for (std::size_t row = 0; row < table.values.size(); ++row) {
    if (table.levels_in(shape, row)[place] <= most) values.push_back(table.values[row]);
  }
  table.values = values;
  if (most == 0) erase_at(table.regulators, place);
}

void drop_node(Recipe& recipe, std::uint32_t node) {
  for (auto& subnetwork : recipe.rules) erase_at(subnetwork, node);
  for (Table* table : tables_of(recipe)) {
    keep_rows(*table, recipe.shape, node, 0);
    for (auto& regulator : table->regulators) regulator -= regulator > node ? 1 : 0;
  }
  if (!recipe.shape.tops.empty()) erase_at(recipe.shape.tops, node);
}

template <class Values>
void drop_value(Values& values, std::uint32_t node) {
  Values rest;
  for (const auto& [id, value] : values) {
    const auto old = static_cast<std::uint32_t>(id);
    if (old != node) rest[pbnobs::NodeId{old > node ? old - 1 : old}] = value;
  }
  values = rest;
}

void drop_top_level(Trial& trial, std::uint32_t node) {
  Recipe& recipe = trial.recipe;
  const pbnobs::Level top = recipe.shape.top(node) - 1;
  for (Table* table : tables_of(recipe)) keep_rows(*table, recipe.shape, node, top);
  recipe.shape.tops[node] = top;
  for (auto& subnetwork : recipe.rules) {
    for (Table& rule : subnetwork[node]) {
      for (pbnobs::Level& value : rule.values) value = std::min(value, top);
    }
  }
  const auto lower = [&](pbnobs::FixedLevels& levels) {
    const auto found = levels.find(pbnobs::NodeId{node});
    if (found != levels.end()) found->second = std::min(found->second, top);
  };
  lower(trial.options.question.fixed_levels);
  for (pbnobs::Variant& variant : trial.options.question.variants) lower(variant.condition_levels);
}

void drop_node(Trial& trial, std::uint32_t node) {
  trial.phenotype &= node + 1 < trial.recipe.nodes() && trial.recipe.nodes() > 2;
  drop_node(trial.recipe, node);
  for (Recipe& model : trial.models) drop_node(model, node);
  for (NodeSet* set : sets_of(trial)) {
    if (set->empty()) continue;
    for (std::size_t i = node; i + 1 < set->size(); ++i) (*set)[i] = set->test(i + 1);
    set->pop_back();
  }
  if (!trial.options.costs.units.empty()) erase_at(trial.options.costs.units, node);
  drop_value(trial.options.question.fixed, node);
  drop_value(trial.options.question.fixed_levels, node);
  for (pbnobs::Variant& variant : trial.options.question.variants) {
    drop_value(variant.condition, node);
    drop_value(variant.condition_levels, node);
  }
}

/// Adds those with a level or a regulator less.
void add_smaller_tables(Trial& trial, std::vector<Trial>& all) {
  for (std::uint32_t node = 0; node < trial.recipe.nodes(); ++node) {
    if (trial.recipe.shape.top(node) > 1) drop_top_level(all.emplace_back(trial), node);
  }
  const auto tables = tables_of(trial.recipe);
  for (std::size_t t = 0; t < tables.size(); ++t) {
    for (const auto node : tables[t]->regulators)
      keep_rows(*tables_of(all.emplace_back(trial).recipe)[t], trial.recipe.shape, node, 0);
  }
}

/// Each is smaller in one respect, the largest steps first.
std::vector<Trial> smaller_trials(Trial trial) {
  std::vector<Trial> all;
  const auto copy = [&]() -> Trial& { return all.emplace_back(trial); };
  Recipe& recipe = trial.recipe;
  for (std::uint32_t node = 0; recipe.nodes() > 1 && node < recipe.nodes(); ++node) {
    drop_node(copy(), node);
  }
  for (std::size_t v = 0; v < trial.options.question.variants.size(); ++v) {
    Trial& fewer = copy();
    erase_at(fewer.options.question.variants, v);
    if (!fewer.models.empty()) erase_at(fewer.models, v);
  }
  if (!trial.models.empty()) copy().models.clear();
  if (trial.phenotype) copy().phenotype = false;
  // The edits below would change the model and not its variants, or its phenotype in one place
  // only.
  if (trial.phenotype || !trial.models.empty()) return all;
  for (std::size_t s = 0; s < recipe.rules.size(); ++s) {
    if (recipe.weights[s] < 1) {
      Recipe& fewer = copy().recipe;
      erase_at(fewer.rules, s);
      erase_at(fewer.weights, s);
      std::fill(fewer.weights.begin(), fewer.weights.end(),
                1 / static_cast<double>(fewer.rules.size()));
    }
    for (std::size_t node = 0; node < recipe.nodes(); ++node) {
      for (Table rule : recipe.rules[s][node]) {
        rule.probability = 1;
        if (recipe.rules[s][node].size() > 1) copy().recipe.rules[s][node] = {rule};
      }
    }
  }
  for (std::size_t j = 0; j < recipe.outputs.size(); ++j) erase_at(copy().recipe.outputs, j);
  if (!trial.options.costs.units.empty()) copy().options.costs = {};
  for (const auto& fixed : trial.options.question.fixed)
    copy().options.question.fixed.erase(fixed.first);
  for (const auto& fixed : trial.options.question.fixed_levels)
    copy().options.question.fixed_levels.erase(fixed.first);
  for (std::size_t i = 0; i < sets_of(trial).size(); ++i) {
    if (sets_of(trial)[i]->any()) sets_of(copy())[i]->reset();
  }
  add_smaller_tables(trial, all);
  return all;
}

}  // namespace

Trial shrink(Trial trial, const std::function<bool(const Trial&)>& fails) {
  while (true) {
    const auto candidates = smaller_trials(trial);
    const auto found = std::find_if(candidates.begin(), candidates.end(), fails);
    if (found == candidates.end()) return trial;
    trial = *found;
  }
}

}  // namespace testing
