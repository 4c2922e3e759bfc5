#include "report/results/targets.hpp"

#include <algorithm>
#include <set>

#include "classify/records.hpp"

namespace pbnobs::detail {
namespace {

char sign_of(FateCall::Value value) {
  return std::string_view("01*?").at(static_cast<std::size_t>(value));
}

}  // namespace

void TargetColumns::add_titles(Table& table) const {
  if (nodes_.empty()) return;
  table.titles.emplace_back(Table::divider);
  if (nodes_.size() > most_columns) {
    table.left_column = table.titles.size();
    table.titles.emplace_back("true");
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
    if (values[t] == FateCall::Value::off) continue;
    (list += list.empty() ? "" : ", ") += name(t);
    if (values[t] != FateCall::Value::on) list += sign_of(values[t]);
  }
  row.push_back(list.empty() ? "none" : list);
}

void TargetColumns::tell_legend(Page& page, const std::vector<Values>& rows) {
  const auto occurs = [&](FateCall::Value value) {
    return std::ranges::any_of(
        rows, [&](const Values& row) { return std::ranges::count(row, value) > 0; });
  };
  if (occurs(FateCall::Value::free))
    page.sentence("* marks a target that a cyclic fate leaves free, so that it may keep changing.");
  if (occurs(FateCall::Value::unknown))
    page.sentence("? marks a target that the readings do not determine.");
}

void TargetColumns::write_json(JsonWriter& json, const Values& values) const {
  json.object([&] {
    for (std::size_t t = 0; t < nodes_.size(); ++t) {
      const char sign = sign_of(values[t]);
      json[name(t)].verbatim(sign == '?' ? "null" : sign == '*' ? "\"*\"" : std::string(1, sign));
    }
  });
}

std::vector<std::string> TargetColumns::csv_titles() const {
  std::vector<std::string> titles;
  for (std::size_t t = 0; t < nodes_.size(); ++t) titles.push_back("fate:" + name(t));
  return titles;
}

void TargetColumns::add_fields(std::vector<std::string>& fields, const Values& values) {
  for (const auto value : values) fields.emplace_back(1, sign_of(value));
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
