// Measured cells as CSV.
#include <algorithm>
#include <map>
#include <set>

#include "classify/cells.hpp"
#include "classify/population.hpp"
#include "classify/records.hpp"
#include "classify/table.hpp"
#include "classify/titles.hpp"
#include "io/text/scanner.hpp"
#include "io/text/text.hpp"
#include "model/names.hpp"
#include "observer/readings.hpp"

namespace pbnobs {
namespace detail {
namespace {

bool is_blank_field(const std::string& field) { return trimmed(field).empty(); }

class CellReader {
 public:
  CellReader(const Model& model, const Question& question, std::string_view text,
             const std::string& file, Meter& meter)
      : model_(model),
        meter_(meter),
        file_(file),
        signals_(model.size() + model.outputs.size()),
        titles_(cell_titles(model), meter),
        variants_(
            has_known_variants(question) ? names_of_variants(question) : std::vector<std::string>(),
            meter),
        csv_(find_header(text)),
        lines_(static_cast<std::size_t>(std::ranges::count(text, '\n'))),
        bytes_(text.size()) {}

  CellTable read() && {
    read_header();
    make_room();
    // In a table of one column, an empty line is a cell with no reading, unless no cell follows.
    std::size_t empty_lines = 0;
    while (csv_.next()) {
      meter_.spend(csv_.fields().size());
      if (trimmed(csv_.raw()).empty() && csv_.fields().size() == 1) {
        empty_lines += table_.columns.size() == 1 ? 1U : 0U;
        continue;
      }
      if (empty_lines > 0) doubt("an empty line before this one counts as a cell with no reading");
      for (; empty_lines > 0; --empty_lines, ++rows_) add_level(table_.columns[0], std::nullopt);
      read_row();
    }
    if (rows_ == 0) throw Error("there are no cells below the header", {file_});
    warn_of_carried_columns();
    for (const auto& [cause, seen] : doubts_) {
      const auto& [place, count] = seen;
      table_.warnings.push_back(
          Error(cause, {place.file, place.line}).what() +
          (count > 1 ? " (and " + std::to_string(count - 1) + " more like it)" : ""));
    }
    return std::move(table_);
  }

 private:
  /// Notes what may not be as the user meant it, once for all the rows that it holds for.
  void doubt(const std::string& cause) {
    auto& [place, count] = doubts_[cause];
    if (count++ == 0) place = csv_.place();
  }

  /// The header names the most nodes and outputs, with any separator, of the rows above the first
  /// readings. Gives a reader that stands on it.
  RecordReader find_header(std::string_view text) {
    constexpr std::size_t most_leading_rows = 1000;
    std::optional<RecordReader> best;
    std::pair<std::ptrdiff_t, std::size_t> best_score{0, 0};
    for (const char separator : {',', ';', '\t'}) {
      RecordReader csv(text, separator, file_);
      bool named = false;
      for (std::size_t row = 0; row < most_leading_rows && next_leading_row(csv); ++row) {
        const auto& fields = csv.fields();
        meter_.spend(fields.size());
        if (named && std::ranges::any_of(fields, [&](const std::string& field) {
              return is_level(std::string(trimmed(field)));
            }))
          break;
        const std::pair score(std::ranges::count_if(fields,
                                                    [&](const std::string& field) {
                                                      const auto found = titles_.in_any_case(field);
                                                      return found && *found < signals_;
                                                    }),
                              fields.size());
        named |= score.first > 0;
        if (score.first == 0 || score <= best_score) continue;
        best_score = score;
        best = csv;
      }
    }
    if (!best) fail_without_readings(text);
    return std::move(best).value();
  }

  /// A title above the header need not be CSV.
  static bool next_leading_row(RecordReader& csv) {
    constexpr int most_bad_lines = 10;
    for (int bad = 0; bad < most_bad_lines; ++bad) {
      try {
        return csv.next();
      } catch (const Error&) {
        csv.skip_line();
      }
    }
    return false;
  }

