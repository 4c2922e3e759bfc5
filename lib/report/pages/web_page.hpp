#pragma once

#include <utility>

#include "report/pages/page.hpp"

namespace pbnobs::detail {

/// A whole HTML page, for the screen and for print. It loads nothing, runs nothing, and cuts no
/// list or table short.
class WebPage final : public Page {
 public:
  /// One entry of a figure's legend.
  struct Key {
    std::string_view name, meaning, fill;
  };

  WebPage(std::ostream& out, std::string_view title);

  [[nodiscard]] bool is_html() const override { return true; }
  [[nodiscard]] bool is_whole() const override { return true; }
  void headline(std::string_view text) override;
  void section(std::string_view text) override;
  void sentence(std::string_view text) override;
  void field(std::string_view label, std::string_view value) override;
  void table(const Table& table) override;
  /// A table with a box to tick in each row.
  void checklist(const Table& table);
  /// `svg` is markup, and is written as it is.
  void figure(std::string_view svg, const std::vector<Key>& legend);
  void picture(std::string_view svg) override;
  void finish() override;

 private:
  /// A list is a run of fields or of deeply indented sentences. The end of a long one is folded.
  static constexpr std::size_t unfolded_items = 16;

  void add_item(bool is_field);
  void end_list();
  void write_table(const Table& table, const char* kind);

  std::ostream& out_;
  bool in_fields_ = false;
  std::size_t items_ = 0;
};

}  // namespace pbnobs::detail
