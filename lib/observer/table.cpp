// Readings as CSV.
#include <algorithm>
#include <array>
#include <cmath>
#include <ostream>
#include <set>
#include <unordered_map>

#include "io/text/csv.hpp"
#include "io/text/scanner.hpp"
#include "io/text/text.hpp"
#include "model/names.hpp"
#include "observer/readings.hpp"
#include "support/budget.hpp"
#include "support/words.hpp"

namespace pbnobs {
namespace detail {
namespace {

enum class Kind { sensor, output, rule, step, subnetwork, notes, unnamed };

struct Column {
  Kind kind = Kind::unnamed;
  std::size_t number = 0;
};

/// The title of every column that a model's readings can have. Nodes choose first, and a title
/// that is taken gets underscores until it is free.
class Titles {
 public:
  Titles(const Model& model, Meter& meter) : meter_(meter) {
    for (const bool exact : {true, false}) {
      for (std::size_t node = 0; node < model.size(); ++node) {
        const std::string& name = model.names[node];
        if ((trimmed(name) == name) == exact) add(name, {Kind::sensor, node});
      }
    }
    for (std::size_t j = 0; j < model.outputs.size(); ++j)
      add(model.output_names[j], {Kind::output, j});
    for (std::size_t node = 0; node < model.size(); ++node)
      add("rule:" + model.names[node], {Kind::rule, node});
    add("t", {Kind::step});
    add("subnetwork", {Kind::subnetwork});
  }

  [[nodiscard]] const std::string& title(Kind kind, std::size_t number = 0) const {
    return titles_[static_cast<std::size_t>(kind)][number];
  }

  [[nodiscard]] std::optional<Column> find(const std::string& title) const {
    if (const auto found = columns_.find(title); found != columns_.end()) return found->second;
    const std::string lower = lower_case(title);
    if (lower == "subnetwork") return Column{Kind::subnetwork};
    if (is_one_of(lower, {"t", "time", "step"})) return Column{Kind::step};
    if (const auto found = folded_.find(lower); found != folded_.end()) return found->second;
    if (is_one_of(lower, {"note", "notes", "comment", "comments", "remark", "remarks"}))
      return Column{Kind::notes};
    return std::nullopt;
  }

 private:
  void add(const std::string& name, Column column) {
    meter_.spend();
    std::string title(trimmed(name));
    while (title.empty() || !columns_.emplace(title, column).second) title += '_';
    if (const auto [twin, added] = folded_.emplace(lower_case(title), column); !added)
      twin->second.reset();
    auto& titles = titles_[static_cast<std::size_t>(column.kind)];
    titles.resize(std::max(titles.size(), column.number + 1));
    titles[column.number] = std::move(title);
  }

  Meter& meter_;
  std::unordered_map<std::string, Column> columns_;
  std::unordered_map<std::string, std::optional<Column>> folded_;  // empty where case matters
  std::array<std::vector<std::string>, 5> titles_;
};

/// Spreadsheets and data frames write 1 as "1.0", "1,00" or "1E+00".
std::optional<std::uint32_t> whole_number(std::string text) {
  std::replace(text.begin(), text.end(), ',', '.');
  const double number = detail::number_in<double>(text).value_or(-1);
  const bool whole = number >= 0 && number < 0x1p32 && number == std::floor(number);
  return whole ? std::optional(static_cast<std::uint32_t>(number)) : std::nullopt;
}

class TableReader {
 public:
  TableReader(const Model& model, std::string_view text, const std::string& file, Meter& meter)
      : model_(model),
        meter_(meter),
        titles_(model, meter),
        csv_(text, file, [&](const std::string& cell) { return titles_.find(cell).has_value(); }) {}

  Readings read() && {
    header();
    do {
      if (gap_ && !timed_ && (gap_has_cells_ || columns_.size() == 1)) {
        throw Error(
            "this empty row could be a step without readings; delete it, or add a column 't'",
            *gap_);
      }
      row();
    } while (next_row());
    return std::move(readings_);
  }

 private:
  [[noreturn]] void fail(const Cell& cell, const std::string& cause) const {
    throw Error(cause, csv_.place(cell.column));
  }

  /// Moves to the next row with cells, and notes an empty one on the way.
  bool next_row() {
    gap_.reset();
    gap_has_cells_ = false;
    while (csv_.next_line()) {
      meter_.spend(1 + csv_.cells().size());
      if (!csv_.cells().empty()) return true;
      if (trimmed(csv_.raw_line()).starts_with('#')) continue;
      gap_ = csv_.place();
      gap_has_cells_ =
          gap_has_cells_ || csv_.raw_line().find(csv_.separator()) != std::string_view::npos;
    }
    return false;
  }

