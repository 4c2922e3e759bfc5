// What `estimate_probabilities` found.
#include <algorithm>
#include <numeric>

#include <pbnobs/names.hpp>

#include "observer/readings.hpp"
#include "report/drawings/charts.hpp"
#include "report/results/noisy.hpp"
#include "report/words.hpp"

namespace pbnobs {
namespace {

using namespace detail;

class ProbabilityDescription final : public NoisyDescription {
 public:
  ProbabilityDescription(const Network& network, const Readings& readings,
                         const FilterOptions& options, NoisyEstimate estimate,
                         const ReportOptions& report)
      : NoisyDescription(network, options, report, "Estimated states"),
        found_(std::move(estimate)),
        steps_(readings.rows.size() - 1),
        read_(network.node_count()) {
    validate(network.model(), readings);
    for (const NodeId node : readings.sensors) read_.set(index(node));
    if (found_.contradiction) line_ = readings.rows.at(*found_.contradiction).line;
    if (found_.smoothed.rows() <= HeatMap::most_columns) find_overruled(readings);
  }

  [[nodiscard]] std::string headline() const override {
    if (found_.contradiction) {
      return "The readings have probability 0 from step " + std::to_string(*found_.contradiction) +
             (line_ > 0 ? " (line " + std::to_string(line_) + ") on." : " on.");
    }
    if (found_.filtered.rows() == 0) return "No step was estimated.";
    const std::size_t step = found_.filtered.rows() - 1;
    double wrong = 0;
    for (std::size_t node = 0; node < network_.node_count(); ++node)
      wrong += 1 - *std::ranges::max_element(levels(found_.filtered, step, node));
    return "State x(" + std::to_string(step) + "): expect " + decimals(wrong, 3) + " of " +
           counted(network_.node_count(), "node") + " to differ from the likeliest value.";
  }

  [[nodiscard]] std::vector<std::string> notes() const override {
    if (found_.contradiction) {
      return {
          noise_.misreading == 0
              ? "with --noise 0 every reading is taken as true; if some may be wrong, raise it"
          : noise_.misreading == 1
              ? "with --noise 1 every reading is taken as wrong"
              : "switching columns are taken as true, and that row's cannot happen in the model"};
    }
    const auto collapse =
        found_.filter_collapse ? found_.filter_collapse : found_.smoother_collapse;
    if (!collapse) return {};
    return {"the particles have collapsed: at step " + std::to_string(collapse->step) + " the " +
            (found_.filter_collapse ? "" : "smoothed ") + "probabilities rest on about " +
            decimals(collapse->particles, 0) + " of " + std::to_string(found_.particles) +
            ", and may be far off; raise --particles, or take a shorter series"};
  }

  void tell(Page& page) const override {
    page.headline(headline());
    tell_limit(page, found_.limit);
    page.field("Method",
               found_.method == FilterMethod::exact
                   ? "exact"
                   : counted(found_.particles, "particle") + " from seed " + std::to_string(seed_));
    tell_experiment(page);
    if (found_.log_likelihood) page.field("Log likelihood", decimals(*found_.log_likelihood, 6));
    if (found_.filtered.rows() == 0) return;
    const bool smoothed = found_.smoothed.rows() > 0;
    if (!page.is_html())
      return tell_table(page, smoothed ? found_.smoothed : found_.filtered, smoothed);
    if (smoothed) draw(page, found_.smoothed, "Smoothed: given all rows", overruled_);
    draw(page, found_.filtered, "Filtered: given the rows so far", {});
    std::string key = "The nodes in bold are read.";
    if (!overruled_.empty()) key += " A dot marks a reading that was probably wrong.";
    if (const std::size_t each = steps_per_column(found_.filtered); each > 1)
      key += " Each column is the mean of " + std::to_string(each) + " steps.";
    if (const auto all = lines(); all.size() > most_lines(page))
      key += " The first " + std::to_string(most_lines(page)) + " of " +
             std::to_string(all.size()) + " lines are drawn.";
    page.sentence(key);
  }

  void write_json(ResultWriter& json) const override {
    json["status"].value(found_.contradiction    ? "contradiction"
                         : !found_.limit.empty() ? "limit"
                                                 : "estimated");
    json["steps"].value(steps_);
    if (!found_.limit.empty()) json["limit"].value(found_.limit);
    if (found_.contradiction) {
      json["step"].value(found_.contradiction);
      json["line"].value(line_);
    }
    write_experiment(json);
    json["method"].value(name_of(found_.method));
    if (found_.method == FilterMethod::particles) {
      json["particles"].value(found_.particles);
      json["seed"].value(seed_);
    }
    json["collapsed"].value(found_.filter_collapse || found_.smoother_collapse);
    json["log_likelihood"].value(found_.log_likelihood);
    write_table(json["filtered"], found_.filtered);
    write_table(json["smoothed"], found_.smoothed);
  }

