#pragma once

#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace pbnobs::detail {

struct Table {
  using Row = std::vector<std::string>;

  /// A column with the title `divider` parts what is read from what it means.
  static constexpr std::string_view divider = "\t";

  Row titles{};
  std::vector<Row> rows{};
  /// As text, columns are aligned to the right, except this one.
  std::size_t left_column = SIZE_MAX;
  std::string_view indent = "  ";
  /// The rows that the result has beyond these.
  std::size_t more = 0;
};

/// Lays a description out. It is given plain text, and it alone does the escaping, so that a
/// user's names stay text wherever they stand.
class Page {
 public:
  /// A notebook shows no more rows of a table than this.
  static constexpr std::size_t rows_in_notebook = 32;

  virtual ~Page() = default;

  /// A notebook has room for tables where a terminal has lines, and no command to say "stopped".
  [[nodiscard]] virtual bool is_html() const = 0;
  /// A page of its own has more room than a notebook's cell.
  [[nodiscard]] virtual bool is_whole() const { return false; }
  virtual void headline(std::string_view text) = 0;
  /// The same within a long description.
  virtual void section(std::string_view text) { headline(text); }
  /// Leading blanks indent it.
  virtual void sentence(std::string_view text) = 0;
  /// "label: value". In HTML, those that follow each other make one table.
  virtual void field(std::string_view label, std::string_view value) = 0;
  virtual void table(const Table& table) = 0;
  /// `svg` is markup, and is written as it is. Text has no pictures.
  virtual void picture(std::string_view /*svg*/) {}
  virtual void finish() {}
};

/// `text` as it can stand between the tags of HTML or SVG.
[[nodiscard]] std::string html_text(std::string_view text);

[[nodiscard]] std::unique_ptr<Page> text_page(std::ostream& out);
[[nodiscard]] std::unique_ptr<Page> html_page(std::ostream& out);

}  // namespace pbnobs::detail
