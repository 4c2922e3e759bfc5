// What `choose` found.
#include <algorithm>
#include <cmath>

#include <pbnobs/names.hpp>

#include "report/drawings/charts.hpp"
#include "report/results/noisy.hpp"
#include "report/words.hpp"

namespace pbnobs {
namespace {

using namespace detail;

class RatedPanelsDescription final : public NoisyDescription {
 public:
  RatedPanelsDescription(const Network& network, const ChooseOptions& options, PanelChoice choice,
                         const ReportOptions& report)
      : NoisyDescription(network, options.filter, report, "Sensor panels under noise"),
        found_(std::move(choice)),
        steps_(options.steps),
        targets_(sized(options.targets, network.model(), "the set of targets")),
        forbidden_(sized(options.forbidden, network.model(), "the set of forbidden nodes")),
        measured_(sized(options.measured, network.model(), "the set of measured nodes")) {
    if (targets_.none()) targets_.flip();
  }

  [[nodiscard]] std::string headline() const override {
    if (found_.panels.empty()) return "No panel was found before the limit.";
    const RatedPanel& last = found_.panels.back();
    return "With " + counted(last.sensors.count(), "sensor") + ", expect " + figure(last.error) +
           " of " + counted(targets_.count(), "target") + " to be called wrongly at step " +
           std::to_string(steps_) + '.';
  }

  [[nodiscard]] std::vector<std::string> notes() const override {
    // A few collapses in thousands of runs do not move the error.
    constexpr double telling_share = 0.05;
    if (found_.collapsed < telling_share) return {};
    return {"the particles collapsed in " + decimals(100 * found_.collapsed, 0) +
            "% of the runs; with more --particles the errors may be lower"};
  }

  void tell(Page& page) const override {
    page.headline(headline());
    tell_limit(page, found_.limit);
    if (!found_.baseline) return;
    Table table{.titles = {"sensors", "error", "margin", "best panel found"}, .left_column = 3};
    std::vector<ErrorPoint> points;
    const auto add = [&](const RatedPanel& panel) {
      table.rows.push_back({std::to_string(panel.sensors.count()), figure(panel.error),
                            figure(panel.margin), listed(network_, panel.sensors)});
      points.push_back({panel.error, panel.margin, table.rows.back().back()});
    };
    add(*found_.baseline);
    std::ranges::for_each(found_.panels, add);
    page.table(table);
    if (page.is_html()) page.picture(error_plot_svg(points));
    page.field("Method",
               (found_.method == FilterMethod::exact ? "the exact filter"
                                                     : counted(found_.particles, "particle")) +
                   " on " + counted(found_.runs, "fresh run") + " from seed " +
                   std::to_string(seed_) + "; a margin is half of a 95% interval");
    tell_search(page);
    tell_experiment(page);
  }

  void write_json(ResultWriter& json) const override {
    const auto write_error = [&](const RatedPanel& panel) {
      json["error"].value(panel.error);
      json["margin"].value(panel.margin);
    };
    json["status"].value(found_.limit.empty() ? "estimated" : "limit");
    json["steps"].value(steps_);
    if (!found_.limit.empty()) json["limit"].value(found_.limit);
    write_experiment(json);
    json["method"].value(name_of(found_.method));
    if (found_.method == FilterMethod::particles) json["particles"].value(found_.particles);
    json["collapsed"].value(!notes().empty());
    json["runs"].value(found_.runs);
    json["seed"].value(seed_);
    json["baseline"];
    found_.baseline ? json.object([&] { write_error(*found_.baseline); }) : json.null();
    json["panels"].list(found_.panels, [&](const RatedPanel& panel) {
      json.object([&] {
        json["sensors"].names(panel.sensors);
        write_error(panel);
        json["exhaustive"].value(panel.exhaustive);
      });
    });
  }

 private:
  /// With the decimals that the least margin calls for.
  [[nodiscard]] std::string figure(double value) const {
    double least = 0.1;
    for (const RatedPanel& panel : found_.panels) least = std::min(least, panel.margin);
    const double needed = std::ceil(-std::log10(std::max(least, 1e-6)));
    return decimals(value, std::max(static_cast<int>(needed), 3));
  }

  void tell_search(Page& page) const {
    if (found_.panels.empty()) return;
    std::string by_swaps;
    for (const RatedPanel& panel : found_.panels) {
      if (!panel.exhaustive)
        by_swaps += (by_swaps.empty() ? "" : ", ") + std::to_string(panel.sensors.count());
    }
    page.field("Search", by_swaps.empty() ? "every panel was tried"
                                          : "by swaps for the sizes " + by_swaps +
                                                "; every panel of the others was tried");
  }

  void tell_more(Page& page) const override {
    page.field("Targets", targets_.all() ? "every node" : listed(network_, targets_));
    page.field("Readings", "at the steps 0 to " + std::to_string(steps_) +
                               ", from a random state, with the switching hidden");
    if (measured_.any()) page.field("Read already", listed(network_, measured_));
    if (forbidden_.any()) page.field("No sensor on", listed(network_, forbidden_));
  }

  PanelChoice found_;
  std::size_t steps_;
  NodeSet targets_, forbidden_, measured_;
};

}  // namespace

Report describe(const Network& network, const ChooseOptions& options, PanelChoice choice,
                const ReportOptions& report) {
  return Report(
      std::make_shared<RatedPanelsDescription>(network, options, std::move(choice), report));
}

}  // namespace pbnobs