 private:
  /// A line of a table or a map. A Boolean node has one, for its level 1.
  struct Line {
    std::size_t node;
    Level level;
  };
  /// The smoother finds another level likelier than the one that this node read at this step.
  struct Overruled {
    std::size_t step, node;
    Level reading;
  };

  static std::span<const double> levels(const ProbabilityTable& table, std::size_t step,
                                        std::size_t node) {
    return std::span(table.values)
        .subspan(step * table.first.back() + table.first.at(node),
                 table.first.at(node + 1) - table.first[node]);
  }

  void find_overruled(const Readings& readings) {
    for (std::size_t step = 0; step < found_.smoothed.rows(); ++step) {
      for (std::size_t c = 0; c < readings.sensors.size(); ++c) {
        const auto reading = sensor_level(readings.rows.at(step), c);
        if (reading && found_.smoothed.at(step, readings.sensors[c], *reading) < 0.5)
          overruled_.push_back({step, index(readings.sensors[c]), *reading});
      }
    }
  }

  [[nodiscard]] std::vector<Line> lines() const {
    std::vector<Line> all;
    for (std::size_t node = 0; node < network_.node_count(); ++node) {
      const Level top = network_.model().top(node);
      for (Level level = top == 1 ? 1 : 0; level <= top; ++level) all.push_back({node, level});
    }
    return all;
  }
  [[nodiscard]] std::string label(Line line) const {
    return network_.node_names()[line.node] +
           (network_.model().top(line.node) == 1 ? "" : '=' + std::to_string(line.level));
  }

  static std::size_t most_lines(const Page& page) { return page.is_whole() ? 500 : 64; }
  static std::size_t steps_per_column(const ProbabilityTable& table) {
    return (table.rows() - 1) / HeatMap::most_columns + 1;
  }

  /// The last steps, as many as fit a terminal.
  void tell_table(Page& page, const ProbabilityTable& table, bool smoothed) const {
    constexpr std::size_t most_steps = 12;
    const std::size_t first = table.rows() - std::min(table.rows(), most_steps);
    page.sentence(std::string("The probability of ") +
                  (network_.has_levels() ? "1 or of the level" : "1") +
                  (smoothed ? ", given all rows" : ", given the rows so far") +
                  (first > 0 ? " (--json and --report have every step):" : ":"));
    Table shown{.titles = {"step"}, .left_column = 0};
    for (std::size_t step = first; step < table.rows(); ++step)
      shown.titles.push_back(std::to_string(step));
    for (const Line line : lines()) {
      Table::Row& row = shown.rows.emplace_back(1, label(line));
      for (std::size_t step = first; step < table.rows(); ++step)
        row.push_back(decimals(levels(table, step, line.node)[line.level], 2));
    }
    page.table(shown);
  }

  void draw(Page& page, const ProbabilityTable& table, std::string title,
            std::span<const Overruled> marks) const {
    HeatMap map{std::move(title), steps_per_column(table)};
    std::vector<Line> drawn = lines();
    drawn.resize(std::min(drawn.size(), most_lines(page)));
    for (const Line line : drawn) {
      HeatMap::Row& row = map.rows.emplace_back(HeatMap::Row{label(line), read_[line.node]});
      for (std::size_t first = 0; first < table.rows(); first += map.steps_per_column) {
        const std::size_t end = std::min(table.rows(), first + map.steps_per_column);
        double sum = 0;
        for (std::size_t step = first; step < end; ++step)
          sum += levels(table, step, line.node)[line.level];
        row.values.push_back(sum / static_cast<double>(end - first));
      }
      for (const auto& [step, node, reading] : marks) {
        if (node == line.node && (reading == line.level || network_.model().top(node) == 1))
          row.marks.push_back(step);
      }
    }
    page.picture(heat_map_svg(map));
  }

  void tell_more(Page& page) const override {
    page.field("Steps", "0 to " + std::to_string(steps_));
    page.field("Nodes that are read", listed(network_, read_));
  }

  void write_table(ResultWriter& json, const ProbabilityTable& table) const {
    std::vector<std::size_t> steps(table.rows());
    std::iota(steps.begin(), steps.end(), 0);
    json.list(steps, [&](std::size_t step) {
      json.object([&] {
        for (std::size_t node = 0; node < network_.node_count(); ++node) {
          const auto own = levels(table, step, node);
          json[network_.node_names()[node]];
          own.size() == 2 ? json.value(own[1]) : json.list(own, [&](double p) { json.value(p); });
        }
      });
    });
  }

  NoisyEstimate found_;
  std::size_t steps_, line_ = 0;
  NodeSet read_;
  std::vector<Overruled> overruled_;
};

}  // namespace

Report describe(const Network& network, const Readings& readings, const FilterOptions& options,
                NoisyEstimate estimate, const ReportOptions& report) {
  return Report(std::make_shared<ProbabilityDescription>(network, readings, options,
                                                         std::move(estimate), report));
}

}  // namespace pbnobs
