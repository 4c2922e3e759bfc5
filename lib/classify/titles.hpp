#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "support/budget.hpp"

namespace pbnobs::detail {

/// Finds a name as a table of cells may spell it.
class NameFinder {
 public:
  NameFinder(std::vector<std::string> names, Meter& meter);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// Blanks around it do not count, nor does the apostrophe that keeps it text in a spreadsheet.
  [[nodiscard]] std::optional<std::size_t> exact(std::string_view text) const;
  /// Failing that, the one name that differs in case alone.
  [[nodiscard]] std::optional<std::size_t> in_any_case(std::string_view text) const;
  /// A name that `text` may have been meant for: one that differs in its punctuation, by a word
  /// before or after it such as "v_", or by a slip of the keys.
  [[nodiscard]] std::optional<std::size_t> near(std::string_view text) const;

 private:
  /// A key that several names share has no value.
  using Index = std::unordered_map<std::string, std::optional<std::size_t>>;

  Meter& meter_;
  std::vector<std::string> names_, squeezed_;
  Index exact_, folded_;
};

}  // namespace pbnobs::detail
