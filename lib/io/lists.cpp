// Files that list nodes, or nodes with their values.

#include <optional>

#include <pbnobs/lists.hpp>

#include "io/list_rows.hpp"
#include "io/text/scanner.hpp"
#include "io/text/text.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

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
  detail::require_boolean(network.model(), "read_values, unlike read_levels,");
  return detail::as_values(read_levels(network, in, name));
}

FixedLevels read_levels(const Network& network, std::istream& in, const std::string& name) {
  const detail::Model& model = network.model();
  detail::ListRows list(model, in, name);
  detail::take_header(model, list);
  FixedLevels values;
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

}  // namespace pbnobs
