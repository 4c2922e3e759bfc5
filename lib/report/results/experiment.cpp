// What `simulate` and `estimate` found.
#include <algorithm>

#include "observer/readings.hpp"
#include "report/words.hpp"
#include "support/sets.hpp"

namespace pbnobs {
namespace {

using namespace detail;

class RunDescription final : public Description {
 public:
  RunDescription(const Network& network, const SimulateOptions& options, const Run& run)
      : Description(network),
        steps_(options.steps),
        seed_(options.seed),
        initial_(run.states.at(0)),
        current_(run.states.back()) {
    const std::size_t rows = run.readings.rows.size();
    first_rows_.titles = column_titles(network.model(), run.readings);
    for (std::size_t t = 0; t < std::min(rows, Page::rows_in_notebook); ++t)
      first_rows_.rows.push_back(row_cells(run.readings, t));
    first_rows_.more = rows - first_rows_.rows.size();
  }

  [[nodiscard]] std::string headline() const override {
    return "A run of " + counted(steps_, "step") + " from seed " + std::to_string(seed_) + '.';
  }

  void tell(Page& page) const override {
    page.headline(headline());
    page.table(first_rows_);
  }

  void write_json(ResultWriter& json) const override {
    json["steps"].value(steps_);
    json["seed"].value(seed_);
    json["initial"].state(initial_);
    json["current"].state(current_);
  }

 private:
  std::size_t steps_;
  std::uint64_t seed_;
  State initial_, current_;
  Table first_rows_;
};

class EstimateDescription final : public Description {
 public:
  EstimateDescription(const Network& network, const Readings& readings,
                      const EstimateOptions& options, Estimate estimate)
      : Description(network), found_(std::move(estimate)), steps_(readings.rows.size() - 1) {
    if (!found_.contradiction) return;
    line_ = readings.rows.at(*found_.contradiction).line;
    if (options.inputs == Inputs::held)
      hint_at_inputs(readings, all_fixed(options.fixed, options.fixed_levels));
    notes_.emplace_back("every reading was taken as true; if some may be wrong, use --noise");
  }

  [[nodiscard]] std::string headline() const override {
    if (!found_.contradiction)
      return count("Current state x(" + std::to_string(steps_) + ")", found_.current);
    return "The readings contradict the model at " +
           std::string(found_.limit.empty() ? "" : "or before ") + "step " +
           std::to_string(*found_.contradiction) +
           (line_ > 0 ? " (line " + std::to_string(line_) + ")." : ".");
  }

  [[nodiscard]] std::vector<std::string> notes() const override { return notes_; }

  void tell(Page& page) const override {
    if (!found_.contradiction) {
      page.headline(count("Initial state x(0)", found_.initial));
      tell_state(page, found_.initial);
    }
    page.headline(headline());
    if (!found_.contradiction) tell_state(page, found_.current);
    if (!found_.limit.empty()) page.sentence("Stopped: " + found_.limit + '.');
  }

  void write_json(ResultWriter& json) const override {
    const auto& [initial, current, contradiction, limit] = found_;
    const bool whole = initial.determined.all() && current.determined.all();
    json["status"].value(contradiction    ? "contradiction"
                         : !limit.empty() ? "limit"
                         : whole          ? "determined"
                                          : "undetermined");
    json["steps"].value(steps_);
    if (!limit.empty()) json["limit"].value(limit);
    if (contradiction) {
      json["step"].value(contradiction);
      return json["line"].value(line_);
    }
    json["initial"].state(initial.state, initial.determined);
    json["undetermined"].object([&] {
      json["initial"].names(undetermined(found_.initial));
      json["current"].names(undetermined(found_.current));
    });
    json["current"].state(current.state, current.determined);
  }

 private:
  static NodeSet undetermined(const StateEstimate& state) {
    return ~(state.determined | state.undecided);
  }

  [[nodiscard]] std::string count(const std::string& title, const StateEstimate& state) const {
    return title + ": " + std::to_string(state.determined.count()) + " of " +
           std::to_string(network_.node_count()) + " nodes determined";
  }

  void tell_state(Page& page, const StateEstimate& state) const {
    const auto tell_nodes = [&](const std::string& label, const NodeSet& nodes) {
      if (nodes.any())
        page.field("  " + label + " (" + std::to_string(nodes.count()) + ")",
                   listed(network_, nodes));
    };
    std::vector<NodeSet> at(max_level + 1, NodeSet(network_.node_count()));
    for (const NodeId node : members<NodeId>(state.determined))
      at.at(state.state.level(node)).set(index(node));
    if (network_.has_levels()) {
      for (Level level = max_level + 1; level-- > 0;)
        tell_nodes("at level " + std::to_string(level), at[level]);
    } else {
      tell_nodes("on", at[1]);
      tell_nodes("off", at[0]);
    }
    tell_nodes("undetermined", undetermined(state));
    tell_nodes("not settled before the limit", state.undecided);
  }

  /// The usual reason for a contradiction: a run with changing inputs, read as if they were held.
  void hint_at_inputs(const Readings& readings, const FixedLevels& fixed) {
    const NodeSet inputs = driven_nodes(network_, Inputs::known, fixed);
    const auto& row = readings.rows[found_.contradiction.value_or(0)];
    for (std::size_t c = 0; c < readings.sensors.size() && notes_.empty(); ++c) {
      const std::size_t node = index(readings.sensors[c]);
      const auto now = sensor_level(row, c);
      const auto first = sensor_level(readings.rows[0], c);
      if (!inputs[node] || !now || !first || now == first) continue;
      notes_.push_back("the input '" + network_.node_names()[node] +
                       "' changes; if it was set at each step, use --inputs known");
    }
  }

  Estimate found_;
  std::size_t steps_, line_ = 0;
  std::vector<std::string> notes_;
};

}  // namespace

Report describe(const Network& network, const SimulateOptions& options, const Run& run) {
  return Report(std::make_shared<RunDescription>(network, options, run));
}

Report describe(const Network& network, const Readings& readings, const EstimateOptions& options,
                Estimate estimate) {
  return Report(
      std::make_shared<EstimateDescription>(network, readings, options, std::move(estimate)));
}

}  // namespace pbnobs