  [[nodiscard]] std::ptrdiff_t count_known(const std::vector<Cell>& row) const {
    return std::count_if(row.begin(), row.end(),
                         [&](const Cell& cell) { return titles_.find(cell.text).has_value(); });
  }

  /// A title may name a column too, but no more than the header does. Stops at the first data row.
  void header() {
    std::vector<Cell> cells;
    Place place{csv_.place().file};
    while (true) {
      if (!next_row()) {
        throw Error(cells.empty() ? "no header names a node, an output or the column 't'"
                                  : "the readings have no rows",
                    place);
      }
      const auto& row = csv_.cells();
      const bool data = std::any_of(row.begin(), row.end(), [](const Cell& cell) {
        return whole_number(cell.text) || truth_value(cell.text) ||
               (!cell.text.empty() && is_unknown(cell.text));
      });
      if (!cells.empty() && (data || count_known(row) < count_known(cells))) break;
      if (count_known(row) == 0) continue;
      cells = row;
      place = csv_.place();
    }
    std::set<std::pair<Kind, std::size_t>> seen;
    for (const Cell& cell : cells) {
      place.column = cell.column;
      const auto column = cell.text.empty() ? Column{} : titles_.find(cell.text);
      if (!column) {
        std::vector<std::string> known = model_.names;
        known.insert(known.end(), model_.output_names.begin(), model_.output_names.end());
        throw Error("the column " + in_quotes(cell.text) + " is not a node or an output" +
                        suggest_names(cell.text, known),
                    place);
      }
      if (column->kind < Kind::notes && !seen.emplace(column->kind, column->number).second) {
        throw Error("the column " + in_quotes(cell.text) + " appears twice", place);
      }
      add_column(*column);
    }
  }

  void add_column(Column column) {
    if (column.kind == Kind::sensor) readings_.sensors.push_back(node_id(column.number));
    if (column.kind == Kind::output) readings_.outputs.push_back(column.number);
    if (column.kind == Kind::step) timed_ = true;
    if (column.kind == Kind::subnetwork) {
      readings_.subnetwork = true;
      column.number = model_.subnetworks.size();
    } else if (column.kind == Kind::rule) {
      readings_.rules.push_back(node_id(column.number));
      column.number = most_rules(model_, column.number);
    }
    columns_.push_back(column);
  }

  void row() {
    const auto& cells = csv_.cells();
    if (readings_.rows.size() > max_steps)
      fail(cells[0], "the number of steps is over the limit of " + std::to_string(max_steps));
    Readings::Row& row = readings_.rows.emplace_back();
    row.line = csv_.place().line;
    bool stepped = !timed_;
    for (std::size_t c = 0; c < cells.size(); ++c) {
      const Cell& cell = cells[c];
      const Column column = c < columns_.size() ? columns_[c] : Column{};
      switch (column.kind) {
        case Kind::sensor:
          add_reading(model_, row, reading(cell, model_.top(column.number)));
          break;
        case Kind::output:
          row.outputs.push_back(as_truth(reading(cell, 1)));
          break;
        case Kind::rule:
          row.rules.push_back(choice(cell, column.number, "rule"));
          break;
        case Kind::subnetwork:
          row.subnetwork = choice(cell, column.number, "subnetwork");
          break;
        case Kind::step:
          step(cell);
          stepped = true;
          break;
        case Kind::notes:
          break;
        case Kind::unnamed:
          // R and pandas number their rows in a first column without a title.
          if (c > 0 && !cell.text.empty()) fail(cell, "this cell has no title in the header");
      }
    }
    if (!stepped) fail(cells.back(), "this row has no step number");
  }

  [[nodiscard]] std::optional<Level> reading(const Cell& cell, Level top) const {
    const auto value = level_value(cell.text);
    if (value ? *value > top : !is_unknown(cell.text)) fail(cell, not_a_reading(cell.text, top));
    return value;
  }

  [[nodiscard]] std::optional<std::uint32_t> choice(const Cell& cell, std::size_t count,
                                                    const std::string& what) const {
    if (is_unknown(cell.text)) return std::nullopt;
    const auto number = whole_number(cell.text);
    if (!number || *number == 0 || *number > count) {
      fail(cell, "the " + what + " is a number from 1 to " + std::to_string(count) + ", not " +
                     in_quotes(cell.text));
    }
    return *number - 1;
  }

  void step(const Cell& cell) {
    const auto number = whole_number(cell.text);
    if (!number) fail(cell, "the step is a whole number, not " + in_quotes(cell.text));
    if (next_step_ && *number != *next_step_) {
      fail(cell, "expected step " + std::to_string(*next_step_) + ", but found " +
                     in_quotes(cell.text) + "; a step without readings needs a row of blank cells");
    }
    next_step_ = std::uint64_t{*number} + 1;
  }

