// What `minimum_sensors` found.
#include <algorithm>
#include <map>

#include <pbnobs/drawing.hpp>
#include <pbnobs/names.hpp>

#include "model/levels.hpp"
#include "report/results/panel.hpp"
#include "report/results/parts.hpp"
#include "report/results/sheet.hpp"
#include "report/words.hpp"
#include "support/sets.hpp"

namespace pbnobs {
namespace {

using namespace detail;

class SolutionDescription final : public Description {
 public:
  SolutionDescription(const Network& network, SolveOptions options, Solution solution,
                      const ReportOptions& report)
      : Description(network),
        options_(std::move(options)),
        solution_(std::move(solution)),
        report_(report),
        panel_(network, options_.question, sets_.empty() ? nullptr : sets_.data(), report) {
    options_.forbidden = sized(options_.forbidden, network.model(), "the set of forbidden nodes");
    solution_.horizons.resize(sets_.size());
    solution_.horizon_bounds.resize(sets_.size());
  }

  [[nodiscard]] std::string headline() const override {
    const Costs& costs = options_.costs;
    const std::string question = in_words(network_, options_.question);
    const std::string size = " (" + size_of(network_) + ")";
    const std::string bound =
        "; the minimum is at least " + costs.format(solution_.lower_bound) + '.';
    if (infeasible()) return "No allowed set gives " + question + size + '.';
    if (sets_.empty())
      return "No allowed set is proved to give " + question + " yet" + size + bound;
    const std::string price = costs.units.empty() ? counted(sets_[0].count(), "sensor")
                                                  : "cost " + costs.format(solution_.cost);
    return solution_.cost == solution_.lower_bound
               ? "Minimum for " + question + ": " + price + size + ", proved optimal."
               : "Best so far for " + question + ": " + price + size + bound;
  }

  void tell(Page& page) const override {
    page.headline(headline());
    tell_limit(page, solution_.limit);
    if (infeasible()) {
      tell_obstacle(page);
    } else {
      tell_sets(page);
      const bool all_forced = !options_.quick || solution_.complete;
      page.sentence((all_forced ? "Forced (in every sufficient set): "
                                : "Known to be forced (in every sufficient set): ") +
                    forced_in_words());
      if (report_.why) tell_reasons(page);
      tell_hints(page);
      tell_assumption(page, network_, options_.question);
    }
    panel_.tell(page);
    if (report_.stats) page.table(stats_table(solution_.stats));
  }

  void write_json(ResultWriter& json) const override {
    write_claims(json, network_, options_.costs, solution_);
    json["engine"].value(name_of(solution_.engine));
    if (infeasible())
      write_witness(json, network_, options_.question, solution_.obstructions.at(0), nullptr);
    if (const FixedLevels constants = constant_sensors(); !constants.empty())
      json["constant_sensors"].values(constants);
    if (!solution_.limit.empty()) json["limit"].value(solution_.limit);
    if (!solution_.limit.empty() || options_.quick)
      json["horizon_bounds"].value(solution_.horizon_bounds);
    panel_.write_json(json);
    if (report_.stats) write_stats(json, solution_.stats);
  }

  bool write(std::ostream& out, Report::Form form) const override {
    using enum Report::Form;
    if (form == dot) write_dot(out, network_, options_, solution_);
    if (form == evidence) write_evidence(out, network_, options_, solution_);
    if (form == stats) text_page(out)->table(stats_table(solution_.stats));
    if (form == page) write_page(out);
    return form == page || form == dot || form == evidence || form == stats;
  }

 private:
  /// More names than this are not printed twice, and more sets are summed up.
  static constexpr std::size_t a_few = 8;

  [[nodiscard]] bool infeasible() const { return solution_.status == Status::infeasible; }

