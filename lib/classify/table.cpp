// The table of a panel: each reading that a cell can give, and what it means.
#include "classify/table.hpp"

#include <algorithm>
#include <memory>

#include "classify/cyclic.hpp"
#include "classify/population.hpp"
#include "model/variants.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs {
namespace detail {
namespace {

/// One population's part of a table.
struct TablePart {
  TablePart(const Network& network, const NodeSet& sensors, const Question& question,
            std::size_t number, std::size_t most_rows, const Budget& budget)
      : population(network, question, number, budget) {
    const Network rules = has_known_variants(question) && question.inputs == Inputs::known
                              ? single_variant(network, question, number).network
                              : network;
    for (const NodeId node : members<NodeId>(nodes_read(rules, question, sensors)))
      population.add_signals(signals, node);
    for (std::size_t j = 0; j < network.output_names().size(); ++j)
      signals.push_back(population.output(j));
    const Problem& problem = population.problem();
    // If all fates are steady, each setting of the inputs has a steady state. That is worth a look
    // only before a long list, as the look takes as long as a short one.
    constexpr std::size_t short_list = 100;
    const bool too_many = problem.steady && most_rows > short_list &&
                          inputs_vary_too_much(problem, signals, most_rows) &&
                          ignored_fates(problem.network, {}, budget).any() == false;
    list = list_readings(problem, signals, population.bits(), too_many ? 0 : most_rows, budget);
    open.resize(list.readings.size());
  }

  void find_open_targets() {
    std::vector<Reading> readings;
    for (const auto& [reading, fate] : list.readings) readings.push_back(reading);
    population.interpret(signals, readings, 0, [&](std::size_t r, std::optional<Meaning> meaning) {
      open[r] = std::move(meaning.value().open);
    });
  }

  void add_rows(MarkerTable& table, const Model& model, const Question& question) {
    for (std::size_t r = 0; r < open.size(); ++r) {
      const Fate& fate = list.readings[r].second;
      if (!question.variants.empty()) table.variants.push_back(population.variant_of(fate));
      std::vector<Level> levels(model.size());
      for (std::size_t node = 0; node < levels.size(); ++node)
        levels[node] = population.level(fate, node_id(node));
      table.rows.push_back(state_of(model, std::move(levels)));
      table.ambiguous.push_back(population.nodes_of(open[r]));
      if (question.goal != Goal::fates) continue;
      table.free.push_back(population.nodes_of(fate.free));
      if (!model.has_levels()) continue;
      auto& ranges = table.ranges.emplace_back();
      for (const NodeId node : members<NodeId>(table.free.back()))
        ranges[node] = population.range(fate, node);
    }
  }

  Population population;
  Region signals;
  ReadingList list;
  std::vector<NodeSet> open;
};

}  // namespace

std::vector<std::string> names_of_variants(const Question& question) {
  std::vector<std::string> names;
  for (std::size_t v = 0; v < question.variants.size(); ++v)
    names.push_back(variant_name(question, v));
  return names;
}

NodeSet nodes_read(const Network& rules, const Question& question, const NodeSet& sensors) {
  const Model& model = rules.model();
  NodeSet read = sized(sensors, model, "the sensor set") |
                 sized(question.measured, model, "the set of measured nodes");
  if (question.inputs == Inputs::known)
    read |= has_known_variants(question) ? rules.inputs() : common_inputs(rules, question);
  return read - fixed_nodes(model, fixed_of(question));
}

MarkerTable tabulate(const Network& network, const NodeSet& sensors, const Question& question,
                     std::size_t most_rows, bool sufficient, const Budget& budget) {
  // The readings are counted first, a few variants at a time, so that little work is lost if they
  // turn out to be too many.
  const std::size_t count = Population::count(question);
  const std::size_t batch = std::size_t{4} * available_threads(0);
  const bool counts_states = question.goal == Goal::markers;
  MarkerTable table{.complete = true};
  std::vector<std::unique_ptr<TablePart>> fitting;
  std::size_t room = most_rows;
  for (std::size_t first = 0;
       first < count && (table.complete || (counts_states && table.steady_states < 2));
       first += batch) {
    std::vector<std::unique_ptr<TablePart>> parts(std::min(batch, count - first));
    parallel_tasks(parts.size(), [&](std::size_t i) {
      parts[i] = std::make_unique<TablePart>(network, sensors, question, first + i, room, budget);
    });
    for (auto& part : parts) {
      table.steady_states =
          std::min<std::size_t>(2, table.steady_states + part->list.steady_states);
      table.complete &= part->list.complete && part->open.size() <= room;
      if (!table.complete) continue;
      room -= part->open.size();
      fitting.push_back(std::move(part));
    }
  }
  if (!sufficient && !table.complete) return table;
  if (!sufficient)
    parallel_tasks(fitting.size(), [&](std::size_t i) { fitting[i]->find_open_targets(); });
  for (const auto& part : fitting) part->add_rows(table, network.model(), question);
  return table;
}

}  // namespace detail

MarkerTable marker_table(const Network& network, const NodeSet& sensors, const Question& question,
                         std::size_t most_rows, const Limits& limits) {
  detail::require_one_reading(network, question, "a table of readings");
  // Every variant has a fate, and so a row.
  if (question.goal == Goal::fates && detail::Population::count(question) > most_rows) return {};
  return detail::within(limits, [&](const detail::Budget& budget) {
    return detail::tabulate(network, sensors, question, most_rows, false, budget);
  });
}

}  // namespace pbnobs
