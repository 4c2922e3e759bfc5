#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include <pbnobs/lists.hpp>

#include "io/text/csv.hpp"
#include "io/text/scanner.hpp"
#include "io/text/text.hpp"
#include "model/model.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::string_view cell_separators = ",;\t";

bool is_word(std::string_view text, std::initializer_list<std::string_view> words) {
  return is_one_of(lower_case(text), words);
}

/// The node of this name, which may stand in backticks as it does in a model.
std::optional<NodeId> listed_node(const Model& model, std::string_view name) {
  if (const auto node = model.find(name)) return node;
  if (name.size() < 3 || name.front() != '`' || name.back() != '`') return std::nullopt;
  std::string plain;
  for (std::size_t i = 1; i + 1 < name.size(); i += name[i] == '`' ? 2U : 1U) plain += name[i];
  return model.find(plain);
}

NodeId require_node(const Model& model, std::string_view name, const Place& place) {
  if (const auto node = listed_node(model, name)) return *node;
  throw Error(in_quotes(name) + " is not a node" + suggest_names(name, model.names), place);
}

/// A column with blanks in it comes from pandas as 0.0 and 1.0.
std::optional<bool> listed_bit(std::string_view text) {
  if (is_word(text, {"0", "0.0", "0.00", "0,0", "0,00", "false"})) return false;
  if (is_word(text, {"1", "1.0", "1.00", "1,0", "1,00", "true"})) return true;
  return std::nullopt;
}

void add_value(const Model& model, NodeId node, std::string_view text, const Place& place,
               FixedValues& values) {
  const auto bit = listed_bit(text);
  const std::string name = in_quotes(model.names[index(node)]);
  if (!bit) throw Error("the value of " + name + " is 0 or 1, not " + in_quotes(text), place);
  if (!values.emplace(node, *bit).second) throw Error(name + " is given twice", place);
}

/// Reads a cell such as "a=1, b=0".
void add_values(const Model& model, std::string_view text, const Place& place,
                FixedValues& values) {
  constexpr std::string_view gaps = ",; \t";
  while (text.find_first_not_of(gaps) != std::string_view::npos) {
    text.remove_prefix(text.find_first_not_of(gaps));
    const std::size_t equals = text.find('=', text[0] == '`' ? text.find('`', 1) : 0);
    if (equals == std::string_view::npos)
      throw Error(in_quotes(text) + " is not NODE=0 or NODE=1", place);
    const NodeId node = require_node(model, trimmed(text.substr(0, equals)), place);
    text = trimmed(text.substr(equals + 1));
    const std::string_view value = text.substr(0, text.find_first_of(gaps));
    add_value(model, node, value, place, values);
    text.remove_prefix(value.size());
  }
}

/// The rows of a list that are not empty.
class ListRows {
 public:
  struct Row {
    std::vector<Cell> cells;
    std::size_t line = 0;
  };

  ListRows(const Model& model, std::istream& in, const std::string& file) : file_(file) {
    const std::string text = decode(read_bytes(in, file), file);
    CsvReader csv(text, file, [&](const std::string& cell) {
      return listed_node(model, trimmed(std::string_view(cell).substr(0, cell.find('='))))
          .has_value();
    });
    if (const char separator = separator_before_value(model, text)) csv.use_separator(separator);
    if (text.starts_with("sep=") && text.find_first_of(cell_separators) == 4)
      csv.use_separator(text[4]);
    while (csv.next_line()) {
      const std::string_view line = trimmed(csv.raw_line());
      // A node's name may hold a separator, or begin as a comment does.
      if (listed_node(model, line)) {
        rows.push_back({{{std::string(line), 1}}, csv.place().line});
      } else if (!csv.cells().empty() && !is_wrapping(line)) {
        rows.push_back({csv.cells(), csv.place().line});
        drop_comment(model, rows.back().cells);
        if (rows.back().cells.empty()) rows.pop_back();
      }
    }
  }

  [[nodiscard]] Place place(const Row& row, const Cell& cell) const {
    return {file_, row.line, cell.column};
  }

  std::vector<Row> rows;

 private:
  /// A fence of Markdown, or the line by which Excel is told the separator.
  static bool is_wrapping(std::string_view line) {
    return line.starts_with("```") || (line.starts_with("sep=") &&
                                       line.find_first_not_of(",;\t", 4) == std::string_view::npos);
  }

  /// In "ko;a=1,b=0,c=1" the commas are more, but the separator is what comes before "a=". It is 0
  /// if there is no such line.
  static char separator_before_value(const Model& model, std::string_view text) {
    std::size_t start = 0;
    bool comment = text.starts_with('#');
    for (std::size_t i = 0; i < text.size(); ++i) {
      if (text[i] == '\n') comment = text.substr(i + 1).starts_with('#');
      if (text[i] == '\n' || cell_separators.find(text[i]) != std::string_view::npos) start = i + 1;
      if (text[i] != '=' || comment) continue;
      std::string_view name = trimmed(text.substr(start, i - start));
      if (name.starts_with('"')) name.remove_prefix(1);
      if (listed_node(model, name))
        return start == 0 || text[start - 1] == '\n' ? '\0' : text[start - 1];
      start = i + 1;
      comment = true;  // only a line's first value follows a separator for sure
    }
    return 0;
  }

