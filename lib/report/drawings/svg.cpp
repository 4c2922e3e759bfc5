// A drawing for where Graphviz is missing, after Sugiyama's method. Edges that close a cycle are
// turned round, and each vertex goes in a layer below its regulators. A long edge gets a bend in
// each layer that it crosses, and everything then moves towards its neighbours.
#include <algorithm>
#include <cmath>
#include <locale>
#include <numeric>
#include <sstream>
#include <utility>

#include "report/drawings/sketch.hpp"
#include "report/pages/page.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

constexpr double layer_height = 72, box_gap = 26, bend_gap = 7, svg_margin = 28;

/// A vertex, or a bend of an edge.
struct Spot {
  std::size_t layer = 0;
  double width = 0, height = 0, x = 0;
  std::vector<std::size_t> above{}, below{};

  [[nodiscard]] double y() const { return svg_margin + layer_height * static_cast<double>(layer); }
};

struct Route {
  /// From the top down.
  std::vector<std::size_t> spots;
  Sketch::Arrow arrow;
  bool upwards = false;
};

/// The viewer has the font, so this is a generous guess.
double text_width(std::string_view text, double size) {
  double width = 0;
  for (const char c : text) {
    const bool wide = static_cast<unsigned char>(c) >= 0xe0 || c == 'M' || c == 'W' || c == 'm';
    if (!continues(c)) width += wide ? 1 : c >= 'A' && c <= 'Z' ? 0.74 : 0.6;
  }
  return width * size;
}

class Layers {
 public:
  explicit Layers(const Sketch& sketch) : spots(sketch.vertices.size()), sketch_(sketch) {
    for (std::size_t v = 0; v < spots.size(); ++v) {
      const Sketch::Vertex& vertex = sketch.vertices[v];
      spots[v].width = (vertex.target ? 36 : 22) +
                       std::max(text_width(vertex.text, 14), text_width(vertex.note, 11));
      spots[v].height = vertex.note.empty() ? 28 : 40;
    }
    assign_layers();
    route_edges();
    constexpr int sweeps = 12;
    for (auto& row : rows_) place(row, [](std::size_t) { return 0.0; });
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      for (std::size_t r = 0; r < rows_.size(); ++r)
        pull(rows_[sweep % 2 == 0 ? r : rows_.size() - 1 - r], sweep % 2 == 0, sweep >= sweeps - 4);
    }
    double left = 0;
    for (const Spot& spot : spots) left = std::min(left, spot.x - spot.width / 2);
    for (Spot& spot : spots) {
      spot.x += svg_margin - left;
      width = std::max(width, spot.x + spot.width / 2 + svg_margin);
      height = std::max(height, spot.y() + svg_margin);
    }
  }

  /// The vertices come first, in their order.
  std::vector<Spot> spots;
  std::vector<Route> routes;
  double width = 0, height = 0;

 private:
  /// Takes next the vertex with the fewest regulators left, so that few edges have to run upwards.
  void assign_layers() {
    const auto& vertices = sketch_.vertices;
    std::vector<bool> done(vertices.size());
    std::vector<std::size_t> left(vertices.size());
    std::iota(left.begin(), left.end(), 0U);
    const auto urgency = [&](std::size_t v) {
      std::size_t waiting = 0, acts_on = 0;
      for (const std::size_t other : left) {
        if (other == v) continue;
        waiting += vertices[v].regulators.count(other);
        acts_on += vertices[other].regulators.count(v);
      }
      return waiting == 0   ? -HUGE_VAL
             : acts_on == 0 ? HUGE_VAL
                            : static_cast<double>(waiting) - static_cast<double>(acts_on);
    };
    while (!left.empty()) {
      const std::size_t v = *std::ranges::min_element(left, {}, urgency);
      for (std::size_t other = 0; other < vertices.size(); ++other) {
        if (done[other] &&
            (vertices[v].regulators.contains(other) || vertices[other].regulators.contains(v)))
          spots[v].layer = std::max(spots[v].layer, spots[other].layer + 1);
      }
      done[v] = true;
      std::erase(left, v);
    }
  }

  void route_edges() {
    for (std::size_t to = 0; to < sketch_.vertices.size(); ++to) {
      for (const auto& [from, arrow] : sketch_.vertices[to].regulators) {
        const bool upwards = spots[from].layer > spots[to].layer;
        Route& route = routes.emplace_back(Route{{upwards ? to : from}, arrow, upwards});
        const std::size_t bottom = upwards ? from : to;
        while (route.spots.back() != bottom) {
          const std::size_t last = route.spots.back();
          const std::size_t layer = spots[last].layer + 1;
          const std::size_t next = layer == spots[bottom].layer ? bottom : spots.size();
          if (next != bottom) spots.push_back({layer});
          spots[last].below.push_back(next);
          spots[next].above.push_back(last);
          route.spots.push_back(next);
        }
      }
    }
    for (std::size_t s = 0; s < spots.size(); ++s) {
      rows_.resize(std::max(rows_.size(), spots[s].layer + 1));
      rows_[spots[s].layer].push_back(s);
    }
  }

  /// Sorts a row by the mean place of each spot's neighbours, on one side or on `both`.
  void pull(std::vector<std::size_t>& row, bool from_above, bool both) {
    std::map<std::size_t, double> wishes;
    for (const std::size_t s : row) {
      std::vector<std::size_t> others = from_above ? spots[s].above : spots[s].below;
      const auto& rest = from_above ? spots[s].below : spots[s].above;
      if (both || others.empty()) others.insert(others.end(), rest.begin(), rest.end());
      double sum = 0;
      for (const std::size_t other : others) sum += spots[other].x;
      wishes[s] = others.empty() ? spots[s].x : sum / static_cast<double>(others.size());
    }
    const auto wish = [&](std::size_t s) { return wishes.at(s); };
    std::ranges::stable_sort(row, {}, wish);
    place(row, wish);
  }

  /// Packs the row from the left and from the right, and takes the mean, which has no overlap
  /// either.
  template <class Wish>
  void place(const std::vector<std::size_t>& row, const Wish& wish) {
    const auto apart = [&](std::size_t i) {
      const double widths = spots[row[i]].width + spots[row[i + 1]].width;
      return widths / 2 + (widths > 0 ? box_gap : bend_gap);
    };
    std::vector<double> low(row.size());
    std::ranges::transform(row, low.begin(), wish);
    std::vector<double> high = low;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t j = row.size() - 1 - i;
      high[i] = std::max(high[i], high[i - 1] + apart(i - 1));
      low[j] = std::min(low[j], low[j + 1] - apart(j));
    }
    for (std::size_t i = 0; i < row.size(); ++i) spots[row[i]].x = (low[i] + high[i]) / 2;
  }

  const Sketch& sketch_;
  std::vector<std::vector<std::size_t>> rows_;
};

