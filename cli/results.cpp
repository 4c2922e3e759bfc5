#include "results.hpp"

#include <algorithm>
#include <array>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <utility>

#include <pbnobs/evidence.hpp>

#include "files.hpp"
#include "input.hpp"
#include "terminal.hpp"
#include "witness_prose.hpp"

namespace cli {

namespace {

std::string text_of(const Json& value) {
  return value.dump(-1, ' ', true, Json::error_handler_t::replace);
}

/// JSON text, which may stand for a member of what `print_json` is given. As JSON values, a million
/// names would take longer to build and free than to find.
using Verbatim = Json::binary_t::container_type;

void add_names(Verbatim& text, const pbnobs::Network& network, const pbnobs::NodeSet& nodes) {
  const auto add = [&](std::string_view part) {
    text.insert(text.end(), part.begin(), part.end());
  };
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  add("[");
  for (auto node = nodes.find_first(); node < nodes.size(); node = nodes.find_next(node)) {
    const std::string& name = network.node_names()[node];
    if (text.back() != '[') add(",");
    if (std::all_of(name.begin(), name.end(), is_plain)) {
      add("\"");
      add(name);
      add("\"");
    } else {
      add(text_of(name));
    }
  }
  add("]");
}

}  // namespace

void print_json(const Json& object) {
  std::cout << '{';
  const char* comma = "";
  for (const auto& [key, value] : object.items()) {
    std::cout << std::exchange(comma, ",") << text_of(key) << ':';
    if (value.is_binary()) {
      const Verbatim& text = value.get_binary();
      std::cout.write(reinterpret_cast<const char*>(text.data()),
                      static_cast<std::streamsize>(text.size()));
    } else {
      std::cout << text_of(value);
    }
  }
  std::cout << "}\n";
}

Exit run_command(const Command& command, bool json) {
  try {
    return command.run(json);
  } catch (const NotRead& limit) {
    if (json && !command.nothing_proved.empty()) {
      Json result = Json::parse(command.nothing_proved);
      result[result.contains("reason") ? "reason" : "limit"] = limit.what();
      print_json(result);
    }
    report("stopped", limit.what());
    return Exit::limit;
  }
}

Json state_json(const pbnobs::Network& network, const pbnobs::State& state,
                const pbnobs::NodeSet& known) {
  Json::object_t values;
  values.reserve(network.node_count());
  for (std::size_t node = 0; node < network.node_count(); ++node) {
    // The names are distinct; inserting by key would search all the earlier ones.
    values.emplace_back(network.node_names()[node],
                        known.empty() || known[node] ? Json(state.values[node] ? 1 : 0) : Json());
  }
  return values;
}

Json values_json(const pbnobs::Network& network, const pbnobs::FixedValues& values) {
  Json::object_t object;
  for (const auto& [node, value] : values)
    object.emplace_back(network.node_names()[pbnobs::index(node)], value ? 1 : 0);
  return object;
}

Json steps_json(const std::vector<std::optional<std::size_t>>& steps) {
  Json list = Json::array();
  for (const auto count : steps) list.push_back(count ? Json(*count) : Json());
  return list;
}

Json solution_json(const pbnobs::Network& network, const pbnobs::Costs& costs,
                   const pbnobs::Solution& solution) {
  constexpr std::array statuses{"optimal", "limit", "infeasible"};
  const auto amount = [&](pbnobs::Cost cost) { return Json::parse(costs.format(cost)); };
  const bool infeasible = solution.status == pbnobs::Status::infeasible;
  Json result{{"status", statuses[static_cast<std::size_t>(solution.status)]},
              {"nodes", network.node_count()},
              {"cost", solution.sensor_sets.empty() ? Json() : amount(solution.cost)},
              {"lower_bound", infeasible ? Json() : amount(solution.lower_bound)},
              {"sensor_sets", nullptr},
              {"horizons", steps_json(solution.horizons)},
              {"complete", solution.complete},
              {"forced", nullptr}};
  Verbatim sets{'['};
  for (const auto& set : solution.sensor_sets) {
    if (sets.size() > 1) sets.push_back(',');
    add_names(sets, network, set);
  }
  sets.push_back(']');
  result["sensor_sets"] = Json::binary(std::move(sets));
  Verbatim forced;
  add_names(forced, network, solution.forced);
  result["forced"] = Json::binary(std::move(forced));
  return result;
}

Json stats_json(const std::vector<pbnobs::Statistic>& stats) {
  Json result = Json::object();
  for (const auto& [technique, calls, obstructions, seconds] : stats) {
    result[technique] = {{"calls", calls}, {"obstructions", obstructions}, {"seconds", seconds}};
  }
  return result;
}

void print_stats(std::ostream& out, const std::vector<pbnobs::Statistic>& stats) {
  std::ostringstream table;
  table << "technique                 calls  obstructions    seconds\n"
        << std::fixed << std::setprecision(3);
  for (const auto& [technique, calls, obstructions, seconds] : stats) {
    table << std::left << std::setw(22) << technique << std::right << std::setw(9) << calls
          << std::setw(14) << obstructions << std::setw(11) << seconds << '\n';
  }
  out << table.str();
}

Json witness_with_states(const pbnobs::Network& network, const pbnobs::Witness& witness) {
  Json result = Json::parse(pbnobs::witness_json(network, witness));
  const auto [first, second] = states_of(network, witness);
  result["states"] = {state_json(network, first), state_json(network, second)};
  return result;
}

void save_and_print(Json result, const char* key, const std::string& path,
                    const std::function<void(std::ostream&)>& write) {
  if (path == "-") {
    std::ostringstream text;
    write(text);
    result[key] = text.str();
  } else {
    replace_file(path, write);
    result["file"] = path;
  }
  print_json(result);
}

void save_model(const pbnobs::Network& network, pbnobs::Format format, const std::string& path,
                bool json) {
  const auto write = [&](std::ostream& out) { pbnobs::write_network(out, network, format); };
  if (!json) return replace_file(path, write);
  save_and_print({{"nodes", network.node_count()},
                  {"subnetworks", network.subnetwork_count()},
                  {"outputs", network.output_names().size()}},
                 "model", path, write);
}

}  // namespace cli
