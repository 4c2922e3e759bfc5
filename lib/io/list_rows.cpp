#include "io/list_rows.hpp"

#include "io/syntax/level_syntax.hpp"
#include "io/text/scanner.hpp"
#include "io/text/text.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::string_view cell_separators = ",;\t";

/// A fence of Markdown, or the line by which Excel is told the separator.
bool is_wrapping(std::string_view line) {
  return line.starts_with("```") ||
         (line.starts_with("sep=") && line.find_first_not_of(",;\t", 4) == std::string_view::npos);
}

/// In "ko;a=1,b=0,c=1" the commas are more, but the separator is what comes before "a=". It is 0
/// if there is no such line.
char separator_before_value(const Model& model, std::string_view text) {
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
void drop_comment(const Model& model, std::vector<Cell>& cells) {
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

}  // namespace

ListRows::ListRows(const Model& model, std::istream& in, const std::string& file) : file_(file) {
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

bool is_word(std::string_view text, std::initializer_list<std::string_view> words) {
  return is_one_of(lower_case(text), words);
}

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

std::optional<std::uint64_t> listed_level(std::string_view text) {
  if (is_word(text, {"false", "true"})) return is_word(text, {"true"}) ? 1 : 0;
  const std::string_view digits = text.substr(0, text.find_first_of(".,"));
  if (!is_one_of(text.substr(digits.size()), {"", ".0", ".00", ",0", ",00"}) ||
      (digits.size() > 1 && digits[0] == '0'))
    return std::nullopt;
  return level_in(digits);
}

void add_value(const Model& model, NodeId node, std::string_view text, const Place& place,
               FixedLevels& values) {
  const auto level = listed_level(text);
  const Level top = model.top(index(node));
  const std::string name = in_quotes(model.names[index(node)]);
  if (!level || *level > top) {
    throw Error(
        top == 1 ? "the value of " + name + " is 0 or 1, not " + in_quotes(text)
                 : has_levels_up_to(model.names[index(node)], top) + ", and not " + in_quotes(text),
        place);
  }
  if (!values.emplace(node, static_cast<Level>(*level)).second)
    throw Error(name + " is given twice", place);
}

FixedValues as_values(const FixedLevels& levels) {
  FixedValues values;
  for (const auto& [node, level] : levels) values.emplace_hint(values.end(), node, level != 0);
  return values;
}

void add_values(const Model& model, std::string_view text, const Place& place,
                FixedLevels& values) {
  constexpr std::string_view gaps = ",; \t";
  while (text.find_first_not_of(gaps) != std::string_view::npos) {
    text.remove_prefix(text.find_first_not_of(gaps));
    const std::size_t equals = text.find('=', text[0] == '`' ? text.find('`', 1) : 0);
    if (equals == std::string_view::npos)
      throw Error(in_quotes(text) +
                      (model.has_levels() ? " is not NODE=LEVEL" : " is not NODE=0 or NODE=1"),
                  place);
    const NodeId node = require_node(model, trimmed(text.substr(0, equals)), place);
    text = trimmed(text.substr(equals + 1));
    const std::string_view value = text.substr(0, text.find_first_of(gaps));
    add_value(model, node, value, place, values);
    text.remove_prefix(value.size());
  }
}

}  // namespace pbnobs::detail
