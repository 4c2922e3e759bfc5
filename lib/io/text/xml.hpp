#pragma once

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <pbnobs/error.hpp>

#include "support/budget.hpp"
#include "support/position.hpp"

namespace pbnobs::detail {

/// An element in a list in document order: its descendants follow it, up to `end`.
struct XmlElement {
  std::string name;  ///< without its prefix, like the names of attributes
  std::vector<std::pair<std::string, std::string>> attributes{};
  std::string text{};
  Position at{};
  std::size_t end = 0;

  /// Empty if it is missing.
  [[nodiscard]] std::string_view attribute(std::string_view key) const {
    for (const auto& [name, value] : attributes) {
      if (name == key) return value;
    }
    return {};
  }
};

/// The root comes first.
using Xml = std::vector<XmlElement>;

/// Parses decoded text, and leaves out the `skipped` elements and their content. Throws `Error` if
/// the text is not well-formed, or this build has no XML parser.
[[nodiscard]] Xml read_xml(std::string_view text, const std::string& file, Meter& meter,
                           std::initializer_list<std::string_view> skipped);

}  // namespace pbnobs::detail