/// Spreads the ends of the routes along the top or the bottom of each box, in the order in which
/// they arrive, so that no arrowhead hides another.
std::vector<double> route_ends(const Layers& layers, bool upper_end) {
  std::map<std::size_t, std::vector<std::pair<double, std::size_t>>> meeting;
  for (std::size_t r = 0; r < layers.routes.size(); ++r) {
    const auto& spots = layers.routes[r].spots;
    if (spots.size() < 2) continue;
    const std::size_t next = upper_end ? spots[1] : spots[spots.size() - 2];
    meeting[upper_end ? spots.front() : spots.back()].emplace_back(layers.spots[next].x, r);
  }
  std::vector<double> ends(layers.routes.size());
  for (auto& [s, routes] : meeting) {
    std::ranges::sort(routes);
    const auto count = static_cast<double>(routes.size());
    const double step = std::min(16.0, (layers.spots[s].width - 16) / count);
    double x = layers.spots[s].x - step * (count - 1) / 2;
    for (const auto& route : routes) ends[route.second] = std::exchange(x, x + step);
  }
  return ends;
}

void write_routes(std::ostream& out, const Layers& layers) {
  const auto tops = route_ends(layers, true);
  const auto bottoms = route_ends(layers, false);
  for (std::size_t r = 0; r < layers.routes.size(); ++r) {
    const auto& [spots, arrow, upwards] = layers.routes[r];
    const Spot& top = layers.spots[spots.front()];
    const Spot& bottom = layers.spots[spots.back()];
    out << "<path fill=\"none\" stroke-width=\"1.3\" d=\"M";
    if (spots.size() == 1) {
      out << top.x + top.width / 2 << ' ' << top.y() - 7 << "c20 -8 20 18 2 14";
    } else {
      std::vector<std::pair<double, double>> points;
      points.reserve(spots.size());
      for (const std::size_t s : spots) points.emplace_back(layers.spots[s].x, layers.spots[s].y());
      points.front() = {tops[r], top.y() + top.height / 2 + (upwards ? 3 : 0)};
      points.back() = {bottoms[r], bottom.y() - bottom.height / 2 - (upwards ? 0 : 3)};
      if (upwards) std::ranges::reverse(points);
      out << points[0].first << ' ' << points[0].second;
      for (std::size_t i = 1; i < points.size(); ++i) {
        const auto [x, y] = points[i];
        const double middle = (points[i - 1].second + y) / 2;
        out << 'C' << points[i - 1].first << ' ' << middle << ' ' << x << ' ' << middle << ' ' << x
            << ' ' << y;
      }
    }
    const auto [activates, inhibits] = arrow.sign;
    out << "\" stroke=\"" << (inhibits && !activates ? "#d55e00" : "#595959")
        << "\" marker-end=\"url(#"
        << (!inhibits   ? "arrow"
            : activates ? "diamond"
                        : "bar")
        << ")\""
        << (!activates && !inhibits ? " stroke-dasharray=\"1 4\""
            : arrow.partial         ? " stroke-dasharray=\"6 4\""
                                    : "")
        << "/>\n";
  }
}

