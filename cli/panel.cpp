#include "panel.hpp"

#include <array>
#include <iomanip>
#include <ostream>

#include <pbnobs/error.hpp>

#include "prose.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

constexpr std::size_t most_rows = 32;
constexpr std::size_t most_target_columns = 12;

using Cells = std::vector<std::pair<std::string, bool>>;

Cells cells(const pbnobs::Network& network, const pbnobs::State& state,
            const std::vector<pbnobs::NodeId>& nodes) {
  Cells row;
  row.reserve(nodes.size());
  for (const auto node : nodes)
    row.emplace_back(network.node_names()[pbnobs::index(node)], state[node]);
  return row;
}

Cells reading(const pbnobs::Network& network, const pbnobs::State& state,
              const std::vector<pbnobs::NodeId>& nodes) {
  Cells row = cells(network, state, nodes);
  const auto outputs = network.outputs(state);
  for (std::size_t j = 0; j < outputs.size(); ++j)
    row.emplace_back(network.output_names()[j], outputs[j]);
  return row;
}

Json cells_json(const Cells& row) {
  Json::object_t object;
  for (const auto& [name, value] : row) object.emplace_back(name, value ? 1 : 0);
  return object;
}

/// The names, or else each value under the end of its name.
void print_cells(std::ostream& out, const Cells& row, bool names) {
  for (const auto& [name, value] : row) {
    const std::string heading = printable(name);
    out << "  " << std::setw(static_cast<int>(heading.size()))
        << (names   ? heading
            : value ? "1"
                    : "0");
  }
}

}  // namespace

Panel::Panel(const pbnobs::Network& network, const pbnobs::Question& question,
             const pbnobs::NodeSet* sensors, const pbnobs::Limits& limits)
    : network_(&network), at_rest_(question.goal == pbnobs::Goal::markers) {
  if (!at_rest_ || sensors == nullptr) return;
  pbnobs::NodeSet read = *sensors | question.measured;
  if (question.inputs == pbnobs::Inputs::known) read |= network.inputs();
  for (const auto& fixed : question.fixed) read.reset(pbnobs::index(fixed.first));
  read_ = members(read);
  targets_ = members(question.targets.any() ? question.targets : ~read);
  try {
    table_ = pbnobs::marker_table(network, *sensors, question, most_rows, limits);
  } catch (const pbnobs::TooLarge& limit) {
    limit_ = limit.what();
  }
}

void Panel::print_table(std::ostream& out) const {
  const bool wide = targets_.size() > most_target_columns;
  const auto print_row = [&](const pbnobs::State& state, bool names) {
    print_cells(out, reading(*network_, state, read_), names);
    if (!targets_.empty()) out << "  |";
    if (wide) {
      auto on = targets_;
      std::erase_if(on, [&](pbnobs::NodeId node) { return !state[node]; });
      out << "  " << (names ? "true" : listed(*network_, on));
    } else {
      print_cells(out, cells(*network_, state, targets_), names);
    }
    out << '\n';
  };
  print_row(table_->rows.front(), true);
  for (const pbnobs::State& state : table_->rows) print_row(state, false);
}

void Panel::print(std::ostream& out) const {
  if (!at_rest_) return;
  if (!limit_.empty()) out << "The steady states were not looked at: " << limit_ << ".\n";
  if (table_ && table_->steady_states == 0) {
    out << "The network has no steady state, so there is nothing to tell apart.\n";
  } else if (table_ && !table_->complete) {
    out << "The steady states give more than " << most_rows << " readings, so no table is shown.\n";
  } else if (table_) {
    out << (table_->steady_states == 1
                ? "The network has only one steady state, so there is nothing to tell apart:\n"
                : "What the readings mean:\n");
    print_table(out);
  }
  out << "Only steady states are covered, and no cyclic attractor.\n";
}

void Panel::add_to(Json& result) const {
  if (!at_rest_) return;
  constexpr std::array counts{"none", "one", "several"};
  result["steady_states"] = table_ ? Json(counts[table_->steady_states]) : Json();
  result["table"] = table_ && table_->complete ? Json::array() : Json();
  if (!table_) return;
  for (const pbnobs::State& state : table_->rows) {
    result["table"].push_back({{"readings", cells_json(reading(*network_, state, read_))},
                               {"targets", cells_json(cells(*network_, state, targets_))}});
  }
}

}  // namespace cli
