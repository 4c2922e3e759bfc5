// A file of conditions: a named one in each row, as a list of values or under a header of nodes.

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include <pbnobs/lists.hpp>

#include "io/list_rows.hpp"
#include "io/text/scanner.hpp"
#include "io/text/text.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

class ConditionReader {
 public:
  ConditionReader(const Model& model, std::istream& in, const std::string& file)
      : model_(model), list_(model, in, file), file_(file) {}

  std::vector<Variant> read() && {
    const auto& rows = list_.rows;
    auto header = rows.end();
    for (auto row = rows.begin(); row != rows.end() && !has_values(*row); ++row) {
      if (!has_node_columns(*row) && !has_titles(*row)) continue;
      header = row;
      if (has_node_columns(*row)) break;
    }
    if (header != rows.end()) read_header(*header);
    for (auto row = header == rows.end() ? rows.begin() : header + 1; row != rows.end(); ++row)
      read_row(*row, header != rows.end());
    if (conditions_.empty())
      throw Error("there is no condition; a row is a name and its values, as in 'ko, a=0'",
                  {file_});
    return std::move(conditions_);
  }

 private:
  using Row = ListRows::Row;

  static bool is_name_title(const std::string& text) {
    return is_word(text, {"name", "names", "condition", "conditions", "variant", "variants",
                          "mutant", "patient", "sample", "cell line", "id", "label"});
  }
  static bool is_note_title(const std::string& text) {
    return is_word(text, {"note", "notes", "comment", "comments", "remark", "remarks",
                          "description", "reference"});
  }
  static bool sounds_unchanged(const std::string& name) {
    const std::string first_word = name.substr(0, name.find_first_of(" _-"));
    return is_word(first_word,
                   {"wt", "wild", "wildtype", "none", "control", "ctrl", "base", "baseline",
                    "normal", "untreated", "healthy", "parental", "default", "plain"});
  }
  [[nodiscard]] bool is_value(std::string_view text) const {
    const auto level = listed_level(text);
    return level && (*level <= 1 || model_.has_levels());
  }
  /// A condition may well be called "dose=5", so a level above 1 counts only after a node.
  [[nodiscard]] bool ends_in_value(std::string_view text) const {
    const std::size_t equals = text.rfind('=');
    if (equals == std::string_view::npos) return false;
    const std::string_view value = trimmed(text.substr(equals + 1));
    if (!is_value(value)) return false;
    return listed_level(value) <= 1U ||
           listed_node(model_, trimmed(text.substr(0, text.find('='))));
  }
  [[nodiscard]] bool has_values(const Row& row) const {
    const auto ends_so = [&](const std::string& text) { return ends_in_value(text); };
    return first_cell(row, ends_so) < row.cells.size() ||
           (row.cells.size() == 2 && is_word(row.cells[1].text, {"none"}));
  }
  static bool has_titles(const Row& row) {
    return row.cells.size() > 1 && first_cell(row, is_name_title) < row.cells.size();
  }
  [[nodiscard]] bool has_node_columns(const Row& row) const {
    const auto is_node = [&](const std::string& text) {
      return listed_node(model_, text).has_value();
    };
    return first_cell(row, is_node) < row.cells.size();
  }

  /// In "condition,name", the conditions are not the names.
  [[nodiscard]] std::size_t column_of_names(const Row& header) const {
    const auto titled = [&](const std::string& text) {
      return is_name_title(text) && !listed_node(model_, text) &&
             (has_node_columns(header) || !lower_case(text).starts_with("condition"));
    };
    const std::size_t column = first_cell(header, titled);
    if (column == header.cells.size()) return 0;
    // In "line,mutant", the second column has the values.
    const bool follows_names = column == 1 && header.cells.size() == 2 &&
                               !has_node_columns(header) &&
                               !lower_case(header.cells[0].text).starts_with("condition");
    return follows_names ? 0 : column;
  }