  /// Drops the end of "ERK  # the new antibody". A name such as "patient #4" stays.
  static void drop_comment(const Model& model, std::vector<Cell>& cells) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      std::string& text = cells[i].text;
      if (listed_node(model, text)) continue;
      if (i > 0 && text.starts_with("# ")) return cells.resize(i);
      const std::size_t mark = std::min(text.find(" #"), text.find("\t#"));
      if (mark == std::string::npos) continue;
      const std::string before(trimmed(std::string_view(text).substr(0, mark)));
      const bool last_name = text.compare(mark + 1, 2, "# ") == 0 || cells.size() == 1;
      if (before.find('=') == std::string::npos && !(last_name && listed_node(model, before)))
        continue;
      text = before;
      return cells.resize(i + 1);
    }
  }

  std::string file_;
};

/// The place of the first cell that `test` takes, or else the number of cells.
template <class Test>
std::size_t first_cell(const ListRows::Row& row, const Test& test) {
  const auto found = std::ranges::find_if(row.cells, test, &Cell::text);
  return static_cast<std::size_t>(found - row.cells.begin());
}

/// If a header comes before the first node, this drops it with any title above it, and gives the
/// column of the nodes. Without a header, a title could not be told from a misspelt name.
std::optional<std::size_t> take_header(const Model& model, ListRows& list) {
  const auto is_data = [&](std::string_view text) {
    return listed_node(model, trimmed(text.substr(0, text.find('=')))) || listed_node(model, text);
  };
  const auto is_title = [](const std::string& text) {
    return is_word(text, {"node", "nodes", "gene", "genes", "protein", "proteins", "species",
                          "sensor", "sensors", "marker", "markers", "target", "targets"});
  };
  const auto is_vague_title = [](const std::string& text) {
    return is_word(text, {"name", "names", "antibody", "antibodies"});
  };
  for (auto row = list.rows.begin(); row != list.rows.end(); ++row) {
    const std::size_t width = row->cells.size();
    if (first_cell(*row, is_data) < width) break;
    std::size_t column = first_cell(*row, is_title);
    if (column == width) column = first_cell(*row, is_vague_title);
    if (column == width) continue;
    list.rows.erase(list.rows.begin(), row + 1);
    return column;
  }
  return std::nullopt;
}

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
  static bool ends_in_value(std::string_view text) {
    const std::size_t equals = text.rfind('=');
    return equals != std::string_view::npos && listed_bit(trimmed(text.substr(equals + 1)));
  }
  static bool has_values(const Row& row) {
    return first_cell(row, ends_in_value) < row.cells.size() ||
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
      if (column >= notes_.size() || !notes_[column]) read_cell(row, column, variant.condition);
    }
    if (nodes_.empty() && ends_in_value(name.text)) take_values_of_name(row, variant);
    const bool bare = row.cells.size() == 1 && variant.condition.empty();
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
    conditions_.push_back(std::move(variant));
  }

  void read_cell(const Row& row, std::size_t column, FixedValues& values) const {
    const std::string& text = row.cells[column].text;
    if (is_word(text, {"", "none", "-", "*", "na", "n/a", "nan"})) return;
    const Place place = list_.place(row, row.cells[column]);
    if (nodes_.empty() && listed_bit(text) && column < titles_.cells.size()) {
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
    FixedValues own;
    const Place place = list_.place(row, row.cells[name_column_]);
    add_values(model_, variant.name, place, own);
    if (own == variant.condition) return;
    add_values(model_, variant.name, place, variant.condition);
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

NodeSet read_nodes(const Network& network, std::istream& in, const std::string& name) {
  const detail::Model& model = network.model();
  detail::ListRows list(model, in, name);
  const auto column = detail::take_header(model, list);
  NodeSet nodes(model.size());
  for (const auto& row : list.rows) {
    if (column && (*column >= row.cells.size() || row.cells[*column].text.empty()))
      throw Error("the row has no name in the column of nodes", {name, row.line});
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const detail::Cell& cell = row.cells[i];
      if (cell.text.empty() || (column && i != *column)) continue;
      nodes.set(index(detail::require_node(model, cell.text, list.place(row, cell))));
    }
  }
  return nodes;
}

FixedValues read_values(const Network& network, std::istream& in, const std::string& name) {
  const detail::Model& model = network.model();
  detail::ListRows list(model, in, name);
  detail::take_header(model, list);
  FixedValues values;
  for (const auto& row : list.rows) {
    const auto& cells = row.cells;
    if (cells.size() == 2 && (cells[0].text + cells[1].text).find('=') == std::string::npos) {
      const NodeId node = detail::require_node(model, cells[0].text, list.place(row, cells[0]));
      detail::add_value(model, node, cells[1].text, list.place(row, cells[1]), values);
      continue;
    }
    for (const detail::Cell& cell : cells)
      detail::add_values(model, cell.text, list.place(row, cell), values);
  }
  return values;
}

std::vector<Variant> read_conditions(const Network& network, std::istream& in,
                                     const std::string& name) {
  return detail::ConditionReader(network.model(), in, name).read();
}

}  // namespace pbnobs
