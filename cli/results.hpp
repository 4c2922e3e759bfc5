#pragma once

#include <functional>
#include <iosfwd>
#include <string>

#include <nlohmann/json.hpp>
#include <pbnobs/solve.hpp>

namespace cli {

using Json = nlohmann::ordered_json;

/// Prints one line of ASCII, so that no name can steer a terminal.
void print_json(const Json& object);

/// {"a": 1, "b": 0}. If `known` has a size, the nodes outside it are null.
[[nodiscard]] Json state_json(const pbnobs::Network& network, const pbnobs::State& state,
                              const pbnobs::NodeSet& known = {});

[[nodiscard]] Json values_json(const pbnobs::Network& network, const pbnobs::FixedValues& values);

/// What `solve` answers and `verify` confirms.
[[nodiscard]] Json solution_json(const pbnobs::Network& network, const pbnobs::Costs& costs,
                                 const pbnobs::Solution& solution);

[[nodiscard]] Json steps_json(const std::vector<std::optional<std::size_t>>& steps);
[[nodiscard]] Json stats_json(const std::vector<pbnobs::Statistic>& stats);
/// The same as a table.
void print_stats(std::ostream& out, const std::vector<pbnobs::Statistic>& stats);

/// A witness as evidence has it, and its two initial states in full.
[[nodiscard]] Json witness_with_states(const pbnobs::Network& network,
                                       const pbnobs::Witness& witness);

/// Writes the file and prints `result` with its name. If `path` is "-", the text goes under `key`.
void save_and_print(Json result, const char* key, const std::string& path,
                    const std::function<void(std::ostream&)>& write);

}  // namespace cli
