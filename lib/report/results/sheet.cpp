#include "report/results/sheet.hpp"

#include <algorithm>
#include <map>

#include "model/variants.hpp"
#include "report/results/panel.hpp"
#include "report/words.hpp"
#include "support/clock.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

const char* aim_of(Goal goal) {
  switch (goal) {
    case Goal::observability:
      return "observability: the readings over time determine the initial state";
    case Goal::reconstructibility:
      return "reconstructibility: the readings over time determine the current state";
    case Goal::markers:
      return "markers: one reading of a cell at a steady state determines the targets";
    case Goal::fates:
      return "fates: one reading of a cell in a steady or cyclic fate determines the targets";
  }
  return "";
}

const char* promise_of(Guarantee guarantee) {
  switch (guarantee) {
    case Guarantee::finite_time:
      return "States are told apart by the horizon, whichever rules fire.";
    case Guarantee::asymptotic:
      return "States are told apart with a probability that tends to 1, but by no fixed step.";
    case Guarantee::possible:
      return "States are told apart with a probability above 0, which may be small.";
  }
  return "";
}

std::vector<WebPage::Key> legend_of(const Sketch& sketch) {
  std::map<std::string_view, const Role*> vertices, edges;
  for (const Sketch::Vertex& vertex : sketch.vertices) {
    vertices.emplace(vertex.role->name, vertex.role);
    if (vertex.target) vertices.emplace(target_role.name, &target_role);
    for (const auto& [from, arrow] : vertex.regulators) {
      if (const Role* role = role_of(arrow.sign)) edges.emplace(role->name, role);
      if (arrow.partial) edges.emplace(partial_role.name, &partial_role);
    }
  }
  std::vector<WebPage::Key> legend;
  legend.reserve(vertices.size() + 1 + edges.size());
  for (const auto& [name, role] : vertices) legend.push_back({name, role->meaning, role->fill});
  legend.push_back({"arrow", "activates", "#ffffff"});
  for (const auto& [name, role] : edges) legend.push_back({name, role->meaning, role->fill});
  return legend;
}

}  // namespace

Sheet::Sheet(std::ostream& out, const Network& network, const Question& question,
             const ReportOptions& options)
    : network_(network), question_(question), options_(options), page_(out, "Sensor panel") {}

void Sheet::tell_panel(const NodeSet& sensors, const std::function<std::string(NodeId)>& remark,
                       const Costs& costs) {
  page_.section("What to measure");
  Table table{{"sensor"}};
  if (!costs.units.empty()) table.titles.emplace_back("cost");
  if (remark) table.titles.emplace_back("");
  for (const NodeId node : members<NodeId>(sized(sensors, network_.model(), "the sensor set"))) {
    Table::Row& row = table.rows.emplace_back(1, network_.node_names()[index(node)]);
    if (!costs.units.empty()) row.push_back(costs.format(costs.units.at(index(node))));
    if (remark) row.push_back(remark(node));
  }
  table.rows.empty() ? page_.sentence("The panel has no sensor.") : page_.checklist(table);
  if (question_.measured.any())
    page_.field("Measured already", listed(network_, question_.measured));
  if (question_.inputs == Inputs::known)
    page_.field("Known inputs", listed(network_, common_inputs(network_, question_)));
  std::string outputs;
  for (const std::string& name : network_.output_names())
    outputs += (outputs.empty() ? "" : ", ") + name;
  if (!outputs.empty()) page_.field("The model's outputs", outputs);
}

void Sheet::tell_table(const NodeSet& sensors) {
  if (!takes_one_reading(question_)) return;
  // A page has room for more rows than a screen, so it has a table of its own.
  constexpr std::size_t rows_on_page = 256;
  constexpr Seconds longest_wait{10};
  ReportOptions options{.table_rows = std::max(options_.table_rows, rows_on_page),
                        .limits = options_.page_limits ? options_.page_limits() : Limits()};
  options.limits.time = std::min(options.limits.time.value_or(longest_wait), longest_wait);
  page_.section("How to read it");
  Panel(network_, question_, &sensors, options).tell(page_);
}

void Sheet::finish(const NodeSet& forbidden, const Sketch& whole) {
  tell_question(forbidden);
  tell_assumptions();
  tell_drawing(whole);
  tell_variants();
  page_.finish();
}

