#include "report/drawings/charts.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "report/pages/page.hpp"
#include "report/words.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::string_view chart_ink = "#1c2530", chart_line = "#0072b2", chart_grid = "#dde3ea";

/// An SVG element in the making.
class Canvas {
 public:
  struct Point {
    double x, y;
  };

  Canvas(Point size, std::string_view title) {
    const std::string width = number(size.x), height = number(size.y);
    svg_ = R"(<svg xmlns="http://www.w3.org/2000/svg" role="img" width=")" + width +
           R"(" height=")" + height + R"(" viewBox="0 0 )" + width + ' ' + height +
           R"(" style="max-width:100%;height:auto" font-family="Helvetica, Arial, sans-serif" )"
           R"(font-size="12"><title>)" +
           html_text(title) + "</title>\n";
    fill(box({0, 0}, size), "#ffffff");
  }

  /// These give pieces of a path.
  static std::string box(Point corner, Point size) {
    return 'M' + pair(corner) + 'h' + number(size.x) + 'v' + number(size.y) + 'h' +
           number(-size.x) + 'z';
  }
  static std::string line(Point from, Point to) { return 'M' + pair(from) + 'L' + pair(to); }

  void fill(const std::string& path, std::string_view colour) {
    add({R"(<path shape-rendering="crispEdges" fill=")", colour, R"(" d=")", path, "\"/>"});
  }
  void stroke(const std::string& path, std::string_view colour, double width = 1) {
    add({R"(<path fill="none" stroke=")", colour, R"(" stroke-width=")", number(width), R"(" d=")",
         path, "\"/>"});
  }
  void dot(Point centre, double radius, std::string_view colour, std::string_view label) {
    add({R"(<circle stroke="#ffffff" cx=")", number(centre.x), R"(" cy=")", number(centre.y),
         R"(" r=")", number(radius), R"(" fill=")", colour, "\"><title>", html_text(label),
         "</title></circle>"});
  }
  /// `anchor` is "start", "middle" or "end". The point is at half of the text's height.
  void text(Point at, std::string_view words, std::string_view anchor,
            std::string_view attributes = {}) {
    add({R"(<text x=")", number(at.x), R"(" y=")", number(at.y + 4), R"(" fill=")", chart_ink,
         R"(" text-anchor=")", anchor, "\"", attributes, ">", html_text(words), "</text>"});
  }
  [[nodiscard]] std::string finish() && { return std::move(svg_) + "</svg>"; }

 private:
  static std::string number(double value) { return significant(std::round(value * 10) / 10, 7); }
  static std::string pair(Point point) { return number(point.x) + ' ' + number(point.y); }
  void add(std::initializer_list<std::string_view> parts) {
    for (const std::string_view part : parts) svg_ += part;
    svg_ += '\n';
  }

  std::string svg_;
};

constexpr std::string_view in_bold = R"( font-weight="bold")";

/// The least of 1, 2, 5, 10, 20 and so on, or of their tenths, that is at least `least`.
double round_interval(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

/// The probabilities 0, 0.05 and so on up to 1.
constexpr std::size_t shades = 21;

/// From nearly white to dark blue. Each is darker than the last, so they print in grey too.
std::string shade_colour(std::size_t shade) {
  constexpr std::array<std::array<double, 3>, 3> stops{
      {{250, 248, 240}, {107, 184, 196}, {12, 44, 110}}};
  const double place = 2 * static_cast<double>(shade) / (shades - 1);
  const std::size_t from = place < 1 ? 0 : 1;
  std::string colour = "#";
  for (std::size_t part = 0; part < 3; ++part) {
    const auto byte = static_cast<std::size_t>(
        std::lerp(stops[from][part], stops[from + 1][part], place - static_cast<double>(from)));
    (colour += "0123456789abcdef"[byte / 16]) += "0123456789abcdef"[byte % 16];
  }
  return colour;
}

/// A long name keeps both ends, since names often differ only at the last. Gives its letters too.
std::pair<std::string, std::size_t> shortened(const std::string& label) {
  constexpr std::size_t most = 32, tail = 10;
  std::vector<std::size_t> starts;
  for (std::size_t i = 0; i < label.size(); ++i) {
    if (!continues(label[i])) starts.push_back(i);
  }
  if (starts.size() <= most) return {label, starts.size()};
  return {
      label.substr(0, starts[most - tail - 1]) + "…" + label.substr(starts[starts.size() - tail]),
      most};
}

void draw_scale(Canvas& canvas, Canvas::Point corner) {
  constexpr double width = 7, height = 10;
  for (std::size_t shade = 0; shade < shades; ++shade) {
    canvas.fill(
        Canvas::box({corner.x + width * static_cast<double>(shade), corner.y}, {width, height}),
        shade_colour(shade));
  }
  canvas.stroke(Canvas::box(corner, {width * shades, height}), "#8894a0");
  canvas.text({corner.x - 5, corner.y + height / 2}, "0", "end");
  canvas.text({corner.x + width * shades + 5, corner.y + height / 2}, "1 (probability)", "start");
}

}  // namespace

