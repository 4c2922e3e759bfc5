// Rules in a spreadsheet whose columns are found by their headings.

#include <algorithm>
#include <optional>

#include "io/read/readers.hpp"
#include "io/syntax/header.hpp"
#include "io/syntax/parser.hpp"
#include "io/text/csv.hpp"

namespace pbnobs::detail {
namespace {

/// A header is sought in so many bytes, and among so many rows.
constexpr std::size_t head_bytes = 65'536, head_rows = 20;

/// A heading may be several words, as in "Boolean function" or "node name". One of our own words
/// counts for more than a general one.
std::pair<Column, int> meaning_of(const std::string& heading) {
  std::pair<Column, int> best{Column::other, 0};
  if (heading.size() > 40 || heading.find_first_of("&|!(") != std::string::npos) return best;
  if (const Column column = column_of(heading); column != Column::other) return {column, 2};
  const std::string lower = lower_case(heading);
  for (std::size_t start = 0; start < lower.size();) {
    const std::string word = lower.substr(start, lower.find_first_of(" .", start) - start);
    start += word.size() + 1;
    const Column column = is_one_of(word, {"name", "variable", "component"})     ? Column::target
                          : is_one_of(word, {"expression", "logic", "equation"}) ? Column::rule
                          : is_one_of(word, {"prob", "weight"}) ? Column::probability
                                                                : column_of(word);
    if (column > best.first) best = {column, 1};
  }
  return best;
}

/// R's write.table puts blanks between quoted cells.
std::string with_separators(std::string_view text) {
  std::string result(text);
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  if (!text.starts_with('"') ||
      text.substr(0, text.find('\n')).find("\" \"") == std::string_view::npos)
    return result;
  bool quoted = false;
  for (char& c : result) {
    quoted = c != '\n' && quoted != (c == '"');
    if (c == ' ' && !quoted) c = ',';
  }
  return result;
}

class Table {
 public:
  Table(std::string_view text, const std::string& file)
      : text_(with_separators(text)),
        file_(file),
        rows_(text_, file, [](const std::string& cell) { return meaning_of(cell).second > 0; }),
        blanks_(text_ != text) {}

  /// Moves below the header, and tells whether there is one that plain rules do not have.
  bool find_header() {
    for (std::size_t row = 0; row < head_rows && rows_.next_row(); ++row) {
      target_ = place_of(Column::target);
      rule_ = place_of(Column::rule);
      if (!target_ || !rule_) continue;
      probability_ = place_of(Column::probability);
      width_ = rows_.cells().size();
      const bool plain =
          !blanks_ && target_ == 0U && rule_ == 1U && width_ == (probability_ ? 3 : 2) &&
          std::ranges::all_of(rows_.cells(),
                              [](const Cell& cell) { return meaning_of(cell.text).second == 2; });
      // A column at the end may have no heading.
      width_ = std::max(
          width_,
          static_cast<std::size_t>(std::ranges::count(rows_.raw_line(), rows_.separator())) + 1);
      // R leaves out the heading of its row numbers.
      CsvReader ahead = rows_;
      numbered_ = !rows_.cells()[0].text.empty() && ahead.next_row() &&
                  ahead.cells().size() == (target_ == 0U ? rows_.cells().size() : width_) + 1 &&
                  is_one_of(ahead.cells()[0].text, {"0", "1"});
      return !plain || numbered_;
    }
    return false;
  }

  Network read(Meter& meter) {
    OddTargets odd;
    std::size_t count = 0;
    for (CsvReader rows = rows_; rows.next_row(); meter.spend()) {
      odd.add(target(rows));
      if (!cell(rows, *rule_).rest().empty() && ++count > max_rules)
        throw OverLimit("rules", max_rules, rows.place());
    }
    Draft draft(file_, &meter);
    ExpressionParser parser(draft, &odd);
    while (rows_.next_row()) {
      const Word name = target(rows_);
      if (!without_level(name.text).empty() && !name.quoted)
        throw Error(in_quotes(name.text) + " is a level; " + levels_advice, draft.place(name.at));
      Scanner rule = cell(rows_, *rule_);
      if (rule.rest().empty()) {
        draft.declare(name.text, name.at);
        draft.warn(in_quotes(name.text) + " has no rule, so it is an input", name.at);
        continue;
      }
      std::optional<double> probability;
      if (Scanner number = cell(rows_, probability_.value_or(width_));
          !is_one_of(number.rest(), {"", "NA", "NaN"})) {
        probability = number.number("a probability", true);
        number.expect_end();
      }
      draft.add_rule(name.text, parser.parse_rule_of(name.text, rule), probability, name.at);
    }
    return std::move(draft).finish();
  }

 private:
  /// Nothing if no heading says so, or two do.
  [[nodiscard]] std::optional<std::size_t> place_of(Column column) const {
    const auto& cells = rows_.cells();
    for (const int weight : {2, 1}) {
      const auto says_so = [&](const Cell& heading) {
        return meaning_of(heading.text) == std::pair(column, weight);
      };
      const auto count = std::ranges::count_if(cells, says_so);
      if (count > 1) break;
      if (count == 1)
        return static_cast<std::size_t>(std::ranges::find_if(cells, says_so) - cells.begin());
    }
    return {};
  }

  [[nodiscard]] Scanner cell(const CsvReader& rows, std::size_t column) const {
    column += numbered_ ? 1 : 0;
    const auto& cells = rows.cells();
    const Position at{static_cast<std::uint32_t>(rows.place().line),
                      static_cast<std::uint32_t>(cells[std::min(column, cells.size() - 1)].column)};
    return Scanner::on_piece(column < cells.size() ? cells[column].text : std::string_view(), file_,
                             at);
  }

  [[nodiscard]] Word target(const CsvReader& rows) const {
    if (Scanner extra = cell(rows, width_); rows.cells().size() > width_ + (numbered_ ? 1 : 0))
      extra.fail("this row has more cells than the header; a cell with a comma goes in quotes");
    Scanner in = cell(rows, *target_);
    auto name = in.name(true);
    if (!name) in.expected("a target");
    if (!in.rest().empty())
      in.expected("the end of the cell", "; a name with blanks or signs goes in `backticks`");
    if (!name->quoted && is_one_of(name->text, {"0", "1"}))
      in.fail("a constant cannot be a target; a node of this name goes in `backticks`", name->at);
    return std::move(*name);
  }

  const std::string text_;
  const std::string& file_;
  CsvReader rows_;
  bool blanks_;
  std::optional<std::size_t> target_, rule_, probability_;
  std::size_t width_ = 0;
  bool numbered_ = false;
};

}  // namespace

bool has_table_header(std::string_view text, const std::string& file) try {
  return Table(text.substr(0, head_bytes), file).find_header();
} catch (const Error&) {
  return false;  // it is not CSV
}

Network read_table(std::string_view text, const std::string& file, Meter& meter) {
  Table table(text, file);
  if (!table.find_header()) throw Error("this table has no header of targets and factors", {file});
  return table.read(meter);
}

}  // namespace pbnobs::detail
