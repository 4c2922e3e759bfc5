#include "report/results/targets.hpp"

#include <algorithm>
#include <set>

#include "classify/records.hpp"
#include "model/levels.hpp"

namespace pbnobs::detail {

std::string TargetColumns::sign(const Values& values, std::size_t target) const {
  const auto& range = values.at(target);
  return range ? range_text(*range, network_.top_level(nodes_[target])) : "?";
}

void write_range(JsonWriter& json, LevelRange range, Level top) {
  range.low == range.high ? json.value(range.low) : json.value(range_text(range, top));
}

void TargetColumns::add_titles(Table& table) const {
  if (nodes_.empty()) return;
  table.titles.emplace_back(Table::divider);
  if (nodes_.size() > most_columns) {
    table.left_column = table.titles.size();
    table.titles.emplace_back(network_.has_levels() ? "above 0" : "true");
    return;
  }
  for (std::size_t t = 0; t < nodes_.size(); ++t) table.titles.push_back(name(t));
}

void TargetColumns::add_values(Table::Row& row, const Values& values) const {
  if (nodes_.empty()) return;
  row.emplace_back();
  if (nodes_.size() <= most_columns) {
    add_fields(row, values);
    return;
  }
  std::string list;
  for (std::size_t t = 0; t < nodes_.size(); ++t) {
    const std::string text = sign(values, t);
    if (text == "0") continue;
    (list += list.empty() ? "" : ", ") += name(t);
    if (text == "*" || text == "?") {
      list += text;
    } else if (network_.top_level(nodes_[t]) > 1) {
      (list += '=') += text;
    }
  }
  row.push_back(list.empty() ? "none" : list);
}

void TargetColumns::tell_legend(Page& page, const std::vector<Values>& rows) const {
  std::string signs;
  for (const Values& row : rows) {
    for (std::size_t t = 0; t < row.size(); ++t) signs += sign(row, t);
  }
  const auto occurs = [&](char mark) { return signs.find(mark) != std::string::npos; };
  if (occurs('*'))
    page.sentence("* marks a target that a cyclic fate leaves free, so that it may keep changing.");
  if (occurs('.'))
    page.sentence("A range such as 1..2 has the levels within which a cyclic fate keeps a target.");
  if (occurs('?')) page.sentence("? marks a target that the readings do not determine.");
}

void TargetColumns::write_json(JsonWriter& json, const Values& values) const {
  json.object([&] {
    for (std::size_t t = 0; t < nodes_.size(); ++t) {
      const auto& range = values.at(t);
      range ? write_range(json[name(t)], *range, network_.top_level(nodes_[t]))
            : json[name(t)].null();
    }
  });
}

std::vector<std::string> TargetColumns::csv_titles() const {
  std::vector<std::string> titles;
  for (std::size_t t = 0; t < nodes_.size(); ++t) titles.push_back("fate:" + name(t));
  return titles;
}

void TargetColumns::add_fields(std::vector<std::string>& fields, const Values& values) const {
  for (std::size_t t = 0; t < nodes_.size(); ++t) fields.push_back(sign(values, t));
}

std::vector<std::string> with_free_titles(std::vector<std::string> given,
                                          const std::vector<std::string>& added) {
  std::set<std::string> taken(given.begin(), given.end());
  for (std::string title : added) {
    while (!taken.insert(title).second) title += '_';
    given.push_back(std::move(title));
  }
  return given;
}

std::string csv_line(const std::vector<std::string>& fields) {
  std::string line;
  for (const std::string& field : fields) add_field(line, field);
  line.back() = '\n';
  return line;
}

}  // namespace pbnobs::detail
