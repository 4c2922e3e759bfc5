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

/// Keeps the rows in which that regulator is false.
void drop_regulator(Table& table, std::size_t place) {
  const std::size_t bit = table.regulators.size() - 1 - place;
  std::vector<bool> values;
  for (std::size_t row = 0; row < table.values.size(); ++row) {
    if ((row >> bit & 1U) == 0) values.push_back(table.values[row]);
  }
  table.values = values;
  erase_at(table.regulators, place);
}

void drop_node(Recipe& recipe, std::uint32_t node) {
  for (auto& subnetwork : recipe.rules) erase_at(subnetwork, node);
  for (Table* table : tables_of(recipe)) {
    for (std::size_t i = table->regulators.size(); i-- > 0;) {
      if (table->regulators[i] == node) {
        drop_regulator(*table, i);
      } else if (table->regulators[i] > node) {
        --table->regulators[i];
      }
    }
  }
}

void drop_node(pbnobs::FixedValues& values, std::uint32_t node) {
  pbnobs::FixedValues rest;
  for (const auto& [id, value] : values) {
    const auto old = static_cast<std::uint32_t>(id);
    if (old != node) rest[pbnobs::NodeId{old > node ? old - 1 : old}] = value;
  }
  values = rest;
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
  drop_node(trial.options.question.fixed, node);
  for (pbnobs::Variant& variant : trial.options.question.variants)
    drop_node(variant.condition, node);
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
  for (std::size_t i = 0; i < sets_of(trial).size(); ++i) {
    if (sets_of(trial)[i]->any()) sets_of(copy())[i]->reset();
  }
  const auto tables = tables_of(recipe);
  for (std::size_t t = 0; t < tables.size(); ++t) {
    for (std::size_t i = 0; i < tables[t]->regulators.size(); ++i) {
      drop_regulator(*tables_of(copy().recipe)[t], i);
    }
  }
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
