#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

// Charts as SVG elements. They load nothing, and bring their own background for a dark notebook.

namespace pbnobs::detail {

/// Probabilities of some things against time.
struct HeatMap {
  /// Longer series are averaged over neighbouring steps.
  static constexpr std::size_t most_columns = 200;

  struct Row {
    std::string label;
    bool bold = false;
    /// One for each column.
    std::vector<double> values{};
    /// The columns that get a dot.
    std::vector<std::size_t> marks{};
  };

  std::string title;
  std::size_t steps_per_column = 1;
  std::vector<Row> rows{};
};

/// It has at least one row, and one column.
[[nodiscard]] std::string heat_map_svg(const HeatMap& map);

struct ErrorPoint {
  double error = 0, margin = 0;
  /// What the pointer shows over it.
  std::string label{};
};

/// Point i is for i sensors. There is at least one.
[[nodiscard]] std::string error_plot_svg(const std::vector<ErrorPoint>& points);

}  // namespace pbnobs::detail