void Sheet::tell_question(const NodeSet& forbidden) {
  page_.section("The question");
  page_.field("Model", model_in_words(network_, options_.model_name));
  page_.field("Goal", aim_of(question_.goal));
  const NodeSet targets = named_targets(network_, question_);
  page_.field("Targets", targets.any() ? listed(network_, targets) : "every node");
  for (const auto& [name, expression] : network_.model().phenotypes)
    page_.field("Phenotype " + name, expression);
  if (!question_.variants.empty())
    page_.field("Variants", std::to_string(question_.variants.size()) + ", listed at the end");
  if (const FixedLevels fixed = fixed_of(question_); !fixed.empty())
    page_.field("Fixed", listed(network_, fixed));
  const NodeSet own = ~phenotypes(network_);
  const NodeSet barred = sized(forbidden, network_.model(), "the set of forbidden nodes") & own;
  if (2 * barred.count() > own.count()) {
    page_.field("Allowed", listed(network_, own - barred));
  } else if (barred.any()) {
    page_.field("Forbidden", listed(network_, barred));
  }
}

void Sheet::tell_variants() {
  const auto& variants = question_.variants;
  if (variants.empty()) return;
  page_.section("The variants");
  Table table{{"variant", "fixes"}};
  for (std::size_t v = 0; v < variants.size(); ++v) {
    const FixedLevels condition = condition_of(variants[v]);
    table.rows.push_back(
        {variant_name(question_, v), condition.empty() ? "nothing" : listed(network_, condition)});
  }
  page_.table(table);
}

void Sheet::tell_assumptions() {
  page_.section("What it assumes");
  if (question_.goal == Goal::fates) {
    page_.field("Cells",
                std::string("Each has settled in a fate: a smallest set of states, with ") +
                    (network_.has_levels() ? "a range of levels for each node"
                                           : "some nodes fixed and the rest free") +
                    ", that no rule leads out of. A cell on its way there, or on a cycle "
                    "outside every fate, may be misread.");
  }
  if (question_.goal == Goal::markers) page_.field("Cells", "Each is at a steady state.");
  if (takes_one_reading(question_)) {
    page_.field("Updates", "The answer holds in any order of updates, whichever rules fire.");
  } else {
    page_.field("Updates", "All nodes update together, and the sensors are read at every step.");
    page_.field("Guarantee", promise_of(question_.guarantee));
    page_.field("Switching", question_.switching == SwitchingView::known
                                 ? "Where a node has several rules, you see which one fires."
                                 : "You need not see which rules fire.");
  }
  page_.field("Inputs", question_.inputs == Inputs::known
                            ? "You set them, and know their values."
                            : "Each keeps one value, which you need not know.");
  if (question_.variants.size() > 1) {
    page_.field("Variants", question_.variant == VariantView::known
                                ? "You know which variant each cell comes from."
                                : "A cell may come from any variant; you need not know which.");
  }
  page_.field("Sensors", std::string(network_.has_levels() ? "Each reads its node's level"
                                                           : "Each reads its node as 0 or 1") +
                             ", without error. " +
                             (question_.spare == 0 ? "None may fail."
                                                   : "Any " + std::to_string(question_.spare) +
                                                         " of them may fail and give no reading."));
  for (const std::string& warning : network_.warnings()) page_.field("Warning", warning);
  for (const std::string& warning : warnings_about(network_, question_))
    page_.field("Warning", warning);
}

void Sheet::tell_drawing(const Sketch& whole) {
  // With more vertices, the names are too small to read on a page.
  constexpr std::size_t most_vertices = 40;
  Sketch shown = core_of(whole, most_vertices);
  mark_panel(shown);
  page_.section("The network");
  if (shown.vertices.empty())
    return page_.sentence("It is too large to draw whole, and has no sensor or target to show.");
  if (shown.vertices.size() < whole.vertices.size()) {
    const auto sensors = [](const Sketch& sketch) {
      return std::ranges::count_if(sketch.vertices, [](const Sketch::Vertex& vertex) {
        return vertex.in_panel || vertex.role->rank == 1 || vertex.target;
      });
    };
    const auto missing = sensors(whole) - sensors(shown);
    page_.sentence(
        "It is too large to draw whole. This part has " + std::to_string(shown.vertices.size()) +
        " of its " + std::to_string(whole.vertices.size()) +
        " nodes: the panel, the targets, and short paths between them. " +
        (missing > 0
             ? "There was no room for " + std::to_string(missing) + " of the sensors and targets."
             : "A node may have other regulators than those shown."));
  }
  const std::string svg = options_.layout ? options_.layout(dot_of(shown, true)) : "";
  page_.figure(svg.empty() ? svg_of(shown) : svg, legend_of(shown));
}

}  // namespace pbnobs::detail