  void tell_obstacle(Page& page) const {
    const Witness& witness = solution_.obstructions.at(0);
    tell_witness(page, network_, options_.question, witness, nullptr);
    std::vector<NodeId> forbidden = witness.nodes;
    const NodeSet barred = options_.forbidden - phenotypes(network_);
    std::erase_if(forbidden, [&](NodeId node) { return !barred[index(node)]; });
    // Without spare sensors, it goes without saying that all of them are forbidden.
    if (options_.question.spare > 0 && !forbidden.empty())
      page.sentence("No sensor is allowed on " + listed(network_, forbidden) + '.');
  }

  void write_page(std::ostream& out) const {
    Sheet sheet(out, network_, options_.question, report_);
    WebPage& page = sheet.page();
    page.headline(headline());
    tell_limit(page, solution_.limit);
    if (infeasible()) {
      page.section("Why no panel will do");
      tell_obstacle(page);
    } else if (!sets_.empty()) {
      sheet.tell_panel(
          sets_[0], [&](NodeId node) { return remark_on(node); }, options_.costs);
      if (sets_.size() > 1)
        page.sentence(
            "A swap holds for one sensor at a time, and the new panel must be read in its own "
            "way.");
      tell_hints(page);
      sheet.tell_table(sets_[0]);
      page.section("Alternatives");
      tell_sets(page, sets_.size() > 1);
    }
    if (!infeasible() && solution_.forced.any()) {
      page.section("Why the forced sensors are needed");
      tell_reasons(page);
    }
    sheet.finish(options_.forbidden, sketch_of(network_, options_, solution_));
  }

  /// What the listed sets say of one sensor of the first.
  [[nodiscard]] std::string remark_on(NodeId node) const {
    if (index(node) < solution_.forced.size() && solution_.forced[index(node)])
      return "forced: every sufficient panel has it";
    NodeSet stand_ins(network_.node_count());
    bool in_all = true;
    for (const NodeSet& set : sets_) {
      if (set[index(node)]) continue;
      in_all = false;
      if ((sets_[0] - set).count() == 1 && (set - sets_[0]).count() == 1)
        stand_ins |= set - sets_[0];
    }
    if (stand_ins.any())
      return (stand_ins.count() > 1 ? "may be swapped for one of " : "may be swapped for ") +
             listed(network_, stand_ins);
    if (!in_all) return "another optimal panel does without it";
    return solution_.complete ? "every optimal panel has it" : "";
  }

  void tell_sets(Page& page, bool with_list = true) const {
    if (sets_.size() > a_few || (sets_.size() > 1 && shared_by(sets_).count() > a_few)) {
      const auto [least, most] = std::ranges::minmax(solution_.horizons);
      std::string horizons;
      if (least && most > 0U) {
        horizons = ", with horizon " + std::to_string(*least) +
                   (most == least ? "" : " to " + std::to_string(most.value_or(0))) + ',';
      }
      page.sentence("Each of " + counted(sets_.size(), "set") + horizons + " takes");
      tell_choices(page, network_, sets_);
    } else if (!sets_.empty() && with_list) {
      list_sets(page);
    }
    if (solution_.complete) {
      page.sentence("There is no other optimal set.");
    } else if (solution_.status == Status::optimal) {
      page.sentence(options_.all ? "There are more optimal sets: raise --max-sets to list them."
                                 : "There may be other optimal sets: --all lists them.");
    }
  }

  void list_sets(Page& page) const {
    Table table{{"sensors", "horizon"}};
    const bool timeless = takes_one_reading(options_.question);
    for (std::size_t i = 0; i < sets_.size(); ++i) {
      const std::string names = listed(network_, sets_[i]);
      const auto horizon = horizon_in_words(solution_.horizons[i], solution_.horizon_bounds[i]);
      if (page.is_html()) {
        table.rows.push_back({names, horizon.substr(horizon.find(' ') + 1)});
      } else {
        page.sentence("  {" + (sets_[i].none() ? "" : names) + '}' +
                      (horizon.empty() ? "" : "  " + horizon));
      }
    }
    if (timeless) {
      table.titles.pop_back();
      for (Table::Row& row : table.rows) row.pop_back();
    }
    if (page.is_html()) page.table(table);
  }

