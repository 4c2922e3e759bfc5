// The libFuzzer entry for every reader; PBNOBS_FUZZ_READER names one. A reader may refuse its input
// with an Error. What it accepts must be usable, and must read back once it is written.
#include "io/read/readers.hpp"

#include <cstdlib>
#include <sstream>
#include <stdexcept>

#include <pbnobs/pbnobs.hpp>

#include "io/difference.hpp"
#include "io/text/text.hpp"

namespace {

using namespace pbnobs;

void require(bool condition, const std::string& what) {
  if (!condition) throw std::logic_error(what);
}

template <class Action>
bool accepted(const Action& action) {
  try {
    action();
    return true;
  } catch (const Error&) {
    return false;
  }
}

void fuzz_model(std::string_view bytes) {
  std::optional<Network> network;
  if (!accepted([&] { network = parse_network(bytes, "input"); })) return;
  // Sharing can make the text of a large graph too long for a quick run.
  if (network->model().graph.size() > 200) return;
  std::ostringstream text;
  if (!accepted([&] { write_network(text, *network); })) return;
  const Network again = parse_network(text.str());
  require(testing::difference(*network, again).empty(), text.str());
  require(network->inputs().is_subset_of(again.inputs()), text.str());

  const NodeSet all = ~NodeSet(network->node_count());
  std::stringstream table;
  const Run run = simulate(*network, {.steps = 1, .sensors = all});
  write_readings(table, *network, run.readings);
  const Readings readings = read_readings(*network, table, "table");
  require(readings.sensors == run.readings.sensors && readings.rows.size() == 2, table.str());
}

void fuzz_readings(const Network& network, std::string_view bytes) {
  std::istringstream in{std::string(bytes)};
  Readings readings;
  if (!accepted([&] { readings = read_readings(network, in, "input"); })) return;
  require(estimate(network, readings).limit.empty(), "a limit without limits");
}

/// The CSV of the calls must read back as the same cells.
void fuzz_cells(const Network& network, std::string_view bytes) {
  const ClassifyOptions options{
      .question = {.goal = Goal::fates, .variants = {{"wild"}, {"off", {}, {{NodeId{0}, false}}}}}};
  std::istringstream in{std::string(bytes)};
  CellTable cells;
  if (!accepted([&] { cells = read_cells(network, options.question, in, "input"); })) return;
  const Classification calls = classify(network, cells, options);
  require(calls.limit.empty(), "a limit without limits");
  std::istringstream csv(describe(network, cells, options, calls).str(Report::Form::csv));
  const CellTable again = read_cells(network, options.question, csv, "output");
  require(again.variants == cells.variants, csv.str());
  for (std::size_t c = 0; c < cells.columns.size(); ++c)
    require(again.columns.at(c).values == cells.columns[c].values, csv.str());
}

void fuzz_lists(const Network& network, std::string_view bytes) {
  const auto read = [&](const auto& reader) {
    std::istringstream in{std::string(bytes)};
    return reader(network, in, "input");
  };
  accepted([&] { require(read(read_nodes).size() == network.node_count(), "a set's size"); });
  FixedValues values;
  if (accepted([&] { values = read(read_values); })) static_cast<void>(with_fixed(network, values));
  FixedLevels levels;
  if (accepted([&] { levels = read(read_levels); }))
    static_cast<void>(with_fixed_levels(network, levels));
  std::vector<Variant> conditions;
  if (!accepted([&] { conditions = read(read_conditions); })) return;
  require(!conditions.empty(), "no condition, and no error");
  for (const Variant& each : conditions) {
    require(!each.name.empty(), "a condition without a name");
    static_cast<void>(with_fixed(network, each.condition));
    static_cast<void>(with_fixed_levels(network, each.condition_levels));
  }
}

/// As the configuration of the MaBoSS seed, whose nodes no configuration can change.
void fuzz_config(std::string_view bytes) {
  static const std::string text =
      detail::read_bytes(PBNOBS_SOURCE_DIR "/tests/fuzz/seeds/maboss/rates.bnd");
  std::istringstream model(text);
  std::istringstream config{std::string(bytes)};
  accepted([&] {
    require(read_maboss(model, "model", config, "input").node_count() == 5, "the nodes changed");
  });
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const variable = std::getenv("PBNOBS_FUZZ_READER");
  static const Network network = read_network(PBNOBS_SOURCE_DIR "/examples/apoptosis.pbn");
  const std::string_view reader = variable == nullptr ? "" : variable;
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  if (reader == "costs") {
    accepted([&] { return detail::parse_costs(network, detail::decode(bytes, "input"), "input"); });
  } else if (reader == "readings") {
    fuzz_readings(network, bytes);
  } else if (reader == "cells") {
    fuzz_cells(network, bytes);
  } else if (reader == "lists") {
    static const Network with_levels = parse_network("[levels x1 0..2, x2 0..12]\nx1, x2\nx2, x3");
    fuzz_lists(network, bytes);
    fuzz_lists(with_levels, bytes);
  } else if (reader == "config") {
    fuzz_config(bytes);
  } else if (reader == "evidence") {
    static const Network levelled = read_network(PBNOBS_SOURCE_DIR "/examples/dose.pbn");
    for (const Network* each : {&network, &levelled})
      accepted([&] { return verify(*each, bytes); });
  } else {
    fuzz_model(bytes);
  }
  return 0;
}
