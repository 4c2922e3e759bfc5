#include "observer/readings.hpp"

#include <algorithm>

#include <pbnobs/error.hpp>

#include "model/levels.hpp"

namespace pbnobs::detail {
namespace {

template <class T>
void check_columns(const std::vector<T>& columns, std::size_t size) {
  std::vector<bool> seen(size);
  for (const T column : columns) {
    const auto i = static_cast<std::size_t>(column);
    if (i >= size || seen[i])
      throw Error("a column of the readings is repeated, or is not in the model");
    seen[i] = true;
  }
}

}  // namespace

void validate(const Model& model, const Readings& readings) {
  if (readings.rows.empty()) throw Error("the readings have no rows");
  check_columns(readings.outputs, model.outputs.size());
  check_columns(readings.sensors, model.size());
  check_columns(readings.rules, model.size());
  for (const Readings::Row& row : readings.rows) {
    if (row.outputs.size() > readings.outputs.size() ||
        std::max(row.sensors.size(), row.levels.size()) > readings.sensors.size() ||
        row.rules.size() > readings.rules.size() || (row.subnetwork && !readings.subnetwork)) {
      throw Error("a row of the readings has an entry without a column");
    }
    if (!row.sensors.empty()) require_boolean(model, "Readings::Row::sensors");
    if (!row.sensors.empty() && !row.levels.empty())
      throw Error("a row of the readings has both sensors and levels");
    for (std::size_t c = 0; c < row.levels.size(); ++c)
      check_level(model, index(readings.sensors[c]), row.levels[c].value_or(0));
  }
}

std::size_t most_rules(const Model& model, std::size_t node) {
  std::size_t most = model.common(node).size();
  for (const RuleGroup& group : model.own(node)) most = std::max<std::size_t>(most, group.size);
  return most;
}

}  // namespace pbnobs::detail