void write_box(std::ostream& out, const Sketch::Vertex& vertex, const Spot& spot) {
  const double left = spot.x - spot.width / 2;
  out << "<g class=\"node " << vertex.role->name << (vertex.target ? " target" : "") << "\">";
  if (vertex.target) {
    const double half = spot.height / 2;
    out << "<path d=\"M" << left << ' ' << spot.y() << "l10 " << -half << 'h' << spot.width - 20
        << "l10 " << half << "l-10 " << half << 'h' << 20 - spot.width << "z\"";
  } else {
    out << "<rect rx=\"9\" x=\"" << left << "\" y=\"" << spot.y() - spot.height / 2 << "\" width=\""
        << spot.width << "\" height=\"" << spot.height << '"';
  }
  const bool sensor = vertex.in_panel || vertex.role->rank == 1;
  out << " fill=\"" << vertex.role->fill << "\" stroke=\"#222\" stroke-width=\""
      << (sensor ? 2.5 : 1) << "\"/><text x=\"" << spot.x << "\" y=\""
      << spot.y() + (vertex.note.empty() ? 5 : -2)
      << (vertex.target ? "\" font-weight=\"bold\">" : "\">") << html_text(vertex.text)
      << "</text>";
  if (!vertex.note.empty()) {
    out << "<text font-size=\"11\" x=\"" << spot.x << "\" y=\"" << spot.y() + 13 << "\">"
        << html_text(vertex.note) << "</text>";
  }
  out << "</g>\n";
}

}  // namespace

std::string svg_of(const Sketch& sketch) {
  const Layers layers(sketch);
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out.setf(std::ios::fixed);
  out.precision(1);
  out << "<svg width=\"" << layers.width << "\" height=\"" << layers.height << "\" viewBox=\"0 0 "
      << layers.width << ' ' << layers.height
      << R"(" font-family="Helvetica, Arial, sans-serif" font-size="14" text-anchor="middle"><defs>)";
  const auto marker = [&](const char* id, const char* shape) {
    out << "<marker id=\"" << id
        << R"(" viewBox="0 0 10 12" refX="9" refY="6" markerWidth="10" markerHeight="12" )"
        << R"(markerUnits="userSpaceOnUse" orient="auto"><path )" << shape << "/></marker>";
  };
  marker("arrow", R"(d="M1 2L10 6L1 10z" fill="#595959")");
  marker("bar", R"(d="M7 0H10V12H7z" fill="#d55e00")");
  marker("diamond", R"(d="M1 6L5 2L9 6L5 10z" fill="#fff" stroke="#595959")");
  out << "</defs>\n";
  write_routes(out, layers);
  for (std::size_t v = 0; v < sketch.vertices.size(); ++v)
    write_box(out, sketch.vertices[v], layers.spots[v]);
  return out.str() + "</svg>";
}

}  // namespace pbnobs::detail
