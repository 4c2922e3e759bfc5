// The one place that tells which format a text has, and names those that are not read.

#include <algorithm>

#include "io/read/delta/delta.hpp"
#include "io/read/maboss/maboss.hpp"
#include "io/read/readers.hpp"
#include "io/syntax/header.hpp"
#include "io/text/csv.hpp"
#include "model/draft.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

using Reader = Network (*)(std::string_view, const std::string&, Meter&);

/// The reader of the first line that only one of these formats has; or null.
Reader reader_before_rules(Scanner in) {
  while (in.next_line()) {
    if (starts_assa_names(in)) return read_assa;
    if (has_delta_matrix(in)) return read_delta;
  }
  return nullptr;
}

/// These are tried on what is not plain rules, since a title above those may look like anything.
Reader reader_after_rules(std::string_view text, const std::string& file, Meter& meter) {
  if (is_mnet({text, file, &meter})) return read_mnet;
  for (Scanner in(text, file, &meter); in.next_line();) {
    in.unquote_line();
    if (is_aeon_rule(in)) return read_aeon;
    if (starts_maboss_node(in)) return read_maboss;
    if (starts_cnet(in)) return read_cnet;
  }
  if (has_table_header(text, file)) return read_table;
  return has_equation(text, file, meter) ? read_equations : nullptr;
}

/// Whether at least `least` lines follow, and the first three of them pass `test`.
template <class Test>
bool goes_on_with(Scanner in, int least, const Test& test) {
  int lines = 0;
  for (; lines < 3 && in.next_line(); ++lines) {
    if (!test(in)) return false;
  }
  return lines >= least;
}

bool has_only(Scanner& line, std::string_view characters) {
  return line.rest().find_first_not_of(characters) == std::string_view::npos;
}

/// As in "p 1 q", "p activates q" or "p -| q".
bool is_edge(Scanner line) {
  if (!line.name()) return false;
  if (line.take("->") || line.take("-|") || line.take("-?")) {
    line.take("?");
  } else if (const auto kind = line.name();
             !kind || is_one_of(lower_case(kind->text), {"and", "or", "not"})) {
    return false;
  }
  return line.name() && line.at_end();
}

bool is_edge_header(std::string_view line, const std::string& file) {
  const auto is_source = [](const std::string& cell) {
    return is_one_of(lower_case(cell),
                     {"source", "sources", "from", "regulator", "regulators", "parent"});
  };
  const auto is_target = [](const std::string& cell) {
    return is_one_of(lower_case(cell), {"target", "targets", "to", "child"});
  };
  if (line.size() > 200 || std::ranges::count(line, '"') % 2 != 0) return false;
  try {
    CsvReader row(line, file, is_source);
    return row.next_row() && std::ranges::any_of(row.cells(), is_source, &Cell::text) &&
           std::ranges::any_of(row.cells(), is_target, &Cell::text) &&
           std::ranges::none_of(
               row.cells(), [](const Cell& cell) { return column_of(cell.text) == Column::rule; });
  } catch (const Error&) {
    return false;  // it is not CSV
  }
}

constexpr const char* edges_advice =
    ", which says who regulates whom but gives no rules; a model needs a rule for each node";

/// Refuses tables of numbers and edge lists, which the reader of rules might accept.
void refuse_before_rules(std::string_view text, const std::string& file) {
  Scanner in(text, file);
  if (goes_on_with(in, 3, [](Scanner line) { return has_only(line, "0123456789 \t"); })) {
    in.next_line();
    in.fail(text.find("//nf") != std::string_view::npos
                ? "ASSA-PBN truth tables are not supported, as their bit order is not documented; "
                  "use ASSA-PBN's high-level format"
                : "this file has only numbers, as a matrix, a truth table or a time series does; a "
                  "model needs "
                  "rules such as 'A, B & !C', or a matrix such as 'L = delta4[1 3 2 4]'",
            {in.position().line});
  }
  if (in.next_line() && is_edge_header(in.rest(), file))
    in.fail(std::string("this is an edge list") + edges_advice);
}

/// Names the format of a text that no reader took, if it is one that we know and do not read.
void refuse_by_name(std::string_view text, const std::string& file, Meter& meter) {
  const Scanner start(text, file, &meter);
  Scanner in = start;
  if (!in.next_line()) return;
  if (Scanner json = in; json.take("{") || (json.take("[") && (json.at_end() || json.take("{")))) {
    if ((!json.at_end() || json.next_line()) && starts_with_one_of(json.rest(), "\"{"))
      in.fail("JSON models are not supported; export the model as SBML-qual or .bnet");
  }
  if (goes_on_with(in, 2, [](Scanner line) { return has_only(line, "01-,;|\" \t"); }))
    in.fail(
        "this is a truth table, which is not supported; write a rule for each node, such as 'A, B "
        "& !C'");
  if (goes_on_with(start, 2, is_edge))
    in.fail(std::string("this is a list of edges, as in SIF") + edges_advice);
  do {
    if (Scanner line = in;
        line.take_word("rules") && line.take("=") && (line.take("{") || line.take("[")))
      in.fail(
          "MATLAB scripts, such as optPBN's, are not supported; write each rule as 'A = B & !C, "
          "0.4'");
    refuse_matrix_of_numbers(in);
  } while (in.next_line());
}

Network read_any_xml(std::string_view text, const std::string& file, Meter& meter) {
  const Xml xml = read_xml(text, file, meter,
                           {"notes", "annotation", "annotation-xml", "listOfLayouts",
                            "nodevisualsetting", "edgevisualsetting"});
  if (xml[0].name == "sbml") return read_sbml(xml, file, meter);
  if (xml[0].name == "gxl") return read_ginsim(xml, file, meter);
  throw Error("this XML is not SBML or GINsim's: its root is " + in_quotes(xml[0].name),
              {file, xml[0].at.line});
}

Network read_by_lines(std::string_view text, const std::string& file, Meter& meter) {
  const Blocks blocks(text, file, meter);
  Reader reader = nullptr;
  blocks.skim([] { return [](Scanner block) { return reader_before_rules(block) == nullptr; }; },
              [&](Scanner block) { return (reader = reader_before_rules(block)) == nullptr; });
  if (reader != nullptr) return reader(text, file, meter);
  refuse_before_rules(text, file);
  try {
    return rules_or_reactions(read_rules(blocks, file, meter), text, file, meter);
  } catch (const OverLimit&) {
    throw;
  } catch (const Error& fault) {
    reader = reader_after_rules(text, file, meter);
    if (reader != nullptr) return reader(text, file, meter);
    if (auto reactions = reactions_instead(fault, text, file, meter)) return *reactions;
    refuse_by_name(text, file, meter);
    throw;
  }
}

}  // namespace

Network read_any_format(std::string_view text, const std::string& file, Meter& meter) {
  if (const auto first = text.find_first_not_of(" \t\n"); first < text.size() && text[first] == '<')
    return read_any_xml(text, file, meter);
  // MaBoSS's comments span lines and may hold anything, so its files are told by how they open.
  const maboss::Opening opening = maboss::opening_of(text, meter);
  if (opening == maboss::Opening::block) return read_maboss(text, file, meter);
  if (opening == maboss::Opening::config) maboss::refuse_config_as_model(file);
  const auto by_lines = [&] { return read_by_lines(text, file, meter); };
  return opening == maboss::Opening::short_rule
             ? maboss::read_short_rules(text, file, meter, by_lines)
             : by_lines();
}

}  // namespace pbnobs::detail
