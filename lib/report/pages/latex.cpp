#include "report/pages/latex.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <ostream>

#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

constexpr bool is_ascii_letter(char32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/// The command for a symbol in a formula, or nothing.
std::string_view math_symbol(char32_t c) {
  // From U+03B1 and U+0391 on. A capital that looks like a Latin one has no command.
  constexpr std::array<std::string_view, 25> small{
      "\\alpha", "\\beta", "\\gamma", "\\delta",    "\\epsilon", "\\zeta", "\\eta",
      "\\theta", "\\iota", "\\kappa", "\\lambda",   "\\mu",      "\\nu",   "\\xi",
      "o",       "\\pi",   "\\rho",   "\\varsigma", "\\sigma",   "\\tau",  "\\upsilon",
      "\\phi",   "\\chi",  "\\psi",   "\\omega"};
  constexpr std::array<std::string_view, 25> capital{
      "",        "",         "\\Gamma",   "\\Delta", "",     "",      "",       "\\Theta", "",
      "",        "\\Lambda", "",          "",        "\\Xi", "",      "\\Pi",   "",        "",
      "\\Sigma", "",         "\\Upsilon", "\\Phi",   "",     "\\Psi", "\\Omega"};
  if (c >= U'α' && c <= U'ω') return small[c - U'α'];
  if (c >= U'Α' && c <= U'Ω') return capital[c - U'Α'];
  return c == U'∅' ? "\\emptyset" : c == U'∪' ? "\\cup" : c == U'≤' ? "\\le" : "";
}

/// Takes the first character off `text`.
char32_t take_character(std::string_view& text) {
  const char* next = text.data();
  const char32_t c = boost::locale::utf::utf_traits<char>::decode(next, next + text.size());
  text.remove_prefix(static_cast<std::size_t>(next - text.data()));
  return boost::locale::utf::is_valid_codepoint(c) ? c : U'\uFFFD';
}

class LatexPage final : public Page {
 public:
  LatexPage(std::ostream& out, std::string_view title) : out_(out) {
    out_ << "\\documentclass{article}\n\\setlength{\\parindent}{0pt}\n\\setlength{\\parskip}{3pt}\n"
            "\\newcommand{\\entry}[1]{\\par\\hangindent=3em\\hspace*{#1em}}\n"
            "\\newcommand{\\gap}{\\;\\allowbreak}\n"
            "\\begin{document}\n\\raggedright\n\\section*{"
         << title << "}\n";
  }

  [[nodiscard]] bool is_html() const override { return false; }
  void headline(std::string_view text) override { out_ << "\\subsection*{" << text << "}\n"; }
  void sentence(std::string_view text) override {
    const std::size_t indent = std::min(text.size(), text.find_first_not_of(' '));
    if (indent > 0) out_ << "\\entry{" << indent / 2 << '}';
    out_ << text.substr(indent) << "\n\n";
  }
  void field(std::string_view label, std::string_view value) override {
    sentence(std::string(label).append(": ").append(value));
  }

  /// A wide table is set in pieces that fit the page. Each repeats the last column, which names
  /// the rows.
  void table(const Table& table) override {
    constexpr std::size_t digits_in_a_line = 44;
    const std::size_t columns = table.titles.size() - 1;
    const std::size_t fitting =
        std::max<std::size_t>(1, digits_in_a_line / (2 + table.titles.at(columns - 1).size()));
    for (std::size_t first = 0; first < columns; first += fitting) {
      const std::size_t end = std::min(columns, first + fitting);
      const auto row = [&](const Table::Row& cells, std::string_view last) {
        for (std::size_t c = first; c < end; ++c) out_ << cells[c] << " & ";
        out_ << last << " \\\\\n";
      };
      out_ << "\\entry{2}\\begin{tabular}{" << std::string(end - first, 'r') << "|l}\n";
      row(table.titles, end == columns ? table.titles.back() : "");
      out_ << "\\hline\n";
      for (const Table::Row& cells : table.rows) row(cells, cells.back());
      out_ << "\\end{tabular}\n\n";
    }
  }

  void finish() override { out_ << "\\end{document}\n"; }

 private:
  std::ostream& out_;
};

}  // namespace

std::unique_ptr<Page> latex_page(std::ostream& out, std::string_view title) {
  return std::make_unique<LatexPage>(out, title);
}

std::string latex_text(std::string_view text) {
  // The typewriter font has every ASCII character in its own place, so a code prints any of them.
  std::string result = "\\texttt{";
  for (std::size_t count = 1; !text.empty(); ++count) {
    const std::string_view before = text;
    const char32_t c = take_character(text);
    const bool accented = c >= U'À' && c <= U'ÿ' &&
                          std::u32string_view(U"Ð×Þð÷þ").find(c) == std::u32string_view::npos;
    if (is_ascii_letter(c) || (c >= '0' && c <= '9') || c == ' ' || accented) {
      result += before.substr(0, before.size() - text.size());
    } else if (c > ' ' && c <= '~') {
      result += "{\\char" + std::to_string(c) + '}';
    } else if (!math_symbol(c).empty()) {
      result.append("$").append(math_symbol(c)) += '$';
    } else {
      std::array<char, 16> code{};
      std::snprintf(code.data(), code.size(), "[U+%04X]", static_cast<unsigned>(c));
      result += code.data();
    }
    // A very long name must fit neither one line of the page nor one of TeX's input.
    if (count % 40 == 0) result += "\\allowbreak{}%\n{}";
  }
  return result + '}';
}

std::string latex_names(const std::vector<std::string>& names) {
  std::string result;
  for (const std::string& name : names) (result += result.empty() ? "" : ",\n") += latex_text(name);
  return result;
}

std::string latex_formula(std::string_view plain) {
  std::string result = "$";
  const auto take_while_in = [&](std::string_view characters) {
    const auto part = plain.substr(0, plain.find_first_not_of(characters));
    plain.remove_prefix(part.size());
    return std::string(part);
  };
  while (!plain.empty()) {
    if (plain.starts_with("and ")) {
      result += "\\mbox{" + take_while_in("and 0123456789more") + '}';
      continue;
    }
    const char32_t c = take_character(plain);
    const bool before_digit = !plain.empty() && is_digit(plain[0]);
    if (c == '^') {
      result += "^{" + take_while_in("0123456789ijk") + '}';
    } else if (c == ' ') {
      // Numbers in a row need a space of their own, where the line may break.
      const bool in_list = result.back() == ',' ||
                           (is_digit(result.back()) && (before_digit || plain.starts_with("and ")));
      if (in_list) result += "\\gap";
      result += result.size() - (result.rfind('\n') + 1) > 80 ? '\n' : ' ';
    } else if (c == 'e') {
      result += "\\cdot 10^{" + take_while_in("+-0123456789") + '}';
    } else {
      if (c == '{' || c == '}') result += '\\';
      result += c < 0x80 ? std::string(1, static_cast<char>(c)) : std::string(math_symbol(c)) + ' ';
      if (before_digit && (is_ascii_letter(c) || c == U'δ'))
        result += "_{" + take_while_in("0123456789") + '}';
    }
  }
  return result + '$';
}

}  // namespace pbnobs::detail