  [[nodiscard]] std::string forced_in_words() const {
    const NodeSet& forced = solution_.forced;
    if (forced.count() <= a_few || sets_.empty()) return listed(network_, forced);
    const NodeSet rest = shared_by(sets_) - forced;
    if (rest.count() >= forced.count()) return listed(network_, forced);
    return (sets_.size() == 1 ? "all of these" : "all that the sets share") +
           (rest.none() ? "" : " but " + listed(network_, rest));
  }

  void tell_reasons(Page& page) const {
    std::map<NodeId, const Witness*> reasons;
    const NodeSet barred = options_.forbidden | phenotypes(network_);
    for (const Witness& witness : solution_.obstructions) {
      std::vector<NodeId> allowed = witness.nodes;
      std::erase_if(allowed, [&](NodeId node) { return barred[index(node)]; });
      if (allowed.size() != options_.question.spare + 1) continue;
      for (const NodeId node : allowed) reasons.emplace(node, &witness);
    }
    for (const auto& [node, witness] : reasons)
      page.field("  " + network_.node_names()[index(node)],
                 summary(network_, options_.question, *witness));
  }

  /// The sensors on nodes whose rule is a constant, with that value.
  [[nodiscard]] FixedLevels constant_sensors() const {
    NodeSet sensors(network_.node_count());
    for (const NodeSet& set : sets_) sensors |= sized(set, network_.model(), "a sensor set");
    FixedLevels constants;
    for (const auto node : members(sensors)) {
      if (const auto level = constant_level(network_.model(), node))
        constants.emplace_hint(constants.end(), node_id(node), *level);
    }
    // Where a variant gives the node another rule or value, the sensor has work to do.
    for (const Variant& variant : options_.question.variants) {
      for (const auto& [node, level] : condition_of(variant)) {
        if (constants.contains(node) && constants.at(node) != level) constants.erase(node);
      }
    }
    if (constants.empty()) return constants;
    for (const NamedNetwork& each : models_of(network_, options_.question)) {
      std::erase_if(constants, [&](const auto& entry) {
        return constant_level(each.network.model(), index(entry.first)) != entry.second;
      });
    }
    return constants;
  }

  void tell_hints(Page& page) const {
    if (const FixedLevels constants = constant_sensors(); !constants.empty()) {
      page.sentence(counted(constants.size(), "sensor") +
                    (constants.size() == 1 ? " is on a node" : " are on nodes") +
                    " with a constant rule. If that value holds from the start, add --fix " +
                    listed(network_, constants));
    }
    const Question& question = options_.question;
    if (solution_.status == Status::optimal && question.goal == Goal::observability &&
        question.targets.none() && question.guarantee == Guarantee::finite_time &&
        question.switching == SwitchingView::known &&
        2 * sets_.at(0).count() > network_.node_count()) {
      page.sentence(
          "If the current state is enough, --goal reconstructibility often needs far fewer "
          "sensors.");
    }
  }

  SolveOptions options_;
  Solution solution_;
  const std::vector<NodeSet>& sets_ = solution_.sensor_sets;
  ReportOptions report_;
  Panel panel_;
};

}  // namespace

void detail::write_claims(ResultWriter& json, const Network& network, const Costs& costs,
                          const Solution& solution) {
  const bool infeasible = solution.status == Status::infeasible;
  json["status"].value(name_of(solution.status));
  json["nodes"].value(network.node_count());
  json["cost"].verbatim(solution.sensor_sets.empty() ? "null" : costs.format(solution.cost));
  json["lower_bound"].verbatim(infeasible ? "null" : costs.format(solution.lower_bound));
  json["sensor_sets"].list(solution.sensor_sets, [&](const NodeSet& set) { json.names(set); });
  json["horizons"].value(solution.horizons);
  json["complete"].value(solution.complete);
  json["forced"].names(solution.forced);
}

Report describe(const Network& network, SolveOptions options, Solution solution,
                const ReportOptions& report) {
  return Report(std::make_shared<SolutionDescription>(network, std::move(options),
                                                      std::move(solution), report));
}

}  // namespace pbnobs
