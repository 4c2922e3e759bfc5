#include "report/results/panel.hpp"

#include <algorithm>
#include <array>

#include <boost/range/irange.hpp>

#include "report/words.hpp"
#include "support/sets.hpp"

namespace pbnobs {
namespace detail {

Panel::Panel(const Network& network, const Question& question, const NodeSet* sensors,
             const ReportOptions& options)
    : network_(network),
      applies_(question.goal == Goal::markers && question.variants.empty()),
      most_rows_(options.table_rows) {
  if (!applies_ || sensors == nullptr || most_rows_ == 0) return;
  choose_columns(question, *sensors);
  try {
    table_ = marker_table(network, *sensors, question, most_rows_, options.limits);
  } catch (const TooLarge& limit) {
    limit_ = limit.what();
  }
}

Panel::Panel(const Network& network, const Question& question, const NodeSet& sensors,
             MarkerTable table)
    : network_(network), table_(std::move(table)) {
  choose_columns(question, sensors);
}

void Panel::choose_columns(const Question& question, const NodeSet& sensors) {
  const Model& model = network_.model();
  NodeSet read = sized(sensors, model, "the sensor set") |
                 sized(question.measured, model, "the set of measured nodes");
  if (question.inputs == Inputs::known) read |= network_.inputs();
  read -= fixed_nodes(model, question.fixed);
  read_ = members<NodeId>(read);
  targets_ = members<NodeId>(question.targets.any() ? question.targets : ~read);
}

Panel::Cells Panel::readings(std::size_t row) const {
  const State& state = table_->rows[row];
  Cells cells;
  for (const NodeId node : read_)
    cells.emplace_back(network_.node_names()[index(node)], state[node]);
  const auto outputs = network_.outputs(state);
  for (std::size_t j = 0; j < outputs.size(); ++j)
    cells.emplace_back(network_.output_names()[j], outputs[j]);
  return cells;
}

Panel::Cells Panel::targets(std::size_t row) const {
  Cells cells;
  for (const NodeId node : targets_) {
    cells.emplace_back(network_.node_names()[index(node)], table_->rows[row][node]);
    if (is_ambiguous(row) && table_->ambiguous[row][index(node)]) cells.back().second.reset();
  }
  return cells;
}

bool Panel::is_ambiguous(std::size_t row) const {
  return row < table_->ambiguous.size() && table_->ambiguous[row].any();
}

Table Panel::table() const {
  // More targets than this do not fit side by side, so one column lists those that are true.
  constexpr std::size_t most_target_columns = 12;
  const bool wide = targets_.size() > most_target_columns;
  Table table;
  for (std::size_t r = 0; r < table_->rows.size(); ++r) {
    Table::Row& row = table.rows.emplace_back();
    const auto add = [&](std::string_view title, std::string text) {
      if (r == 0) table.titles.emplace_back(title);
      row.push_back(std::move(text));
    };
    for (const auto& [name, value] : readings(r)) add(name, std::to_string(value.value_or(0)));
    if (!targets_.empty()) add(Table::divider, "");
    std::string on;
    for (const auto& [name, value] : targets(r)) {
      if (!wide) add(name, value ? std::to_string(*value) : "?");
      if (wide && value != 0)
        on += (on.empty() ? "" : ", ") + std::string(name) + (value ? "" : "?");
    }
    if (wide) table.left_column = row.size();
    if (wide) add("true", on.empty() ? "none" : on);
    if (std::ranges::any_of(table_->ambiguous, &NodeSet::any))
      add("", is_ambiguous(r) ? "ambiguous" : "");
  }
  return table;
}

std::string Panel::summary() const {
  if (!table_) return limit_.empty() ? "" : "The steady states were not looked at: " + limit_ + '.';
  if (table_->steady_states == 0)
    return "The network has no steady state, so there is nothing to tell apart.";
  if (!table_->complete) {
    return "The steady states give " +
           (most_rows_ > 0 ? "more than " + std::to_string(most_rows_) : "too many") +
           " readings, so no table is shown.";
  }
  return table_->steady_states == 1
             ? "The network has only one steady state, so there is nothing to tell apart:"
             : "What the readings mean:";
}

void Panel::tell(Page& page) const {
  if (!applies_) return;
  if (const std::string text = summary(); !text.empty()) page.sentence(text);
  if (table_ && !table_->rows.empty()) page.table(table());
  page.sentence("Only steady states are covered, and no cyclic attractor.");
}

void Panel::write_json(JsonWriter& json) const {
  if (!applies_) return;
  constexpr std::array counts{"none", "one", "several"};
  json["steady_states"];
  table_ ? json.value(counts.at(table_->steady_states)) : json.null();
  if (!table_ || !table_->complete) return json["table"].null();
  const auto write = [&](const char* key, const Cells& cells) {
    json[key].object([&] {
      for (const auto& [name, value] : cells) json[name].value(value);
    });
  };
  json["table"].list(boost::irange(table_->rows.size()), [&](std::size_t row) {
    json.object([&] {
      write("readings", readings(row));
      write("targets", targets(row));
      if (is_ambiguous(row)) json["ambiguous"].value(true);
    });
  });
}

namespace {

class TableDescription final : public Description {
 public:
  TableDescription(const Network& network, Panel panel)
      : Description(network), panel_(std::move(panel)) {}

  [[nodiscard]] std::string headline() const override { return panel_.summary(); }
  void tell(Page& page) const override { panel_.tell(page); }
  void write_json(ResultWriter& json) const override { panel_.write_json(json); }

 private:
  Panel panel_;
};

}  // namespace
}  // namespace detail

Report describe(const Network& network, const NodeSet& sensors, const Question& question,
                MarkerTable table) {
  return Report(std::make_shared<detail::TableDescription>(
      network, detail::Panel(network, question, sensors, std::move(table))));
}

}  // namespace pbnobs