  [[noreturn]] void fail_without_readings(std::string_view text) const {
    if (text.empty()) throw Error("it is empty, so there are no cells", {file_});
    std::string advice;
    for (const char separator : {',', ';', '\t'}) {
      RecordReader csv(text, separator, file_);
      if (!next_leading_row(csv)) continue;
      for (const std::string& title : csv.fields()) {
        const auto near = advice.empty() ? titles_.near(title) : std::nullopt;
        if (near && *near < signals_ && title.find_first_of(",;\t") == std::string::npos)
          advice = "; is " + in_quotes(title) + " meant for " + in_quotes(name(*near)) + '?';
      }
    }
    if (advice.empty()) advice = ", such as " + in_quotes(name(0));
    throw Error("no column is named for a node or an output" + advice, {file_});
  }

  [[nodiscard]] const std::string& name(std::size_t title) const { return titles_.names()[title]; }

  void read_header() {
    const auto& titles = csv_.fields();
    if (csv_.place().line > 1)
      doubt("this is taken for the header, and the lines above are skipped");
    for (const std::string& title : titles) {
      if (const auto found = titles_.exact(title)) taken_.insert(*found);
    }
    std::set<std::size_t> seen;
    for (std::size_t c = 0; c < titles.size(); ++c) {
      CellTable::Column& column = table_.columns.emplace_back();
      column.title = titles[c];
      const bool exact = titles_.exact(column.title).has_value();
      const auto found = titles_.in_any_case(column.title);
      if (!found || (!exact && taken_.contains(*found))) continue;
      if (*found == signals_ && variants_.names().empty()) continue;
      if (!seen.insert(*found).second)
        throw Error("the column " + in_quotes(name(*found)) + " appears twice", csv_.place(c));
      if (*found == signals_) {
        variant_column_ = c;
        continue;
      }
      if (*found < model_.size()) column.node = node_id(*found);
      if (*found >= model_.size()) column.output = *found - model_.size();
      if (!exact) warn(column, "is read as " + in_quotes(name(*found)));
    }
    taken_ = std::move(seen);
    only_readings_ = std::ranges::all_of(table_.columns, &CellTable::Column::is_reading);
    if (!variant_column_ && variants_.names().size() > 1) {
      throw Error("the variants are known, so a column " + in_quotes(name(signals_)) +
                      " must say whose cell each is, such as " + in_quotes(variants_.names()[0]) +
                      "; if you cannot say that, add --variant hidden",
                  csv_.place());
    }
  }

  /// Growing a long column would copy it, and touch twice its memory.
  void make_room() {
    const std::size_t rows = std::min(lines_, bytes_ / table_.columns.size());
    for (CellTable::Column& column : table_.columns) {
      if (!column.is_reading()) {
        column.texts.reserve(rows);
      } else if (model_.has_levels()) {
        column.levels.reserve(rows);
      } else {
        column.values.reserve(rows);
      }
    }
  }

  void read_row() {
    const auto& fields = csv_.fields();
    const std::size_t width = table_.columns.size();
    if (fields.size() == 1 && csv_.raw().starts_with('#') &&
        (width > 1 || !starts_with_error_value(csv_.raw())))
      return doubt("this comment is skipped");
    // Spreadsheets save their empty rows like this. A row with quotes in it is meant.
    if (width > 1 && std::ranges::all_of(fields, is_blank_field) &&
        csv_.raw().find('"') == std::string_view::npos) {
      if (!only_readings_) return doubt("this empty row is skipped");
      doubt("this empty row counts as a cell with no reading");
    }
    ++rows_;
    if (fields.size() < width) doubt("this row is shorter than the header, so the rest is blank");
    for (std::size_t c = width; c < fields.size(); ++c) {
      if (!is_blank_field(fields[c])) fail(c, "this value has no title in the header");
    }
    const std::string blank;
    for (std::size_t c = 0; c < width; ++c) {
      CellTable::Column& column = table_.columns[c];
      const std::string& field = c < fields.size() ? fields[c] : blank;
      if (column.is_reading()) {
        add_level(column, reading(c, field));
      } else {
        column.texts.push_back(field);
      }
      if (c == variant_column_) table_.variants.push_back(variant(c, field));
    }
  }

  [[noreturn]] void fail(std::size_t column, const std::string& cause) const {
    const std::string title = column < table_.columns.size()
                                  ? in_quotes(trimmed(table_.columns[column].title))
                                  : std::to_string(column + 1);
    throw Error("cell " + std::to_string(rows_) + ", column " + title + ": " + cause,
                csv_.place(column));
  }

