#include "report/pages/web_page.hpp"

#include <algorithm>
#include <ostream>

namespace pbnobs::detail {
namespace {

constexpr std::string_view style_sheet = R"(
body { font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #1c2530; background: #fff;
       max-width: 62em; margin: 2em auto; padding: 0 1.2em;
       -webkit-print-color-adjust: exact; print-color-adjust: exact }
h1 { font-size: 1.7em; margin: 0 0 .4em }
h2 { font-size: 1.15em; margin: 1.7em 0 .5em; border-bottom: 1px solid #c9d1da; break-after: avoid }
p { margin: .5em 0 }
p, dd, dt, h1 { overflow-wrap: anywhere }
.headline { font-size: 1.1em; background: #eef3f8; border-left: 4px solid #0072b2; padding: .6em .9em }
.indented { margin: .1em 0 .1em 2em }
summary { color: #0072b2; cursor: pointer }
dl { display: grid; grid-template-columns: fit-content(30%) 1fr; gap: .25em 1.4em; margin: .6em 0 }
dt { font-weight: 600 }
dd { margin: 0 }
.wide { overflow-x: auto }
table { border-collapse: collapse; margin: .6em 0 }
th, td { padding: .25em .8em; text-align: left; border-bottom: 1px solid #dde3ea }
th { border-bottom: 2px solid #1c2530; vertical-align: bottom }
tr { break-inside: avoid }
.value, .read, .on, .free { text-align: center }
.read { background: #fbf5b5; font-weight: 700 }
.on { background: #cfe6f5; font-weight: 700 }
.free { background: #e9e1f7; font-weight: 700 }
.upright span { writing-mode: vertical-rl; transform: rotate(180deg) }
.upright th, .upright td { padding: .25em .5em }
.checklist td:first-child { font-weight: 700; font-size: 1.1em; white-space: nowrap }
.checklist td:first-child::before { content: ""; display: inline-block; width: .75em; height: .75em;
                                    border: 1.5px solid; margin-right: .6em }
figure { margin: .8em 0; text-align: center; break-inside: avoid }
svg { max-width: 100%; height: auto }
.legend { display: flex; flex-wrap: wrap; gap: .3em 1.6em; font-size: .9em; text-align: left; margin-top: .8em }
.legend b { padding: 0 .5em; border: 1px solid #555; border-radius: .4em; font-weight: 500 }
@media print { body { margin: 0; font-size: 10.5pt } .wide { overflow: visible } svg { max-height: 21cm } }
)";

std::string without_indent(std::string_view text) {
  return html_text(text.substr(std::min(text.size(), text.find_first_not_of(' '))));
}

}  // namespace

WebPage::WebPage(std::ostream& out, std::string_view title) : out_(out) {
  out_ << "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" "
          "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>"
       << html_text(title) << "</title>\n<style>" << style_sheet
       << "</style>\n</head>\n<body>\n<h1>" << html_text(title) << "</h1>\n";
}

void WebPage::end_list() {
  if (std::exchange(in_fields_, false)) out_ << "</dl>\n";
  if (std::exchange(items_, 0) > unfolded_items) out_ << "</details>\n";
}

void WebPage::add_item(bool is_field) {
  if (is_field != in_fields_) end_list();
  if (items_++ == unfolded_items) {
    if (std::exchange(in_fields_, false)) out_ << "</dl>\n";
    out_ << "<details><summary>The rest of this list</summary>\n";
  }
  if (is_field && !std::exchange(in_fields_, true)) out_ << "<dl>\n";
}

void WebPage::headline(std::string_view text) {
  end_list();
  out_ << "<p class=\"headline\">" << html_text(text) << "</p>\n";
}

void WebPage::section(std::string_view text) {
  end_list();
  out_ << "<h2>" << html_text(text) << "</h2>\n";
}

void WebPage::sentence(std::string_view text) {
  const bool item = text.starts_with("    ");
  item ? add_item(false) : end_list();
  out_ << (item ? "<p class=\"indented\">" : "<p>") << without_indent(text) << "</p>\n";
}

void WebPage::field(std::string_view label, std::string_view value) {
  add_item(true);
  out_ << "<dt>" << without_indent(label) << "</dt><dd>" << without_indent(value) << "</dd>\n";
}

void WebPage::table(const Table& table) {
  // Beyond this many letters, the titles fit the page only if they stand upright.
  constexpr std::size_t most_letters = 100, letters_of_padding = 3;
  std::size_t letters = 0;
  for (const std::string& title : table.titles) letters += title.size() + letters_of_padding;
  write_table(table, letters > most_letters ? "upright" : "plain");
}

void WebPage::checklist(const Table& table) { write_table(table, "checklist"); }

void WebPage::write_table(const Table& table, const char* kind) {
  end_list();
  const auto& titles = table.titles;
  const auto divider =
      static_cast<std::size_t>(std::ranges::find(titles, Table::divider) - titles.begin());
  // In a table from readings to targets, the columns of single values are centred and coloured.
  std::vector<bool> of_values(titles.size(), divider < titles.size());
  for (const Table::Row& row : table.rows) {
    for (std::size_t c = 0; c < row.size(); ++c) of_values[c] = of_values[c] && row[c].size() <= 1;
  }
  out_ << "<div class=\"wide\"><table class=\"" << kind << "\">\n<thead><tr>";
  for (std::size_t c = 0; c < titles.size(); ++c) {
    out_ << (of_values[c] ? "<th class=\"value\"><span>" : "<th><span>")
         << (c == divider ? "" : html_text(titles[c])) << "</span></th>";
  }
  out_ << "</tr></thead>\n<tbody>\n";
  for (const Table::Row& row : table.rows) {
    out_ << "<tr>";
    for (std::size_t c = 0; c < row.size(); ++c) {
      const char* const look = row[c] == "*"   ? "free"
                               : row[c] != "1" ? "value"
                               : c < divider   ? "read"
                                               : "on";
      out_ << (of_values[c] ? std::string("<td class=\"") + look + "\">" : "<td>")
           << (c == divider ? "→" : html_text(row[c])) << "</td>";
    }
    out_ << "</tr>\n";
  }
  out_ << "</tbody></table></div>\n";
  if (table.more > 0) sentence("… and " + std::to_string(table.more) + " more.");
}

void WebPage::figure(std::string_view svg, const std::vector<Key>& legend) {
  end_list();
  out_ << "<figure>\n" << svg << "\n<figcaption class=\"legend\">\n";
  for (const auto& [name, meaning, fill] : legend) {
    out_ << "<span><b style=\"background:" << fill << "\">" << html_text(name) << "</b> "
         << html_text(meaning) << "</span>\n";
  }
  out_ << "</figcaption>\n</figure>\n";
}

void WebPage::picture(std::string_view svg) {
  end_list();
  out_ << "<figure style=\"text-align:left\">\n" << svg << "\n</figure>\n";
}

void WebPage::finish() {
  end_list();
  out_ << "</body>\n</html>\n";
}

}  // namespace pbnobs::detail