  void read_header(const Row& header) {
    titles_ = header;
    std::vector<Cell>& titles = titles_.cells;
    const bool of_nodes = has_node_columns(header);
    name_column_ = column_of_names(header);
    if (const Cell first = titles[name_column_];
        listed_node(model_, first.text) && !is_name_title(first.text)) {
      // R's write.table gives the column of row names no title.
      const auto longer = [&](const Row& row) {
        return row.line <= header.line || row.cells.size() == titles.size() + 1;
      };
      if (!std::ranges::all_of(list_.rows, longer)) {
        throw Error("the first column must have the conditions' names, but " +
                        in_quotes(first.text) + " is a node",
                    list_.place(header, first));
      }
      titles.insert(titles.begin(), Cell{});
    }
    notes_.resize(titles.size());
    if (of_nodes) nodes_.resize(titles.size());
    NodeSet seen(model_.size());
    for (std::size_t column = 0; column < titles.size(); ++column) {
      if (column == name_column_) continue;
      const std::string& title = titles[column].text;
      // pandas and R number the rows in a first column without a title.
      notes_[column] =
          (is_note_title(title) && !listed_node(model_, title)) || (column == 0 && title.empty());
      if (!of_nodes || notes_[column] || title.empty()) continue;
      const Place place = list_.place(header, titles[column]);
      const NodeId node = require_node(model_, title, place);
      if (seen.test_set(index(node))) throw Error(in_quotes(title) + " has two columns", place);
      nodes_[column] = node;
    }
  }

  void read_row(const Row& row, bool under_header) {
    const Cell& name = row.cells[std::min(name_column_, row.cells.size() - 1)];
    const Place place = list_.place(row, name);
    if (row.cells.size() <= name_column_ || name.text.empty())
      throw Error("the condition has no name", place);
    if (!nodes_.empty() && is_word(name.text, {"total", "totals", "sum"}))
      throw Error(in_quotes(name.text) + " looks like a sum of the columns; remove or rename it",
                  place);
    Variant variant{name.text};
    // Above the first value, the reader of cells lets such a line pass, since it may be a title.
    if (name.text.starts_with('"') && row.cells.size() == 1)
      throw Error("a quoted cell does not end properly", place);
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (column == name_column_) continue;
      if (column >= notes_.size() || !notes_[column])
        read_cell(row, column, variant.condition_levels);
    }
    if (nodes_.empty() && ends_in_value(name.text)) take_values_of_name(row, variant);
    const bool bare = row.cells.size() == 1 && variant.condition_levels.empty();
    if (bare && name.text.find_first_of("=;\t") != std::string::npos)
      throw Error("expected a name and then its values, but found " + in_quotes(name.text), place);
    if (bare && !under_header && conditions_.empty() && !sounds_unchanged(name.text)) {
      throw Error(in_quotes(name.text) +
                      " may be a title or a condition; put '#' before a title, or ',none' after "
                      "a condition that fixes nothing",
                  place);
    }
    if (const auto [first, added] = lines_.emplace(variant.name, row.line); !added) {
      throw Error("there is a condition " + in_quotes(variant.name) + " already, on line " +
                      std::to_string(first->second),
                  place);
    }
    if (!model_.has_levels())
      variant.condition = as_values(std::exchange(variant.condition_levels, {}));
    conditions_.push_back(std::move(variant));
  }

  void read_cell(const Row& row, std::size_t column, FixedLevels& values) const {
    const std::string& text = row.cells[column].text;
    if (is_word(text, {"", "none", "-", "*", "na", "n/a", "nan"})) return;
    const Place place = list_.place(row, row.cells[column]);
    if (nodes_.empty() && is_value(text) && column < titles_.cells.size()) {
      // So the title was meant for a node, and this says which names come near it.
      require_node(model_, titles_.cells[column].text, list_.place(titles_, titles_.cells[column]));
    }
    if (nodes_.empty()) return add_values(model_, text, place, values);
    if (column >= nodes_.size() || !nodes_[column])
      throw Error(in_quotes(text) + " is in a column that the header gives no node", place);
    add_value(model_, *nodes_[column], text, place, values);
  }

  /// The row "a=1,b=0" has no name, so its first cell belongs to the condition, which then goes by
  /// its values. In "a=1,a=1" the first cell is a name.
  void take_values_of_name(const Row& row, Variant& variant) const {
    FixedLevels own;
    const Place place = list_.place(row, row.cells[name_column_]);
    add_values(model_, variant.name, place, own);
    if (own == variant.condition_levels) return;
    add_values(model_, variant.name, place, variant.condition_levels);
    for (std::size_t column = name_column_ + 1; column < row.cells.size(); ++column)
      variant.name += ',' + row.cells[column].text;
  }

  const Model& model_;
  ListRows list_;
  std::string file_;
  Row titles_;
  std::size_t name_column_ = 0;
  std::vector<bool> notes_;
  /// The node of each column; empty unless the header names nodes.
  std::vector<std::optional<NodeId>> nodes_;
  std::map<std::string, std::size_t> lines_;
  std::vector<Variant> conditions_;
};

}  // namespace
}  // namespace pbnobs::detail

namespace pbnobs {

std::vector<Variant> read_conditions(const Network& network, std::istream& in,
                                     const std::string& name) {
  return detail::ConditionReader(network.model(), in, name).read();
}

}  // namespace pbnobs