std::string heat_map_svg(const HeatMap& map) {
  constexpr double row_height = 17, widest = 800, widest_cell = 30, top = 30, letter = 8;
  const std::size_t columns = map.rows.at(0).values.size();
  const double cell = std::min(widest_cell, std::floor(widest / static_cast<double>(columns)));
  std::size_t letters = 4;
  for (const HeatMap::Row& row : map.rows) letters = std::max(letters, shortened(row.label).second);
  const double left = 16 + letter * static_cast<double>(letters);
  const auto x = [&](std::size_t column) { return left + cell * static_cast<double>(column); };
  const auto y = [&](std::size_t row) { return top + row_height * static_cast<double>(row); };
  const double right = x(columns), bottom = y(map.rows.size());
  Canvas canvas({std::max(right + 24, left + 330), bottom + 56}, map.title);
  canvas.text({left, 14}, map.title, "start", in_bold);

  // All cells of one shade make one path, and neighbours in a row make one box. That keeps a map of
  // thousands of cells small enough for a notebook.
  std::array<std::string, shades> paths;
  std::string grid;
  for (std::size_t r = 0; r < map.rows.size(); ++r) {
    const HeatMap::Row& row = map.rows[r];
    const auto shade = [&](std::size_t column) {
      return static_cast<std::size_t>(std::lround(row.values[column] * (shades - 1)));
    };
    for (std::size_t first = 0, end = 1; first < columns; first = end++) {
      while (end < columns && shade(end) == shade(first)) ++end;
      paths.at(shade(first)) += Canvas::box({x(first), y(r)}, {x(end) - x(first), row_height});
    }
    canvas.text({left - 6, y(r) + row_height / 2}, shortened(row.label).first, "end",
                row.bold ? in_bold : "");
    grid += Canvas::line({left, y(r)}, {right, y(r)});
  }
  for (std::size_t shade = 0; shade < shades; ++shade) {
    if (!paths[shade].empty()) canvas.fill(paths[shade], shade_colour(shade));
  }
  for (std::size_t column = 1; cell >= 12 && column < columns; ++column)
    grid += Canvas::line({x(column), top}, {x(column), bottom});
  canvas.stroke(grid, "#ffffff");
  canvas.stroke(Canvas::box({left, top}, {right - left, bottom - top}), "#8894a0");
  for (std::size_t r = 0; r < map.rows.size(); ++r) {
    for (const std::size_t column : map.rows[r].marks) {
      canvas.dot({x(column) + cell / 2, y(r) + row_height / 2}, std::min(4.0, cell / 2 + 1),
                 "#d55e00", "step " + std::to_string(column));
    }
  }

  const double per_step = cell / static_cast<double>(map.steps_per_column);
  const std::size_t steps = columns * map.steps_per_column;
  const double room = 14 + letter * static_cast<double>(std::to_string(steps).size());
  const auto interval = static_cast<std::size_t>(round_interval(std::max(1.0, room / per_step)));
  for (std::size_t step = 0; step < steps; step += interval) {
    const double at = left + per_step * (static_cast<double>(step) + 0.5);
    canvas.stroke(Canvas::line({at, bottom}, {at, bottom + 4}), "#8894a0");
    canvas.text({at, bottom + 14}, std::to_string(step), "middle");
  }
  canvas.text({left - 12, bottom + 14}, "step", "end");
  draw_scale(canvas, {left + 12, bottom + 34});
  return std::move(canvas).finish();
}

std::string error_plot_svg(const std::vector<ErrorPoint>& points) {
  constexpr double left = 64, right = 540, top = 40, bottom = 270, inset = 28, cap = 5;
  double highest = 1e-6;
  for (const ErrorPoint& point : points) highest = std::max(highest, point.error + point.margin);
  const double interval = round_interval(highest / 6);
  const auto lines = static_cast<int>(std::ceil(highest / interval));
  const double spacing =
      (right - left - 2 * inset) / static_cast<double>(std::max<std::size_t>(points.size() - 1, 1));
  const auto x = [&](std::size_t i) { return left + inset + spacing * static_cast<double>(i); };
  const auto y = [&](double error) {
    return bottom - (bottom - top) * std::max(error, 0.0) / (interval * lines);
  };
  const std::string title = "Targets called wrongly, with 95% intervals";
  Canvas canvas({right + 16, bottom + 48}, title);
  canvas.text({left, 16}, title, "start", in_bold);
  for (int line = 0; line <= lines; ++line) {
    const double error = interval * line;
    canvas.stroke(Canvas::line({left, y(error)}, {right, y(error)}),
                  line == 0 ? chart_ink : chart_grid);
    canvas.text({left - 8, y(error)}, significant(error, 3), "end");
  }
  std::string curve, bars;
  const auto labelled = static_cast<std::size_t>(round_interval(std::max(1.0, 30 / spacing)));
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double low = y(points[i].error - points[i].margin);
    const double high = y(points[i].error + points[i].margin);
    if (i > 0)
      curve += Canvas::line({x(i - 1), y(points[i - 1].error)}, {x(i), y(points[i].error)});
    bars += Canvas::line({x(i), low}, {x(i), high});
    for (const double end : {low, high}) bars += Canvas::line({x(i) - cap, end}, {x(i) + cap, end});
    if (i % labelled == 0) canvas.text({x(i), bottom + 14}, std::to_string(i), "middle");
  }
  canvas.stroke(curve, chart_line, 2);
  canvas.stroke(bars, chart_ink);
  for (std::size_t i = 0; i < points.size(); ++i)
    canvas.dot({x(i), y(points[i].error)}, 3.5, chart_line, points[i].label);
  canvas.text({(left + right) / 2, bottom + 34}, "sensors", "middle");
  return std::move(canvas).finish();
}

}  // namespace pbnobs::detail
