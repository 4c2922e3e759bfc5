#include "report/pages/page.hpp"

#include <algorithm>
#include <ostream>
#include <utility>

#include <pbnobs/report.hpp>

#include "support/words.hpp"

namespace pbnobs {
namespace detail {
namespace {

class TextPage final : public Page {
 public:
  explicit TextPage(std::ostream& out) : out_(out) {}

  [[nodiscard]] bool is_html() const override { return false; }
  void headline(std::string_view text) override { sentence(text); }
  void section(std::string_view text) override { out_ << '\n' << printable(text) << '\n'; }
  void sentence(std::string_view text) override { out_ << printable(text) << '\n'; }
  void field(std::string_view label, std::string_view value) override {
    out_ << printable(label) << ": " << printable(value) << '\n';
  }

  void table(const Table& table) override {
    std::vector<Table::Row> lines{table.titles};
    lines.insert(lines.end(), table.rows.begin(), table.rows.end());
    std::vector<std::size_t> widths(table.titles.size());
    for (Table::Row& line : lines) {
      for (std::size_t c = 0; c < line.size(); ++c) {
        line[c] = table.titles[c] == Table::divider ? "|" : printable(line[c]);
        widths[c] = std::max(widths[c], width(line[c]));
      }
    }
    for (const Table::Row& line : lines) {
      std::string text(table.indent);
      for (std::size_t c = 0; c < line.size(); ++c) {
        const std::string padding(widths[c] - width(line[c]), ' ');
        text += (c == table.left_column ? line[c] + padding : padding + line[c]) + "  ";
      }
      out_ << text.substr(0, text.find_last_not_of(' ') + 1) << '\n';
    }
    if (table.more > 0) out_ << table.indent << "and " << table.more << " more\n";
  }

 private:
  static std::size_t width(std::string_view text) {
    return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, continues));
  }

  std::ostream& out_;
};

class HtmlPage final : public Page {
 public:
  explicit HtmlPage(std::ostream& out) : out_(out) {}

  [[nodiscard]] bool is_html() const override { return true; }
  void headline(std::string_view text) override {
    finish();
    out_ << "<p><strong>" << shown(text) << "</strong></p>";
  }
  void sentence(std::string_view text) override {
    finish();
    out_ << (text.starts_with(' ') ? "<p style=\"margin-left:2em\">" : "<p>") << shown(text)
         << "</p>";
  }
  void field(std::string_view label, std::string_view value) override {
    out_ << (std::exchange(in_fields_, true) ? "<tr>" : "<table><tr>");
    cell("th", label);
    cell("td", value);
    out_ << "</tr>";
  }

  void table(const Table& table) override {
    const auto row = [&](const Table::Row& cells, const char* tag, const char* divider) {
      out_ << "<tr>";
      for (std::size_t c = 0; c < std::min(cells.size(), most_columns); ++c)
        cell(tag, table.titles[c] == Table::divider ? divider : std::string_view(cells[c]));
      if (cells.size() > most_columns) cell(tag, "…");
      out_ << "</tr>";
    };
    finish();
    out_ << "<table><thead>";
    row(table.titles, "th", "");
    out_ << "</thead><tbody>";
    const std::size_t rows = std::min(table.rows.size(), rows_in_notebook);
    for (std::size_t r = 0; r < rows; ++r) row(table.rows[r], "td", "→");
    out_ << "</tbody></table>";
    if (const std::size_t more = table.rows.size() - rows + table.more; more > 0)
      sentence("… and " + std::to_string(more) + " more.");
  }

  void picture(std::string_view svg) override {
    finish();
    out_ << "<div>" << svg << "</div>";
  }

  void finish() override {
    if (std::exchange(in_fields_, false)) out_ << "</table>";
  }

 private:
  static constexpr std::size_t most_columns = 40;
  /// In bytes. Only a list of names is longer.
  static constexpr std::size_t longest_text = 600;

  static std::string shown(std::string_view text) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(' ')));
    const std::size_t end = text.find(", ", longest_text);
    const std::string escaped = html_text(text.substr(0, end));
    return end == std::string_view::npos ? escaped : escaped + ", …";
  }

  void cell(const char* tag, std::string_view text) {
    out_ << '<' << tag << " style=\"text-align:left\">" << shown(text) << "</" << tag << '>';
  }

  std::ostream& out_;
  bool in_fields_ = false;
};

}  // namespace

std::string html_text(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text))
    escaped += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : std::string(1, c);
  return escaped;
}

std::unique_ptr<Page> text_page(std::ostream& out) { return std::make_unique<TextPage>(out); }
std::unique_ptr<Page> html_page(std::ostream& out) { return std::make_unique<HtmlPage>(out); }

}  // namespace detail

std::string printable(std::string_view text) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    auto byte = static_cast<unsigned char>(text[i]);
    // U+0080 to U+009F are control characters too.
    const bool c1 = byte == 0xc2 && i + 1 < text.size() &&
                    (static_cast<unsigned char>(text[i + 1]) & 0xe0U) == 0x80;
    if (c1) byte = static_cast<unsigned char>(text[++i]);
    if (c1 || byte < 0x20 || byte == 0x7f) {
      result += {'\\', 'x', digits[byte / 16], digits[byte % 16]};
    } else {
      result += text[i];
    }
  }
  return result;
}

}  // namespace pbnobs
