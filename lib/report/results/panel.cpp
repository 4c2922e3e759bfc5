#include "report/results/panel.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <ostream>

#include "classify/cells.hpp"
#include "classify/table.hpp"
#include "model/variants.hpp"
#include "report/words.hpp"
#include "support/sets.hpp"
#include "support/words.hpp"

namespace pbnobs {
namespace detail {
namespace {

bool has_table(Goal goal) { return goal == Goal::markers || goal == Goal::fates; }

}  // namespace

Panel::Panel(const Network& network, const Question& question, const NodeSet* sensors,
             const ReportOptions& options)
    : network_(network),
      goal_(question.goal),
      variants_(names_of_variants(question)),
      known_variants_(has_known_variants(question)),
      most_rows_(options.table_rows),
      spare_(question.spare) {
  if (goal_ == Goal::markers) ignored_.emplace();
  if (!has_table(goal_) || most_rows_ == 0) return;
  const std::string limit = until_limit([&] {
    const Budget budget(options.limits);
    budget.run([&] {
      if (sensors != nullptr)
        lay_out(question, *sensors,
                tabulate(network, *sensors, question, most_rows_, true, budget));
      if (goal_ == Goal::markers) ignored_ = ignored_fates(network, question, budget);
    });
  });
  if (sensors != nullptr && !tabulated_) limit_ = limit;
}

Panel::Panel(const Network& network, const Question& question, const NodeSet& sensors,
             const MarkerTable& table)
    : network_(network),
      goal_(question.goal),
      variants_(names_of_variants(question)),
      known_variants_(has_known_variants(question)) {
  if (!has_table(goal_)) throw Error("a table of readings goes with goal markers or fates");
  lay_out(question, sensors, table);
}

void Panel::lay_out(const Question& question, const NodeSet& sensors, const MarkerTable& table) {
  // A variant may have outputs and inputs of its own.
  struct View {
    Network rules;
    NodeSet read;
  };
  const View common{network_, nodes_read(network_, question, sensors)};
  std::map<std::size_t, View> views;
  NodeSet read = common.read;
  for (const std::size_t v : table.variants) {
    if (views.contains(v) || !question.variants.at(v).model) continue;
    const Network rules = single_variant(network_, question, v).network;
    const NodeSet own = known_variants_ ? nodes_read(rules, question, sensors) : common.read;
    read |= views.emplace(v, View{rules, own}).first->second.read;
  }
  read_ = members<NodeId>(read);
  // A steady state's reading is the node's value, but a fate may leave a node free that is read.
  const bool chosen = question.targets.any() || phenotypes(network_).any() || goal_ == Goal::fates;
  targets_ = {network_, members<NodeId>(chosen ? targets_of(network_, question) : ~common.read)};

  std::vector<Row> rows(table.rows.size());
  for (std::size_t r = 0; r < rows.size(); ++r) {
    const State& state = table.rows[r];
    Row& row = rows[r];
    row.variant = variants_.empty() ? 0 : table.variants.at(r);
    const View& view = views.contains(row.variant) ? views.at(row.variant) : common;
    for (const NodeId node : read_)
      row.readings.push_back(view.read[index(node)] ? std::optional(state.level(node))
                                                    : std::nullopt);
    if (!network_.output_names().empty()) {
      for (const bool value : view.rules.outputs(state)) row.readings.emplace_back(Level{value});
    }
    const auto among = [&](const std::vector<NodeSet>& sets, NodeId node) {
      return r < sets.size() && index(node) < sets[r].size() && sets[r][index(node)];
    };
    for (const NodeId node : targets_.nodes()) {
      LevelRange range{state.level(node), state.level(node)};
      if (among(table.free, node))
        range = network_.has_levels() ? table.ranges.at(r).at(node) : LevelRange{0, 1};
      row.targets.push_back(among(table.ambiguous, node) ? std::nullopt : std::optional(range));
    }
    row.ambiguous = r < table.ambiguous.size() && table.ambiguous[r].any();
  }
  rows_ = std::move(rows);
  complete_ = table.complete;
  steady_states_ = table.steady_states;
  tabulated_ = true;
}

const std::string& Panel::column_name(std::size_t column) const {
  return column < read_.size() ? network_.node_names()[index(read_[column])]
                               : network_.output_names()[column - read_.size()];
}

Table::Row Panel::left_side(const Row& row) const {
  Table::Row cells;
  if (known_variants_) cells.push_back(variants_[row.variant]);
  for (const auto value : row.readings) cells.emplace_back(value ? std::to_string(*value) : "");
  return cells;
}

std::string Panel::subject() const {
  return goal_ == Goal::markers ? "The steady states" : "The fates";
}

std::string Panel::summary() const {
  if (!tabulated_) return limit_.empty() ? "" : subject() + " were not looked at: " + limit_ + '.';
  if (goal_ == Goal::markers && steady_states_ == 0) {
    return std::string(variants_.empty() ? "The network has no" : "No variant has a") +
           " steady state, so there is nothing to tell apart.";
  }
  if (!complete_ && rows_.empty()) {
    return subject() + " give " +
           (most_rows_ > 0 ? "more than " + std::to_string(most_rows_) : "too many") +
           " readings, so no table is shown. --table writes it to a file.";
  }
  if (!complete_) {
    return "What the readings mean in the first " + std::to_string(rows_.back().variant + 1) +
           " of " + counted(variants_.size(), "variant") + "; --table writes them all:";
  }
  if (known_variants_) return "What the readings mean in each variant:";
  if (goal_ == Goal::markers && steady_states_ == 1 && variants_.empty())
    return "The network has only one steady state, so there is nothing to tell apart:";
  const bool alike = std::ranges::all_of(
      rows_, [&](const Row& row) { return !row.ambiguous && row.targets == rows_[0].targets; });
  return goal_ == Goal::fates && alike
             ? "All fates agree on the targets, so there is nothing to tell apart:"
             : "What the readings mean:";
}

void Panel::tell_table(Page& page) const {
  const bool marked = std::ranges::any_of(rows_, &Row::ambiguous);
  Table table;
  if (known_variants_) {
    table.left_column = 0;
    table.titles.emplace_back("variant");
  }
  for (std::size_t c = 0; c < rows_[0].readings.size(); ++c) table.titles.push_back(column_name(c));
  targets_.add_titles(table);
  if (marked) table.titles.emplace_back();
  std::vector<TargetColumns::Values> shown;
  for (const Row& row : rows_) {
    Table::Row& cells = table.rows.emplace_back(left_side(row));
    targets_.add_values(cells, shown.emplace_back(row.targets));
    if (marked) cells.emplace_back(row.ambiguous ? "ambiguous" : "");
  }
  page.table(table);
  targets_.tell_legend(page, shown);
  if (spare_ > 0 && !read_.empty()) {
    page.sentence("With " + counted(spare_, "sensor") +
                  " unread, the rows that fit the other readings still agree on the targets.");
  }
}

void Panel::tell_ignored_fates(Page& page) const {
  const auto who = [&](const std::vector<std::size_t>& which) -> std::string {
    if (variants_.empty()) return "This model has";
    if (which.size() == 1) return "The variant " + in_quotes(variants_[which[0]]) + " has";
    return std::to_string(which.size()) + " of the " + counted(variants_.size(), "variant") +
           ", such as " + in_quotes(variants_[which[0]]) + ", have";
  };
  const auto& [cyclic, restless, decided] = ignored_.value_or(IgnoredFates{});
  const bool none_steady = tabulated_ && steady_states_ == 0;
  const std::string remedy = " --goal fates covers cyclic fates too.";
  if (none_steady) return page.sentence("Every fate is cyclic, and markers ignore those." + remedy);
  if (!restless.empty()) {
    page.sentence(who(restless) + " no steady state, so markers ignore every fate there." +
                  (cyclic.size() > restless.size() ? "" : remedy));
  }
  if (cyclic.size() > restless.size())
    page.sentence(who(cyclic) + " a cyclic fate, which markers ignore." + remedy);
  if (cyclic.empty() && !decided) {
    page.sentence(
        "Only steady states are covered, and it is not known whether there are other "
        "fates." +
        remedy);
  }
}

void Panel::tell(Page& page) const {
  if (const std::string text = summary(); !text.empty()) page.sentence(text);
  if (!rows_.empty()) tell_table(page);
  if (goal_ == Goal::markers) tell_ignored_fates(page);
}

void Panel::write_json(JsonWriter& json) const {
  if (!has_table(goal_)) return;
  if (goal_ == Goal::markers) {
    constexpr std::array counts{"none", "one", "several"};
    json["steady_states"];
    tabulated_ ? json.value(counts.at(steady_states_)) : json.null();
  }
  if (ignored_)
    json["cyclic_fate"].value(tabulated_ && steady_states_ == 0 ? true : ignored_->any());
  if (!complete_) return json["table"].null();
  json["table"].list(rows_, [&](const Row& row) {
    json.object([&] {
      if (known_variants_) json["variant"].value(variants_[row.variant]);
      json["readings"].object([&] {
        for (std::size_t c = 0; c < row.readings.size(); ++c) {
          if (const auto value = row.readings[c]) json[column_name(c)].value(*value);
        }
      });
      targets_.write_json(json["targets"], row.targets);
      if (row.ambiguous) json["ambiguous"].value(true);
    });
  });
}

void Panel::write_csv(std::ostream& out) const {
  if (!complete_) throw TooLarge("the table has more rows than were asked for");
  // With these titles, `classify` reads the file as cells.
  const std::vector<std::string> known = cell_titles(network_.model());
  std::vector<std::string> titles;
  if (known_variants_) titles.push_back(known.back());
  for (const NodeId node : read_) titles.push_back(known[index(node)]);
  titles.insert(titles.end(), known.begin() + static_cast<std::ptrdiff_t>(network_.node_count()),
                known.end() - 1);
  std::vector<std::string> added = targets_.csv_titles();
  added.emplace_back("status");
  out << csv_line(with_free_titles(std::move(titles), added));
  for (const Row& row : rows_) {
    Table::Row fields = left_side(row);
    targets_.add_fields(fields, row.targets);
    fields.emplace_back(row.ambiguous ? "ambiguous" : "called");
    out << csv_line(fields);
  }
}

namespace {

class TableDescription final : public Description {
 public:
  TableDescription(const Network& network, Panel panel)
      : Description(network), panel_(std::move(panel)) {}

  [[nodiscard]] std::string headline() const override { return panel_.summary(); }
  void tell(Page& page) const override { panel_.tell(page); }
  void write_json(ResultWriter& json) const override { panel_.write_json(json); }
  bool write(std::ostream& out, Report::Form form) const override {
    if (form == Report::Form::csv) panel_.write_csv(out);
    return form == Report::Form::csv;
  }

 private:
  Panel panel_;
};

}  // namespace
}  // namespace detail

Report describe(const Network& network, const NodeSet& sensors, const Question& question,
                MarkerTable table) {  // NOLINT(performance-unnecessary-value-param): as released
  return Report(std::make_shared<detail::TableDescription>(
      network, detail::Panel(network, question, sensors, table)));
}

Report whole_table(const Network& network, const NodeSet& sensors, const Question& question,
                   const Limits& limits) {
  constexpr std::size_t most_rows = 100'000;
  MarkerTable table = marker_table(network, sensors, question, most_rows, limits);
  if (!table.complete) {
    throw TooLarge("the table has more than " + std::to_string(most_rows) +
                   " rows, which is too many to write; classify calls the cells that you have");
  }
  return describe(network, sensors, question, std::move(table));
}

}  // namespace pbnobs