  const Model& model_;
  Meter& meter_;
  Titles titles_;
  CsvReader csv_;
  std::vector<Column> columns_;  // for switching columns, `number` is the count of choices
  std::optional<Place> gap_;
  bool gap_has_cells_ = false;
  bool timed_ = false;
  std::optional<std::uint64_t> next_step_;
  Readings readings_;
};

/// `bytes` gives the file's content.
template <class Bytes>
Readings read_table(const Network& network, const Bytes& bytes, const std::string& name,
                    Meter& meter) try {
  const std::string text = decode(bytes(), name, &meter);
  return TableReader(network.model(), text, name, meter).read();
} catch (const Interrupted& limit) {
  throw TooLarge(std::string(limit.what()) + " while the readings were being read", {name});
}

}  // namespace

bool is_unknown(std::string_view text) {
  return text.empty() ||
         (text.size() <= 4 && is_one_of(lower_case(text), {"?", "na", "n/a", "#n/a", "nan"}));
}

std::optional<bool> truth_value(const std::string& text) {
  if (const auto number = whole_number(text); number && *number < 2) return *number == 1;
  const std::string lower = lower_case(text);
  return is_one_of(lower, {"true", "false"}) ? std::optional(lower == "true") : std::nullopt;
}

std::optional<Level> level_value(const std::string& text) {
  if (const auto number = whole_number(text)) return *number;
  return truth_value(text);
}

std::string not_a_reading(std::string_view text, Level top) {
  return (top == 1 ? "a reading is 0, 1"
                   : "a reading of this node is a level from 0 to " + std::to_string(top) + ',') +
         " or blank, not " + in_quotes(text);
}

}  // namespace detail

Readings read_readings(const Network& network, const std::filesystem::path& path) {
  return read_readings(network, path, Limits{});
}

Readings read_readings(const Network& network, std::istream& in, const std::string& name) {
  return read_readings(network, in, name, Limits{});
}

Readings read_readings(const Network& network, const std::filesystem::path& path,
                       const Limits& limits) {
  detail::Meter meter(limits);
  return detail::read_table(
      network, [&] { return detail::read_bytes(path, &meter); }, path.string(), meter);
}

Readings read_readings(const Network& network, std::istream& in, const std::string& name,
                       const Limits& limits) {
  detail::Meter meter(limits);
  return detail::read_table(
      network, [&] { return detail::read_bytes(in, name, &meter); }, name, meter);
}

std::vector<std::string> detail::column_titles(const Model& model, const Readings& readings) {
  validate(model, readings);
  Meter unlimited;
  const Titles titles(model, unlimited);
  std::vector<std::string> row{titles.title(Kind::step)};
  for (const std::size_t j : readings.outputs) row.push_back(titles.title(Kind::output, j));
  for (const NodeId node : readings.sensors) row.push_back(titles.title(Kind::sensor, index(node)));
  if (readings.subnetwork) row.push_back(titles.title(Kind::subnetwork));
  for (const NodeId node : readings.rules) row.push_back(titles.title(Kind::rule, index(node)));
  return row;
}

std::vector<std::string> detail::row_cells(const Readings& readings, std::size_t step) {
  const Readings::Row& row = readings.rows[step];
  std::vector<std::string> cells{std::to_string(step)};
  // Files count rules and subnetworks from 1.
  const auto add = [&](const auto& entries, std::size_t columns, std::uint64_t first) {
    for (std::size_t c = 0; c < columns; ++c) {
      const auto value = entry(entries, c);
      cells.push_back(value ? std::to_string(first + *value) : "");
    }
  };
  add(row.outputs, readings.outputs.size(), 0);
  if (row.levels.empty()) {
    add(row.sensors, readings.sensors.size(), 0);
  } else {
    add(row.levels, readings.sensors.size(), 0);
  }
  add(std::vector{row.subnetwork}, readings.subnetwork ? 1 : 0, 1);
  add(row.rules, readings.rules.size(), 1);
  return cells;
}

void write_readings(std::ostream& out, const Network& network, const Readings& readings) {
  const auto write = [&](const std::vector<std::string>& cells) {
    std::string line;
    for (const std::string& cell : cells) (line += cell) += ',';
    line.back() = '\n';
    out << line;
  };
  auto titles = detail::column_titles(network.model(), readings);
  for (std::string& title : titles) title = detail::csv_cell(title);
  write(titles);
  for (std::size_t t = 0; t < readings.rows.size(); ++t) write(detail::row_cells(readings, t));
}

}  // namespace pbnobs