  [[nodiscard]] bool is_level(const std::string& text) const {
    return level_value(text).value_or(max_level + 1) <= (model_.has_levels() ? max_level : 1);
  }

  [[nodiscard]] std::optional<Level> reading(std::size_t column, const std::string& field) const {
    if (field.size() == 1 && (field[0] == '0' || field[0] == '1')) return Level{field[0] == '1'};
    const std::string text(trimmed(field));
    const auto node = table_.columns[column].node;
    const Level top = node ? model_.top(index(*node)) : 1;
    const auto level = level_value(text);
    if (level ? *level > top : !is_unknown(text)) fail(column, not_a_reading(text, top));
    return level;
  }

  void add_level(CellTable::Column& column, std::optional<Level> level) const {
    if (model_.has_levels()) return column.levels.push_back(level);
    column.values.push_back(as_truth(level));
  }

  [[nodiscard]] std::size_t variant(std::size_t column, const std::string& field) const {
    if (const auto found = variants_.in_any_case(field)) return *found;
    if (std::ranges::count(variants_.names(), trimmed(field)) > 1)
      fail(column, "several variants are called " + in_quotes(field) + "; give each its own name");
    if (is_blank_field(field))
      fail(column, "the variant is missing; name it, or add --variant hidden");
    fail(column, "the question has no variant " + in_quotes(field) +
                     suggest_names(field, variants_.names()));
  }

  void warn(const CellTable::Column& column, const std::string& text) {
    constexpr std::size_t most_named = 10;
    if (table_.warnings.size() > most_named) return;
    const std::string cause = table_.warnings.size() < most_named
                                  ? "the column " + in_quotes(trimmed(column.title)) + ' ' + text
                                  : "more columns have titles that are nearly a node's";
    table_.warnings.emplace_back(Error(cause, {file_}).what());
  }

  /// A misspelt title would make a reading pass for a note.
  void warn_of_carried_columns() {
    const auto is_value = [&](const std::string& field) {
      const std::string text(trimmed(field));
      return is_level(text) || is_unknown(text);
    };
    for (std::size_t c = 0; c < table_.columns.size(); ++c) {
      const CellTable::Column& column = table_.columns[c];
      if (column.is_reading() || c == variant_column_) continue;
      const auto near = titles_.near(column.title);
      if (!near || *near == signals_) continue;
      // "AKT raw" beside "AKT" is no slip, unless it looks like readings too.
      if (!taken_.contains(*near) || std::ranges::all_of(column.texts, is_value)) {
        warn(column, "is no node or output, so it is only carried along; is it meant for " +
                         in_quotes(name(*near)) + '?');
      }
    }
  }

  const Model& model_;
  Meter& meter_;
  std::string file_;
  /// The number of nodes and outputs, and so the place of the variant among the titles.
  std::size_t signals_;
  NameFinder titles_, variants_;
  RecordReader csv_;
  std::size_t lines_, bytes_;
  std::set<std::size_t> taken_;  // the titles that have a column
  std::optional<std::size_t> variant_column_;
  bool only_readings_ = false;
  std::size_t rows_ = 0;
  std::map<std::string, std::pair<Place, std::size_t>> doubts_;
  CellTable table_;
};

/// `bytes` gives the file's content.
template <class Bytes>
CellTable read_cell_table(const Network& network, const Question& question, const std::string& name,
                          const Limits& limits, const Bytes& bytes) {
  require_one_reading(network, question, "classify");
  CellTable table;
  const std::string limit = until_limit([&] {
    Meter meter(limits);
    const std::string text = decode(bytes(meter), name, &meter);
    table = CellReader(network.model(), question, text, name, meter).read();
  });
  if (!limit.empty()) throw TooLarge(limit + " while the cells were being read", {name});
  return table;
}

}  // namespace
}  // namespace detail

CellTable read_cells(const Network& network, const Question& question,
                     const std::filesystem::path& path, const Limits& limits) {
  return detail::read_cell_table(
      network, question, path.string(), limits,
      [&](detail::Meter& meter) { return detail::read_bytes(path, &meter); });
}

CellTable read_cells(const Network& network, const Question& question, std::istream& in,
                     const std::string& name, const Limits& limits) {
  return detail::read_cell_table(network, question, name, limits, [&](detail::Meter& meter) {
    return detail::read_bytes(in, name, &meter);
  });
}

}  // namespace pbnobs
