#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "model/variants.hpp"
#include "report/description.hpp"

// The phrases that several descriptions share. They are plain text; a `Page` escapes them.

namespace pbnobs::detail {

/// "1 sensor", "2 sensors".
[[nodiscard]] std::string counted(std::size_t count, const std::string& noun);

/// "0.250" for three places, and "0.25" for three digits or more; in any locale.
[[nodiscard]] std::string decimals(double value, int places);
[[nodiscard]] std::string significant(double value, int digits);

/// "4 nodes, 1 input, 0 outputs". Phenotypes belong to the question, and are not counted.
[[nodiscard]] std::string size_of(const Network& network);
/// The same after the model's name, if it has one.
[[nodiscard]] std::string model_in_words(const Network& network, const std::string& name);

/// "a, b, c", or "none".
[[nodiscard]] std::string listed(const Network& network, const std::vector<NodeId>& nodes,
                                 const std::string& separator = ", ");
[[nodiscard]] std::string listed(const Network& network, const NodeSet& nodes);
/// "a=1,b=0", as --fix takes them.
[[nodiscard]] std::string listed(const Network& network, const FixedLevels& values);

/// The question's targets and the phenotypes; none if every node must be determined.
[[nodiscard]] NodeSet named_targets(const Network& network, const Question& question);
/// Each model that a variant has, once, on the nodes of `network`; or else `network`, unnamed.
[[nodiscard]] std::vector<NamedNetwork> models_of(const Network& network, const Question& question);

/// "observability", with whatever departs from the paper's assumptions.
[[nodiscard]] std::string in_words(const Network& network, const Question& question);

/// "horizon 3", "horizon at most 5", or nothing.
[[nodiscard]] std::string horizon_in_words(std::optional<std::size_t> horizon,
                                           std::optional<std::size_t> bound);

/// Says that the answer assumes known switching or a known variant, where that matters.
void tell_assumption(Page& page, const Network& network, const Question& question);
/// In HTML, says which limit was reached, if any. The command says that on standard error.
void tell_limit(Page& page, const std::string& limit);

[[nodiscard]] Table stats_table(const std::vector<Statistic>& stats);
void write_stats(JsonWriter& json, const std::vector<Statistic>& stats);

}  // namespace pbnobs::detail
